package equistim.internal.rtl.elaborate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression whose operands have been brought to their widths. Every value is a flat vector; in
 * an unpacked array or structure too, the leftmost element is the most significant.
 */
public sealed interface Expression {
  /** The digits 0, 1, x and z, most significant first. */
  record Constant(String digits, String place) implements Expression {}

  record Read(int signal) implements Expression {}

  record Slice(Expression base, int offset, int width) implements Expression {}

  /**
   * {@code count} elements of {@code stride} bits each, of an array declared {@code [left:right]}.
   * The lowest lies {@code below} places under the one with the index.
   */
  record Select(
      Expression base,
      Expression index,
      boolean signed,
      int left,
      int right,
      int stride,
      int count,
      int below,
      boolean fourState,
      String place)
      implements Expression {}

  /** The operators have slang's names. */
  record Unary(String operator, Expression operand) implements Expression {}

  record Binary(
      String operator, Expression left, Expression right, boolean leftSigned, boolean rightSigned)
      implements Expression {}

  record Choice(Expression condition, Expression then, Expression otherwise)
      implements Expression {}

  /** Most significant part first. */
  record Concatenation(List<Expression> parts) implements Expression {}

  record Repeat(Expression operand, int times) implements Expression {}

  record Resize(Expression operand, int width, boolean signed) implements Expression {}

  /** The operand with the order of its slices reversed; unchanged for a size of 0. */
  record Stream(Expression operand, int size) implements Expression {}

  /** With {@code yieldsOld}, as in {@code i++}, its value is the target's earlier one. */
  record Assign(Expression target, Expression value, boolean nonBlocking, boolean yieldsOld)
      implements Expression {}

  /**
   * A call of a function or task.
   *
   * @param inputs null for an argument that is only written
   * @param outputs the assignments that copy arguments out
   */
  record Call(
      int function,
      List<@Nullable Expression> inputs,
      List<Expression> outputs,
      int width,
      String place)
      implements Expression {}

  /** A system function or task; an argument that was left out is null. */
  record SystemCall(String name, List<@Nullable Expression> arguments, int width, String place)
      implements Expression {}

  /** Something that has no meaning as gates, such as "a value of type real". */
  record Unsupported(int width, String what, String place) implements Expression {}
}
