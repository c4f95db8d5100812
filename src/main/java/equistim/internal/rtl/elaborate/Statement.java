package equistim.internal.rtl.elaborate;

import equistim.internal.circuit.Check;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statement. Every kind of jump is a {@link Leave}. */
public sealed interface Statement {
  /** The label is negative if nothing leaves the block. */
  record Block(int label, List<Statement> statements) implements Statement {}

  record Leave(int label) implements Statement {}

  record Evaluate(Expression expression) implements Statement {}

  /** A local variable begins its life. */
  record Declare(int signal, @Nullable Expression start) implements Statement {}

  /** One way through an {@code if} or a {@code case}. */
  record Arm(Statement body, String place) {}

  record If(Expression condition, Arm then, @Nullable Arm otherwise, String place)
      implements Statement {}

  record Item(Expression test, Arm arm) {}

  /**
   * The first item whose test is true is taken, whatever a pragma or {@code unique} promises.
   *
   * @param values those of the constant items, each with its name or else nothing
   */
  record Case(
      List<Item> items,
      @Nullable Arm otherwise,
      Expression subject,
      Map<BigInteger, String> values,
      String place)
      implements Statement {}

  record While(Expression test, Statement body, String place) implements Statement {}

  record Each(int signal, int first, int last, Statement body) implements Statement {}

  record Repeat(Expression count, boolean signed, Statement body, String place)
      implements Statement {}

  record Delay(String place) implements Statement {}

  /** {@code $readmemh} or {@code $readmemb}, with up to two addresses. */
  record Image(
      String file,
      int radix,
      Expression target,
      Tree.Type type,
      List<Expression> ends,
      String place)
      implements Statement {}

  /**
   * An assertion, assumption or cover.
   *
   * @param text in the language of constraints, with {@code a0} for the first of the atoms
   * @param clock empty where it is that of the process
   * @param problem why it could not be put so; else empty
   */
  record Assertion(
      Check.Kind kind,
      String label,
      String place,
      boolean restricts,
      String text,
      List<Expression> atoms,
      List<Tree.Event> clock,
      @Nullable Expression disable,
      String problem)
      implements Statement {}

  /** Something that has no meaning as gates, and the signals that it writes. */
  record Unsupported(String what, String place, List<Integer> written) implements Statement {}
}
