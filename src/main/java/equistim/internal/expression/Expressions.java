package equistim.internal.expression;

import equistim.error.BadInputException;
import equistim.error.LimitException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Compiles expressions into gates. What would be x in a simulator is {@link Aig#UNKNOWN}. */
public final class Expressions {
  private static final int INT_BITS = 32;
  private static final List<String> FUNCTIONS =
      List.of(
          "$past",
          "$rose",
          "$fell",
          "$stable",
          "$changed",
          "$onehot",
          "$onehot0",
          "$countones",
          "$countbits",
          "$isunknown",
          "$sampled",
          "$signed",
          "$unsigned",
          "$clog2",
          "$bits");

  private final AigBuilder aig;
  private final BitVectors vectors;
  private final Operators operators;
  private final Symbols symbols;
  private final Selects selects;
  private final List<Syntax.Dist> distributions = new ArrayList<>();
  private final IntUnaryOperator past;

  /**
   * Nodes that stand alone are looked at several times, and nested ones would be so exponentially.
   */
  private final IdentityHashMap<Syntax, Operand> standalone = new IdentityHashMap<>();

  /** {@code past} gives the literal that holds another's value of the cycle before. */
  public Expressions(AigBuilder aig, Symbols symbols, IntUnaryOperator past) {
    this.aig = aig;
    this.past = past;
    this.symbols = symbols;
    vectors = new BitVectors(aig);
    operators = new Operators(aig);
    selects = new Selects(this, symbols, aig);
  }

  /** The value of a text that is a constant expression; empty if it is anything else. */
  public static Optional<Operand> constant(String text, Symbols symbols) {
    try {
      return Optional.of(
          new Expressions(new AigBuilder(text), symbols, literal -> literal)
              .alone(Parser.whole(Source.option("", text))));
    } catch (BadInputException | LimitException e) {
      return Optional.empty();
    }
  }

  /** The literal that is true where the expression is not 0. */
  public int condition(Syntax syntax) {
    return operators.truth(alone(syntax));
  }

  /** The value of an expression that must be constant, cut off far beyond any limit. */
  public long number(Syntax syntax) {
    return constant(syntax)
        .max(BigInteger.valueOf(-1L << 40))
        .min(BigInteger.valueOf(1L << 40))
        .longValue();
  }

  /** Each {@code dist} that was compiled since the last call. */
  public List<Syntax.Dist> takeDistributions() {
    List<Syntax.Dist> taken = List.copyOf(distributions);
    distributions.clear();
    return taken;
  }

  BigInteger constant(Syntax syntax) {
    return value(syntax).orElseThrow(() -> syntax.span().error("this must be a constant"));
  }

  /** An expression that takes nothing from its context. */
  public Operand alone(Syntax syntax) {
    Operand known = standalone.get(syntax);
    if (known == null) {
      Operand operand = operand(syntax);
      known = Operand.of(operand.bits(), operand.signed());
      standalone.put(syntax, known);
    }
    return known;
  }

  Optional<BigInteger> value(Syntax syntax) {
    Operand operand = alone(syntax);
    return BitVectors.valueOf(operand.bits(), operand.signed());
  }

  int width(long width, Syntax blamed) {
    if (width < 1) {
      throw blamed.span().error("a width must be at least 1");
    }
    if (width > Limits.BUS_WIDTH.most()) {
      throw Limits.BUS_WIDTH.exceeded(blamed.span().place());
    }
    return (int) width;
  }

  Operand operand(Syntax syntax) {
    if (syntax instanceof Syntax.Literal literal) {
      if (literal.wild().signum() != 0) {
        throw syntax.span().error("x, z and ? are only for the patterns of inside, ==? and !=?");
      }
      return literal(literal);
    } else if (syntax instanceof Syntax.Unary unary) {
      return operators.unary(unary.operator(), operand(unary.operand()));
    } else if (syntax instanceof Syntax.Binary binary) {
      return operators.binary(
          operand(binary.left()),
          binary.operator(),
          binary.operator().endsWith("?") ? pattern(binary.right()) : operand(binary.right()));
    } else if (syntax instanceof Syntax.Choice choice) {
      return operators.choice(
          alone(choice.condition()), operand(choice.then()), operand(choice.otherwise()));
    } else if (syntax instanceof Syntax.Concatenation concatenation) {
      return concatenation(concatenation);
    } else if (syntax instanceof Syntax.Inside inside) {
      Operand value = operand(inside.value());
      return Operand.of(
          aig.any(inside.set().stream().mapToInt(bounds -> within(value, bounds)).toArray()));
    } else if (syntax instanceof Syntax.Dist dist) {
      distributions.add(dist);
      return Operand.of(new Distributions(this, aig).allowed(dist));
    } else if (syntax instanceof Syntax.Call call) {
      return call(call);
    } else if (syntax instanceof Syntax.Cast cast) {
      return cast(cast);
    } else if (syntax instanceof Syntax.Temporal) {
      throw syntax.span().error("expected a plain expression here, not a sequence or a property");
    }
    return selects.operand(syntax);
  }

  private Operand pattern(Syntax syntax) {
    return syntax instanceof Syntax.Literal literal ? literal(literal) : operand(syntax);
  }

  private static Operand literal(Syntax.Literal literal) {
    int[] bits = BitVectors.constant(literal.value(), literal.width());
    Arrays.setAll(bits, bit -> literal.wild().testBit(bit) ? Aig.UNKNOWN : bits[bit]);
    boolean spreads = literal.fills() || (!literal.sized() && BitVectors.sign(bits) == Aig.UNKNOWN);
    return new Operand(
        bits.length,
        literal.signed(),
        (width, signed) -> BitVectors.resize(bits, width, signed || spreads));
  }

  private Operand concatenation(Syntax.Concatenation syntax) {
    List<int[]> parts = new ArrayList<>();
    for (Syntax part : syntax.parts()) {
      if (part instanceof Syntax.Literal literal && !literal.sized()) {
        throw part.span().error("a number in a concatenation needs a width, as in 4'd3");
      }
      parts.add(alone(part).bits());
    }
    Collections.reverse(parts);
    int once = width(parts.stream().mapToLong(part -> part.length).sum(), syntax);
    int width = width(syntax.count() == null ? once : once * number(syntax.count()), syntax);
    int[] joined = parts.stream().flatMapToInt(Arrays::stream).toArray();
    return Operand.of(IntStream.range(0, width).map(bit -> joined[bit % once]).toArray(), false);
  }

  /** Whether a value matches an item of a set. */
  int within(Operand value, Syntax.Bounds bounds) {
    Syntax low = bounds.low();
    Syntax high = bounds.high();
    if (low != null && bounds.isSingle()) {
      return operators.compare(value, "==?", pattern(low));
    }
    return aig.and(
        low == null ? Aig.TRUE : operators.compare(value, ">=", operand(low)),
        high == null ? Aig.TRUE : operators.compare(value, "<=", operand(high)));
  }

  /** The bits that a variable of that width has once the expression is assigned to it. */
  static int[] assigned(Operand operand, int width) {
    return Arrays.copyOf(operand.in(Math.max(width, operand.width()), operand.signed()), width);
  }

  private Operand cast(Syntax.Cast cast) {
    Operand operand = operand(cast.operand());
    if (cast.width() instanceof Syntax.Identifier type && type.owner() == null) {
      String name = type.name();
      if (name.matches("(un)?signed")) {
        return Operand.of(operand.bits(), name.equals("signed"));
      }
      if (DataTypes.isBuiltIn(name)) {
        return Operand.of(assigned(operand, DataTypes.width(name)), DataTypes.isSigned(name));
      }
      Word declared = symbols.type(name);
      if (declared != null) {
        return Operand.of(assigned(operand, declared.width()), declared.signed());
      }
      if (symbols.word(name) == null) {
        throw type.span()
            .error(
                "no type or parameter named " + Text.quote(name) + " is known",
                "\n  cast to its width instead, as in 4'(a)");
      }
    }
    int width = width(number(cast.width()), cast.width());
    return Operand.of(assigned(operand, width), operand.signed());
  }

  private Operand call(Syntax.Call call) {
    String function = call.function();
    if (!FUNCTIONS.contains(function)) {
      throw call.span()
          .error(
              "unknown function "
                  + Text.quote(function)
                  + "; the functions are "
                  + String.join(", ", FUNCTIONS),
              Text.didYouMean(function, FUNCTIONS));
    }
    if (function.equals("$countbits")) {
      return countBits(call);
    }
    int most = function.equals("$past") ? 2 : 1;
    if (call.arguments().size() > most) {
      throw call.arguments()
          .get(most)
          .span()
          .error(function + " takes at most " + Text.count(most, "argument"));
    }
    Syntax first = call.arguments().get(0);
    if (function.equals("$isunknown")) {
      return Operand.of(
          Arrays.stream(pattern(first).bits()).anyMatch(Expressions::isX) ? Aig.TRUE : Aig.FALSE);
    }
    Operand argument = alone(first);
    int[] bits = argument.bits();
    return switch (function) {
      case "$past" -> Operand.of(earlier(bits, call), argument.signed());
      case "$sampled" -> argument;
      case "$rose" -> Operand.of(aig.and(bits[0], Aig.not(past.applyAsInt(bits[0]))));
      case "$fell" -> Operand.of(aig.and(Aig.not(bits[0]), past.applyAsInt(bits[0])));
      case "$stable" -> Operand.of(vectors.equal(bits, earlier(bits, call)));
      case "$changed" -> Operand.of(Aig.not(vectors.equal(bits, earlier(bits, call))));
      case "$onehot" -> Operand.of(aig.and(aig.any(bits), vectors.atMostOne(bits)));
      case "$onehot0" -> Operand.of(vectors.atMostOne(bits));
      case "$countones" ->
          Operand.of(BitVectors.resize(vectors.countOnes(bits), INT_BITS, false), true);
      case "$clog2" ->
          Operand.of(
              BitVectors.constant(
                  constant(first).subtract(BigInteger.ONE).max(BigInteger.ZERO).bitLength(),
                  INT_BITS),
              true);
      case "$bits" -> Operand.of(BitVectors.constant(bits.length, INT_BITS), true);
      default -> Operand.of(bits, function.equals("$signed"));
    };
  }

  private Operand countBits(Syntax.Call call) {
    if (call.arguments().size() < 2) {
      throw call.span().error("$countbits needs the values to count, as in $countbits(a, '1)");
    }
    int[] wanted =
        call.arguments().stream().skip(1).mapToInt(value -> pattern(value).bits()[0]).toArray();
    int[] counted =
        Arrays.stream(pattern(call.arguments().get(0)).bits())
            .map(bit -> aig.any(Arrays.stream(wanted).map(value -> same(bit, value)).toArray()))
            .toArray();
    return Operand.of(BitVectors.resize(vectors.countOnes(counted), INT_BITS, false), true);
  }

  private int same(int a, int b) {
    if (isX(a) || isX(b)) {
      return isX(a) && isX(b) ? Aig.TRUE : Aig.FALSE;
    }
    return Aig.not(aig.xor(a, b));
  }

  private static boolean isX(int literal) {
    return Aig.node(literal) == Aig.node(Aig.UNKNOWN);
  }

  private int[] earlier(int[] now, Syntax.Call call) {
    long cycles = call.arguments().size() > 1 ? number(call.arguments().get(1)) : 1;
    if (cycles < 1) {
      throw call.arguments().get(1).span().error("$past looks back at least 1 cycle");
    }
    Limits.SEQUENCE_LENGTH.check(cycles, call.span().place());
    Limits.SIGNALS.check(cycles * now.length, call.span().place());
    int[] bits = now;
    for (int cycle = 0; cycle < cycles; cycle++) {
      bits = Arrays.stream(bits).map(past).toArray();
    }
    return bits;
  }
}
