package equistim.internal.expression;

import equistim.internal.circuit.Clock;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node of the tree of an expression, a sequence or a property. */
public sealed interface Syntax {
  Source.Span span();

  /**
   * A literal.
   *
   * @param wild the bits written as x, z or ?
   * @param fills whether it is {@code '0} or {@code '1}, which fill any width
   */
  record Literal(
      Source.Span span,
      BigInteger value,
      BigInteger wild,
      int width,
      boolean signed,
      boolean sized,
      boolean fills)
      implements Syntax {}

  /** A name, which follows a dot if it has an owner. */
  record Identifier(Source.Span span, @Nullable Syntax owner, String name) implements Syntax {}

  record Index(Source.Span span, Syntax base, Syntax index) implements Syntax {}

  /** A part select, whose operator is {@code :}, {@code +:} or {@code -:}. */
  record Part(Source.Span span, Syntax base, Syntax left, String operator, Syntax right)
      implements Syntax {}

  record Unary(Source.Span span, String operator, Syntax operand) implements Syntax {}

  record Binary(Source.Span span, Syntax left, String operator, Syntax right) implements Syntax {}

  record Choice(Source.Span span, Syntax condition, Syntax then, Syntax otherwise)
      implements Syntax {}

  /** A concatenation, most significant part first, repeated if it has a count. */
  record Concatenation(Source.Span span, @Nullable Syntax count, List<Syntax> parts)
      implements Syntax {}

  record Inside(Source.Span span, Syntax value, List<Bounds> set) implements Syntax {}

  /** {@code value dist {shares}}. */
  record Dist(Source.Span span, Syntax value, List<Share> shares) implements Syntax {}

  /** An item of a {@code dist}, whose weight is for each value or else divided among them. */
  record Share(Bounds values, Syntax weight, boolean divided) {}

  /** An actual argument as a formal of the type {@code logic [left:right]} sees it. */
  record Typed(Source.Span span, Syntax operand, Syntax left, Syntax right, boolean signed)
      implements Syntax {}

  /** {@code @(posedge name)} or {@code @(negedge name)}. */
  record Edge(Clock clock, Source.Span span) {}

  record Call(Source.Span span, String function, List<Syntax> arguments) implements Syntax {}

  /** {@code width'(operand)}, where the width may be the name of a type. */
  record Cast(Source.Span span, Syntax width, Syntax operand) implements Syntax {}

  /**
   * From {@code low} to {@code high}, where null is {@code $}. A single value is both, as one
   * object.
   */
  record Bounds(@Nullable Syntax low, @Nullable Syntax high) {
    @SuppressWarnings("ReferenceEquality")
    public boolean isSingle() {
      return low == high;
    }
  }

  /** A node that spans cycles. */
  sealed interface Temporal extends Syntax {}

  /** {@code left ##[cycles] right}. */
  record Delay(Source.Span span, @Nullable Syntax left, Bounds cycles, Syntax right)
      implements Temporal {}

  /** A repetition, whose operator is {@code [*}, {@code [->} or {@code [=}. */
  record Repeat(Source.Span span, Syntax operand, String operator, Bounds times)
      implements Temporal {}

  /**
   * Two sides joined by an operator of sequences or properties, such as {@code or} or {@code |->}.
   */
  record Join(Source.Span span, Syntax left, String operator, Syntax right) implements Temporal {}

  record Not(Source.Span span, Syntax operand) implements Temporal {}

  /** A sequence in {@code first_match}, {@code strong} or {@code weak}. */
  record Wrapped(Source.Span span, String keyword, Syntax operand) implements Temporal {}

  record If(Source.Span span, Syntax condition, Syntax then, @Nullable Syntax otherwise)
      implements Temporal {}

  /**
   * {@code always}, {@code eventually} or {@code nexttime}: the operand holds from every cycle, or
   * from some cycle, in which the sequence {@code cycles} ends.
   */
  record Window(Source.Span span, Syntax cycles, boolean every, boolean strong, Syntax operand)
      implements Temporal {}

  /** {@code disable iff (condition) operand}. */
  record Disabled(Source.Span span, Syntax condition, Syntax operand) implements Temporal {}
}
