package equistim.internal.rtl.lower;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.rtl.elaborate.Expression;
import equistim.internal.rtl.elaborate.Tree;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Turns the expressions of one run of a process into gates, and carries out their assignments. */
final class Evaluator {
  /** What an expression needs the statements around it for. */
  interface Calls {
    int[] call(Expression.Call call);

    int[] system(Expression.SystemCall call);
  }

  final Targets targets;
  private final Draft draft;
  private final AigBuilder aig;
  private final Variables variables;
  private final Calls calls;
  private final Operations operations;

  /** The signal that is being assigned, for the description of an x. */
  private String assigned = "";

  Evaluator(Draft draft, Variables variables, Calls calls) {
    this.draft = draft;
    this.variables = variables;
    this.calls = calls;
    aig = draft.aig;
    operations = new Operations(draft);
    targets = new Targets(draft, this::value);
  }

  int truth(Expression e) {
    return aig.any(value(e));
  }

  int[] value(Expression e) {
    if (e instanceof Expression.Constant constant) {
      return constant(constant.digits(), constant.place());
    } else if (e instanceof Expression.Read read) {
      return window(e, 0, draft.width(read.signal()));
    } else if (e instanceof Expression.Slice slice) {
      return window(slice.base(), slice.offset(), slice.width());
    } else if (e instanceof Expression.Select select) {
      return select(select);
    } else if (e instanceof Expression.Unary unary) {
      return operations.unary(unary.operator(), value(unary.operand()));
    } else if (e instanceof Expression.Binary binary) {
      return binary(binary);
    } else if (e instanceof Expression.Choice choice) {
      return choose(
          truth(choice.condition()), () -> value(choice.then()), () -> value(choice.otherwise()));
    } else if (e instanceof Expression.Concatenation concatenation) {
      List<int[]> parts = concatenation.parts().stream().map(this::value).toList();
      return IntStream.range(0, parts.size())
          .flatMap(p -> Arrays.stream(parts.get(parts.size() - 1 - p)))
          .toArray();
    } else if (e instanceof Expression.Repeat repeat) {
      int[] once = value(repeat.operand());
      aig.expect((long) once.length * repeat.times());
      return IntStream.range(0, once.length * repeat.times())
          .map(bit -> once[bit % once.length])
          .toArray();
    } else if (e instanceof Expression.Resize resize) {
      return BitVectors.resize(value(resize.operand()), resize.width(), resize.signed());
    } else if (e instanceof Expression.Stream stream) {
      return reversed(value(stream.operand()), stream.size(), false);
    } else if (e instanceof Expression.Assign assign) {
      return assign(assign);
    } else if (e instanceof Expression.Call call) {
      return calls.call(call);
    } else if (e instanceof Expression.SystemCall call) {
      return calls.system(call);
    }
    Expression.Unsupported unsupported = (Expression.Unsupported) e;
    return unmodelled(unsupported.width(), unsupported.what(), unsupported.place());
  }

  int[] constant(String digits, String place) {
    int[] bits = new int[digits.length()];
    for (int bit = 0; bit < bits.length; bit++) {
      char digit = digits.charAt(bits.length - 1 - bit);
      bits[bit] =
          switch (digit) {
            case '0' -> Aig.FALSE;
            case '1' -> Aig.TRUE;
            default ->
                draft.lacking(
                    new Logic.Source(
                        digit == 'z' ? Logic.Lack.Z : Logic.Lack.X,
                        place + ": the " + digit + given()));
          };
    }
    return bits;
  }

  int[] unmodelled(int width, String what, String place) {
    return lacking(
        width, Logic.Lack.UNMODELLED, place + ": " + what + given() + " cannot be modelled");
  }

  int[] lacking(int width, Logic.Lack lack, String description) {
    Logic.Source source = new Logic.Source(lack, description);
    return IntStream.range(0, width).map(bit -> draft.lacking(source)).toArray();
  }

  void store(Targets.Target target, int[] value, boolean nonBlocking) {
    for (Targets.Piece piece : target.pieces()) {
      draft.budget.check();
      boolean local = draft.signal(piece.signal()).storage() == Tree.Storage.LOCAL;
      for (int i = piece.from(); i < piece.to(); i++) {
        int bit = piece.base() + i;
        // "q = q" keeps what is there, just as no assignment does.
        if (value[i] != 2 * bit || variables.enable(bit) != Aig.FALSE) {
          variables.write(bit, piece.condition(), value[i], nonBlocking && !local);
        }
        variables.written.set(bit);
        if (local) {
          variables.noteLocalWrite(bit, piece.condition());
        }
      }
    }
  }

  private String given() {
    return assigned.isEmpty() ? "" : " that " + assigned + " is given";
  }

  private int[] assign(Expression.Assign assign) {
    Expression left =
        assign.target() instanceof Expression.Stream stream ? stream.operand() : assign.target();
    Targets.Target target = targets.of(left);
    int[] old = assign.yieldsOld() ? value(left) : null;
    String outer = assigned;
    assigned = target.pieces().isEmpty() ? outer : draft.name(target.pieces().get(0).signal());
    int[] value = value(assign.value());
    assigned = outer;
    if (assign.target() instanceof Expression.Stream stream) {
      value =
          reversed(
              Arrays.copyOfRange(value, Math.max(0, value.length - target.width()), value.length),
              stream.size(),
              true);
    }
    value = BitVectors.resize(value, target.width(), false);
    store(target, value, assign.nonBlocking());
    return old == null ? value : old;
  }

  /** Only what a simulator would evaluate may take effect. */
  private int[] binary(Expression.Binary e) {
    int[] left = value(e.left());
    Supplier<int[]> right = () -> new int[] {truth(e.right())};
    return switch (e.operator()) {
      case "LogicalAnd" -> new int[] {aig.and(aig.any(left), guarded(aig.any(left), right))};
      case "LogicalOr" -> new int[] {aig.or(aig.any(left), guarded(Aig.not(aig.any(left)), right))};
      default -> operations.binary(e, left, value(e.right()));
    };
  }

  private int guarded(int condition, Supplier<int[]> bit) {
    int[] result = {Aig.FALSE};
    variables.branch(condition, () -> result[0] = bit.get()[0], () -> {});
    return result[0];
  }

  private int[] choose(int condition, Supplier<int[]> then, Supplier<int[]> otherwise) {
    int[][] sides = new int[2][];
    variables.branch(condition, () -> sides[1] = then.get(), () -> sides[0] = otherwise.get());
    return Aig.isConstant(condition)
        ? sides[condition]
        : new BitVectors(aig).mux(condition, sides[1], sides[0]);
  }

  /** Some bits of a value. Of a signal, no others are read. */
  private int[] window(Expression e, int offset, int width) {
    if (e instanceof Expression.Read read) {
      int first = draft.firstBit(read.signal()) + offset;
      return IntStream.range(first, first + width).map(variables::read).toArray();
    }
    return e instanceof Expression.Slice slice
        ? window(slice.base(), slice.offset() + offset, width)
        : Arrays.copyOfRange(value(e), offset, offset + width);
  }

  private int[] select(Expression.Select select) {
    Indexing indexing = new Indexing(aig, select, value(select.index()));
    int width = select.count() * select.stride();
    int[] whole = select.base() instanceof Expression.Read ? null : value(select.base());
    int[][] made = new int[1][];
    Supplier<int[]> beyond =
        () -> {
          if (made[0] == null) {
            made[0] =
                select.fourState()
                    ? lacking(
                        width,
                        Logic.Lack.X,
                        select.place() + ": the x of an index out of range" + given())
                    : new int[width];
          }
          return made[0];
        };
    return indexing.choose(
        offset -> {
          int from = Math.max(0, offset);
          int to = Math.min(indexing.arrayWidth(), offset + width);
          int[] inside =
              whole == null
                  ? window(select.base(), from, to - from)
                  : Arrays.copyOfRange(whole, from, to);
          if (inside.length == width) {
            return inside;
          }
          int[] bits = beyond.get().clone();
          System.arraycopy(inside, 0, bits, from - offset, inside.length);
          return bits;
        },
        beyond);
  }

  /** Slices are cut from the least significant end; {@code undo} is the inverse, for a target. */
  private static int[] reversed(int[] bits, int size, boolean undo) {
    if (size == 0) {
      return bits;
    }
    int[] result = new int[bits.length];
    for (int from = 0; from < bits.length; from += size) {
      int count = Math.min(size, bits.length - from);
      int to = bits.length - from - count;
      System.arraycopy(bits, undo ? to : from, result, undo ? from : to, count);
    }
    return result;
  }
}
