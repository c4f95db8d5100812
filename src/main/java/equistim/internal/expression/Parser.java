package equistim.internal.expression;

import equistim.internal.circuit.Clock;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parses expressions, sequences and properties by precedence climbing. */
public final class Parser {
  /** The operators from the loosest to the tightest, as in IEEE 1800. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("|->", "|=>", "#-#", "#=#"),
          List.of("until", "s_until", "until_with", "s_until_with", "implies"),
          List.of("iff"),
          List.of("or"),
          List.of("and"),
          List.of("intersect"),
          List.of("within"),
          List.of("throughout"),
          List.of("##"),
          List.of("[*", "[+]", "[->", "[="),
          List.of("->", "<->"),
          List.of("dist"),
          List.of("?"),
          List.of("||"),
          List.of("&&"),
          List.of("|"),
          List.of("^", "~^", "^~"),
          List.of("&"),
          List.of("==", "!=", "===", "!==", "==?", "!=?"),
          List.of("<", "<=", ">", ">=", "inside"),
          List.of("<<", ">>", "<<<", ">>>"),
          List.of("+", "-"),
          List.of("*", "/", "%"),
          List.of("**"));

  private static final Set<Integer> RIGHT_ASSOCIATIVE =
      Set.of(
          level("|->"), level("until"), level("iff"), level("throughout"), level("->"), level("?"));
  private static final Set<String> UNARY =
      Set.of("+", "-", "!", "~", "&", "|", "^", "~&", "~|", "~^", "^~");
  private static final Set<String> WRAPPERS = Set.of("first_match", "strong", "weak");
  private static final Set<String> WINDOWS =
      Set.of("always", "s_always", "eventually", "s_eventually", "nexttime", "s_nexttime");
  private static final Set<String> UNSUPPORTED =
      Set.of("case", "accept_on", "reject_on", "sync_accept_on", "sync_reject_on");
  private static final int EXPRESSION = level("->");

  private final Tokens tokens;
  private final Declarations declarations;
  private final Instances instances;
  private final List<Syntax.Edge> clocks = new ArrayList<>();
  private int depth;
  private int operators;

  /** A parser that passes over instances, and leaves only their names. */
  Parser(Tokens tokens) {
    this(tokens, new Declarations());
  }

  public Parser(Tokens tokens, Declarations declarations) {
    this.tokens = tokens;
    this.declarations = declarations;
    instances = new Instances(this, tokens, declarations);
  }

  /** Parses a source that holds one expression and nothing else. */
  public static Syntax whole(Source source) {
    Tokens tokens = new Tokens(source);
    Declarations none = new Declarations();
    none.complete();
    Syntax syntax = new Parser(tokens, none).property();
    if (tokens.peek().kind() != Tokens.Kind.END) {
      throw tokens.unexpected("an operator");
    }
    return syntax;
  }

  /** Parses the loosest form there is, which may turn out to be a plain expression. */
  public Syntax property() {
    return parse(0);
  }

  /** The clocking events that were passed so far. They are no part of the tree. */
  public List<Syntax.Edge> clocks() {
    return List.copyOf(clocks);
  }

  /** Whether a token is a name, and not a word that joins two operands or ends a property. */
  public static boolean isPlainName(Tokens.Token token) {
    return token.kind() == Tokens.Kind.ESCAPED
        || (token.kind() == Tokens.Kind.NAME
            && level(token.text()) < 0
            && !token.text().matches("else|endproperty|endsequence"));
  }

  /** Parses what follows an {@code @}. */
  public void clockingEvent() {
    Source.Span start = tokens.last();
    boolean bracketed = tokens.accept("(");
    boolean rising = tokens.acceptKeyword("posedge");
    if (rising || tokens.acceptKeyword("negedge")) {
      String name = spell(postfix(tokens.peek().span(), name(null)));
      tokens.expect(")");
      clocks.add(new Syntax.Edge(new Clock(name, rising), since(start)));
      return;
    }
    Optional.ofNullable(declarations.clocking(tokens.takeName())).ifPresent(clocks::add);
    if (bracketed) {
      tokens.expect(")");
    }
  }

  private static String spell(Syntax syntax) {
    return syntax instanceof Syntax.Identifier name
        ? (name.owner() == null ? "" : spell(name.owner()) + ".") + name.name()
        : syntax.span().text();
  }

  private static int level(String operator) {
    return IntStream.range(0, LEVELS.size())
        .filter(level -> LEVELS.get(level).contains(operator))
        .findFirst()
        .orElse(-1);
  }

  private Syntax parse(int least) {
    if (++depth > Limits.NESTING.most()) {
      throw Limits.NESTING.exceeded(tokens.peek().span().place());
    }
    Syntax left = prefix(least);
    while (true) {
      Tokens.Token token = tokens.peek();
      int level = token.kind() == Tokens.Kind.ESCAPED ? -1 : level(token.text());
      if (level < least) {
        depth--;
        return left;
      }
      tokens.take();
      countOperators(1);
      left = infix(left, token.text(), RIGHT_ASSOCIATIVE.contains(level) ? level : level + 1);
    }
  }

  private Syntax infix(Syntax left, String operator, int level) {
    switch (operator) {
      case "##" -> {
        return delay(left.span(), left);
      }
      case "[*", "[+]", "[->", "[=" -> {
        Syntax.Bounds times = boundsAfter(operator);
        return new Syntax.Repeat(
            since(left.span()), left, operator.equals("[+]") ? "[*" : operator, times);
      }
      case "?" -> {
        Syntax then = parse(EXPRESSION);
        tokens.expect(":");
        Syntax otherwise = parse(level);
        return new Syntax.Choice(since(left.span()), left, then, otherwise);
      }
      case "inside" -> {
        tokens.expect("{");
        List<Syntax.Bounds> set = list("}", this::valueOrRange);
        return new Syntax.Inside(since(left.span()), left, set);
      }
      case "dist" -> {
        tokens.expect("{");
        List<Syntax.Share> shares = list("}", this::share);
        return new Syntax.Dist(since(left.span()), left, shares);
      }
      default -> {
        Syntax right = parse(level);
        return level(operator) < EXPRESSION
            ? new Syntax.Join(since(left.span()), left, operator, right)
            : new Syntax.Binary(since(left.span()), left, operator, right);
      }
    }
  }

  private Syntax.Bounds valueOrRange() {
    return tokens.accept("[") ? boundsAfter("[") : single(parse(EXPRESSION));
  }

  private Syntax.Share share() {
    Syntax.Bounds values = valueOrRange();
    boolean divided = tokens.accept(":/");
    Syntax weight =
        divided || tokens.accept(":=") ? parse(EXPRESSION) : Literals.of(tokens.last(), 1);
    return new Syntax.Share(values, weight, divided);
  }

  private Syntax prefix(int least) {
    Tokens.Token token = tokens.peek();
    if (tokens.accept("@")) {
      clockingEvent();
      return parse(least);
    }
    Syntax keyworded = token.kind() == Tokens.Kind.NAME ? keyworded(token) : null;
    if (keyworded != null) {
      return keyworded;
    }
    if (tokens.accept("##")) {
      return delay(token.span(), null);
    }
    if (tokens.accept("not")) {
      Syntax operand = parse(level("intersect"));
      return new Syntax.Not(since(token.span()), operand);
    }
    if (token.kind() == Tokens.Kind.SYMBOL && UNARY.contains(token.text())) {
      tokens.take();
      Syntax operand = parse(LEVELS.size());
      return new Syntax.Unary(since(token.span()), token.text(), operand);
    }
    return postfix(token.span(), primary());
  }

  /**
   * A form that a keyword opens, or null. The word is a keyword only where a signal of that name
   * could not stand.
   */
  private @Nullable Syntax keyworded(Tokens.Token token) {
    String word = token.text();
    if (word.equalsIgnoreCase("disable") && tokens.peekSecond().text().equalsIgnoreCase("iff")) {
      tokens.take();
      tokens.take();
      Syntax condition = bracketed();
      Syntax operand = property();
      return new Syntax.Disabled(since(token.span()), condition, operand);
    }
    if (WINDOWS.contains(word) && operandFollows()) {
      return window(tokens.take());
    }
    if (!(word.equals("if") || WRAPPERS.contains(word) || UNSUPPORTED.contains(word))
        || !tokens.peekSecond().text().equals("(")) {
      return null;
    }
    if (UNSUPPORTED.contains(word)) {
      throw token.span().error("the operator " + Text.quote(word) + " is not supported");
    }
    tokens.take();
    Syntax inner = bracketed();
    if (!word.equals("if")) {
      return new Syntax.Wrapped(since(token.span()), word, inner);
    }
    Syntax then = property();
    Syntax otherwise = !elseIsAnAction() && tokens.accept("else") ? property() : null;
    return new Syntax.If(since(token.span()), inner, then, otherwise);
  }

  private boolean elseIsAnAction() {
    return tokens.at("else")
        && tokens.peekSecond().text().matches("begin|`.*|\\$(error|fatal|warning|info|display)");
  }

  /** Whether an operand comes after the next word and its range. */
  private boolean operandFollows() {
    Tokens.Mark here = tokens.mark();
    tokens.take();
    if (tokens.accept("[")) {
      for (int open = 1; open > 0 && tokens.peek().kind() != Tokens.Kind.END; tokens.take()) {
        open += tokens.at("[") ? 1 : tokens.at("]") ? -1 : 0;
      }
    }
    Tokens.Token after = tokens.peek();
    tokens.reset(here);
    return isPlainName(after)
        || after.kind() == Tokens.Kind.NUMBER
        || List.of("(", "{", "!", "~", "@").contains(after.text());
  }

  private Syntax window(Tokens.Token keyword) {
    boolean next = keyword.text().endsWith("nexttime");
    Syntax one = Literals.of(keyword.span(), 1);
    Syntax.Bounds range =
        tokens.accept("[")
            ? boundsAfter("[")
            : next ? single(one) : new Syntax.Bounds(Literals.of(keyword.span(), 0), null);
    boolean strong = keyword.text().startsWith("s_");
    boolean every = !keyword.text().endsWith("eventually");
    if (next ? !range.isSingle() : range.high() == null && strong == every) {
      throw since(keyword.span())
          .error(keyword.text() + (next ? " takes one number" : " needs a range with an end"));
    }
    Syntax cycles = new Syntax.Delay(since(keyword.span()), null, range, one);
    Syntax operand = parse(next ? level("intersect") : 0);
    return new Syntax.Window(since(keyword.span()), cycles, every, strong, operand);
  }

  private Syntax bracketed() {
    tokens.expect("(");
    Syntax inner = property();
    tokens.expect(")");
    return inner;
  }

  private Syntax delay(Source.Span start, @Nullable Syntax left) {
    String opening = tokens.peek().text();
    Syntax.Bounds cycles =
        tokens.accept("[") || tokens.accept("[*") || tokens.accept("[+]")
            ? boundsAfter(opening)
            : single(cycleCount());
    Syntax right = parse(level("##") + 1);
    return new Syntax.Delay(since(start), left, cycles, right);
  }

  /** In {@code ##n (a)}, the bracket holds no arguments. */
  private Syntax cycleCount() {
    if (!isPlainName(tokens.peek()) || tokens.peek().text().startsWith("$")) {
      return primary();
    }
    Tokens.Token token = tokens.take();
    Syntax formal = instances.formal(token);
    return formal == null ? identifier(null, token) : formal;
  }

  /** Parses up to and including the bracket that closes {@code opening}. */
  private Syntax.Bounds boundsAfter(String opening) {
    if (opening.equals("[+]") || (opening.equals("[*") && tokens.accept("]"))) {
      return new Syntax.Bounds(Literals.of(tokens.last(), opening.equals("[+]") ? 1 : 0), null);
    }
    Syntax low = tokens.accept("$") ? null : parse(EXPRESSION);
    Syntax high = low;
    if (low == null || tokens.at(":")) {
      tokens.expect(":");
      high = low != null && tokens.accept("$") ? null : parse(EXPRESSION);
    }
    tokens.expect("]");
    return new Syntax.Bounds(low, high);
  }

  private Syntax primary() {
    Tokens.Token token = tokens.peek();
    if (token.kind() == Tokens.Kind.NUMBER) {
      return Literals.read(tokens.take().span());
    }
    if (token.kind() == Tokens.Kind.NAME || token.kind() == Tokens.Kind.ESCAPED) {
      return name(null);
    }
    if (tokens.at("(")) {
      return bracketed();
    }
    if (tokens.accept("{")) {
      return concatenation(token.span());
    }
    throw tokens.unexpected(token.kind() == Tokens.Kind.REAL ? "a whole number" : "an expression");
  }

  private Syntax name(@Nullable Syntax owner) {
    Tokens.Token token = tokens.takeName();
    if (owner == null
        && token.kind() == Tokens.Kind.NAME
        && token.text().startsWith("$")
        && tokens.accept("(")) {
      List<Syntax> arguments = list(")", () -> parse(EXPRESSION));
      return new Syntax.Call(since(token.span()), token.text(), arguments);
    }
    Syntax expanded = owner == null && !tokens.at("::") ? instances.expand(token) : null;
    return expanded == null ? identifier(owner, token) : expanded;
  }

  private Syntax identifier(@Nullable Syntax owner, Tokens.Token token) {
    String name = tokens.accept("::") ? token.text() + "::" + tokens.take().text() : token.text();
    return new Syntax.Identifier(since(owner == null ? token.span() : owner.span()), owner, name);
  }

  private Syntax concatenation(Source.Span start) {
    Syntax first = parse(EXPRESSION);
    if (tokens.accept("{")) {
      List<Syntax> parts = list("}", () -> parse(EXPRESSION));
      tokens.expect("}");
      return new Syntax.Concatenation(since(start), first, parts);
    }
    List<Syntax> parts = new ArrayList<>(List.of(first));
    if (tokens.accept(",")) {
      parts.addAll(list("}", () -> parse(EXPRESSION)));
    } else {
      tokens.expect("}");
    }
    return new Syntax.Concatenation(since(start), null, parts);
  }

  private Syntax postfix(Source.Span start, Syntax primary) {
    Syntax base = primary;
    for (int links = 0; ; links++) {
      if (links > Limits.NESTING.most()) {
        throw Limits.NESTING.exceeded(start.place());
      }
      if (tokens.accept(".")) {
        base = name(base);
      } else if (tokens.accept("'")) {
        tokens.expect("(");
        Syntax operand = parse(EXPRESSION);
        tokens.expect(")");
        base = new Syntax.Cast(since(start), base, operand);
      } else if (tokens.accept("[")) {
        Syntax left = parse(EXPRESSION);
        String operator = tokens.peek().text();
        Syntax right =
            tokens.accept(":") || tokens.accept("+:") || tokens.accept("-:")
                ? parse(EXPRESSION)
                : null;
        tokens.expect("]");
        base =
            right == null
                ? new Syntax.Index(since(start), base, left)
                : new Syntax.Part(since(start), base, left, operator, right);
      } else {
        return base;
      }
    }
  }

  private <T> List<T> list(String closing, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      countOperators(1);
      items.add(item.get());
    } while (tokens.accept(","));
    tokens.expect(closing);
    return items;
  }

  int operators() {
    return operators;
  }

  void countOperators(int more) {
    operators += more;
    if (operators > Limits.OPERATORS.most()) {
      throw Limits.OPERATORS.exceeded(tokens.last().place());
    }
  }

  private static Syntax.Bounds single(Syntax value) {
    return new Syntax.Bounds(value, value);
  }

  private Source.Span since(Source.Span start) {
    return start.through(tokens.last());
  }
}
