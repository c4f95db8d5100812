package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.rtl.elaborate.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Works out which bits the left side of an assignment stands for. */
final class Targets {
  /**
   * Where the condition holds, bit i of the value goes to bit {@code base + i} of the draft, for
   * each i from {@code from} up to {@code to}. What is out of range has no piece.
   */
  record Piece(int condition, int signal, int base, int from, int to) {}

  /** All the pieces of a value of this width. */
  record Target(int width, List<Piece> pieces) {}

  private final Draft draft;
  private final Function<Expression, int[]> values;

  Targets(Draft draft, Function<Expression, int[]> values) {
    this.draft = draft;
    this.values = values;
  }

  Target of(Expression e) {
    List<Piece> pieces = new ArrayList<>();
    if (e instanceof Expression.Read read) {
      int width = draft.width(read.signal());
      pieces.add(new Piece(Aig.TRUE, read.signal(), draft.firstBit(read.signal()), 0, width));
      return new Target(width, pieces);
    }
    if (e instanceof Expression.Slice slice) {
      of(slice.base())
          .pieces
          .forEach(piece -> narrow(piece, piece.condition, slice.offset(), slice.width(), pieces));
      return new Target(slice.width(), pieces);
    }
    if (e instanceof Expression.Select select) {
      Indexing indexing = new Indexing(draft.aig, select, values.apply(select.index()));
      int width = select.count() * select.stride();
      for (Piece piece : of(select.base()).pieces) {
        indexing.forEach(
            piece.condition,
            (offset, condition) -> narrow(piece, condition, offset, width, pieces));
      }
      return new Target(width, pieces);
    }
    if (e instanceof Expression.Concatenation concatenation) {
      int width = 0;
      for (int p = concatenation.parts().size() - 1; p >= 0; p--) {
        Target part = of(concatenation.parts().get(p));
        for (Piece piece : part.pieces) {
          narrow(piece, piece.condition, -width, width + part.width, pieces);
        }
        width += part.width;
      }
      return new Target(width, pieces);
    }
    if (e instanceof Expression.Repeat repeat) {
      return of(repeat.operand());
    }
    return e instanceof Expression.Resize resize
        ? of(resize.operand())
        : new Target(values.apply(e).length, pieces);
  }

  private static void narrow(Piece piece, int condition, int offset, int width, List<Piece> into) {
    int from = Math.max(0, piece.from - offset);
    int to = Math.min(width, piece.to - offset);
    if (from < to) {
      into.add(new Piece(condition, piece.signal, piece.base + offset, from, to));
    }
  }
}
