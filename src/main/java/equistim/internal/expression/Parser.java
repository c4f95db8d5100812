package equistim.internal.expression;

import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parses expressions, sequences and properties by precedence climbing. */
public final class Parser {
  /** The operators from the loosest to the tightest, as in IEEE 1800. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("|->", "|=>"),
          List.of("or"),
          List.of("throughout"),
          List.of("##"),
          List.of("[*", "[+]", "[->", "[="),
          List.of("->", "<->"),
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

  private static final Set<String> RIGHT_ASSOCIATIVE =
      Set.of("|->", "|=>", "throughout", "->", "<->", "?");
  private static final Set<String> UNARY =
      Set.of("+", "-", "!", "~", "&", "|", "^", "~&", "~|", "~^", "^~");
  private static final Set<String> UNSUPPORTED =
      Set.of(
          "and", "intersect", "within", "until", "s_until", "until_with", "iff", "implies", "dist");
  private static final int EXPRESSION = level("->");

  private final Tokens tokens;
  private int depth;
  private int operators;

  public Parser(Tokens tokens) {
    this.tokens = tokens;
  }

  /** Parses a source that holds one expression and nothing else. */
  public static Syntax whole(Source source) {
    Tokens tokens = new Tokens(source);
    Syntax syntax = new Parser(tokens).property();
    if (tokens.peek().kind() != Tokens.Kind.END) {
      throw tokens.unexpected("an operator");
    }
    return syntax;
  }

  /** Parses the loosest form there is, which may turn out to be a plain expression. */
  public Syntax property() {
    return parse(0);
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
    Syntax left = prefix();
    while (true) {
      Tokens.Token token = tokens.peek();
      if (token.kind() == Tokens.Kind.NAME && UNSUPPORTED.contains(token.text())) {
        throw token.span().error("the operator " + Text.quote(token.text()) + " is not supported");
      }
      int level = token.kind() == Tokens.Kind.ESCAPED ? -1 : level(token.text());
      if (level < least) {
        depth--;
        return left;
      }
      tokens.take();
      countOperator();
      left =
          infix(left, token.text(), RIGHT_ASSOCIATIVE.contains(token.text()) ? level : level + 1);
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
        List<Syntax.Bounds> set =
            list("}", () -> tokens.accept("[") ? boundsAfter("[") : single(parse(EXPRESSION)));
        return new Syntax.Inside(since(left.span()), left, set);
      }
      default -> {
        Syntax right = parse(level);
        return level(operator) < EXPRESSION
            ? new Syntax.Join(since(left.span()), left, operator, right)
            : new Syntax.Binary(since(left.span()), left, operator, right);
      }
    }
  }

  private Syntax prefix() {
    Tokens.Token token = tokens.peek();
    if (tokens.accept("##")) {
      return delay(token.span(), null);
    }
    if (tokens.accept("not")) {
      Syntax operand = parse(level("throughout"));
      return new Syntax.Not(since(token.span()), operand);
    }
    if (token.kind() == Tokens.Kind.SYMBOL && UNARY.contains(token.text())) {
      tokens.take();
      Syntax operand = parse(LEVELS.size());
      return new Syntax.Unary(since(token.span()), token.text(), operand);
    }
    return postfix(token.span(), primary());
  }

  private Syntax delay(Source.Span start, @Nullable Syntax left) {
    String opening = tokens.peek().text();
    Syntax.Bounds cycles =
        tokens.accept("[") || tokens.accept("[*") || tokens.accept("[+]")
            ? boundsAfter(opening)
            : single(primary());
    Syntax right = parse(level("##") + 1);
    return new Syntax.Delay(since(start), left, cycles, right);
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
    if (tokens.accept("(")) {
      Syntax inner = property();
      tokens.expect(")");
      return inner;
    }
    if (tokens.accept("{")) {
      return concatenation(token.span());
    }
    throw tokens.unexpected(token.kind() == Tokens.Kind.REAL ? "a whole number" : "an expression");
  }

  private Syntax name(@Nullable Syntax owner) {
    if (tokens.peek().kind() != Tokens.Kind.NAME && tokens.peek().kind() != Tokens.Kind.ESCAPED) {
      throw tokens.unexpected("a name");
    }
    Tokens.Token token = tokens.take();
    if (owner == null
        && token.kind() == Tokens.Kind.NAME
        && token.text().startsWith("$")
        && tokens.accept("(")) {
      List<Syntax> arguments = list(")", () -> parse(EXPRESSION));
      return new Syntax.Call(since(token.span()), token.text(), arguments);
    }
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
      countOperator();
      items.add(item.get());
    } while (tokens.accept(","));
    tokens.expect(closing);
    return items;
  }

  private void countOperator() {
    if (++operators > Limits.OPERATORS.most()) {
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
