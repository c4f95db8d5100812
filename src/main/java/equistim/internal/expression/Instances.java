package equistim.internal.expression;

import equistim.internal.text.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Expands the instances of named properties and sequences while a parser reads them. */
final class Instances {
  /** An actual argument, and the operators that each use of it adds to the tree. */
  private record Actual(Syntax syntax, int operators) {}

  private final Parser parser;
  private final Tokens tokens;
  private final Declarations declarations;
  private final Set<String> open = new HashSet<>();
  private Map<String, Actual> bound = Map.of();

  Instances(Parser parser, Tokens tokens, Declarations declarations) {
    this.parser = parser;
    this.tokens = tokens;
    this.declarations = declarations;
  }

  /** The actual argument that a name stands for, or null. */
  @Nullable Syntax formal(Tokens.Token name) {
    Actual actual = bound.get(name.text());
    if (actual == null) {
      return null;
    }
    parser.countOperators(actual.operators);
    return actual.syntax;
  }

  /** What a name that was just taken stands for; null if it is neither formal nor declared. */
  @Nullable Syntax expand(Tokens.Token name) {
    if (bound.containsKey(name.text())) {
      return formal(name);
    }
    Declarations.Declaration declaration = declarations.find(name.text());
    if (declaration == null) {
      if (tokens.at("(") && declarations.isComplete()) {
        throw name.span()
            .error(
                "no property or sequence named " + Text.quote(name.text()) + " is declared here",
                declarations.nearNames(name.text()));
      }
      actuals(null);
      return null;
    }
    Map<String, Actual> actuals = actuals(declaration);
    if (!open.add(name.text())) {
      throw name.span()
          .error(Text.quote(name.text()) + " refers to itself; recursion is not supported");
    }
    Map<String, Actual> converted = new HashMap<>();
    for (Declarations.Formal wanted : declaration.formals()) {
      Actual actual = actuals.get(wanted.name());
      if (actual == null && wanted.fallback() != null) {
        actual = readAt(wanted.fallback(), Map.of());
      }
      if (actual == null) {
        throw name.span()
            .error(Text.quote(name.text()) + " needs its argument " + Text.quote(wanted.name()));
      }
      converted.put(
          wanted.name(), new Actual(wanted.conversion().apply(actual.syntax), actual.operators));
    }
    parser.countOperators(1);
    Syntax body = readAt(declaration.body(), converted).syntax;
    open.remove(name.text());
    return body;
  }

  /** Reads the list of arguments if there is one; without a declaration, only to pass it. */
  private Map<String, Actual> actuals(Declarations.@Nullable Declaration declaration) {
    Map<String, Actual> actuals = new HashMap<>();
    if (!tokens.accept("(") || tokens.accept(")")) {
      return actuals;
    }
    List<String> formals =
        declaration == null
            ? List.of()
            : declaration.formals().stream().map(Declarations.Formal::name).toList();
    int position = 0;
    do {
      Source.Span place = tokens.peek().span();
      boolean byName = tokens.accept(".");
      String formal =
          byName
              ? tokens.takeName().text()
              : position < formals.size() ? formals.get(position) : "";
      position++;
      if (declaration != null && !formals.contains(formal)) {
        throw place.error(
            Text.quote(declaration.name().text())
                + (byName
                    ? " has no argument " + Text.quote(formal)
                    : " takes " + Text.count(formals.size(), "argument")));
      }
      if (byName) {
        tokens.expect("(");
      }
      if (!tokens.at(",") && !tokens.at(")")) {
        if (actuals.put(formal, read()) != null && declaration != null) {
          throw place.error("the argument " + Text.quote(formal) + " is given twice");
        }
      }
      if (byName) {
        tokens.expect(")");
      }
    } while (tokens.accept(","));
    tokens.expect(")");
    return actuals;
  }

  private Actual readAt(Tokens.Mark place, Map<String, Actual> formals) {
    Tokens.Mark after = tokens.mark();
    Map<String, Actual> outer = bound;
    tokens.reset(place);
    bound = formals;
    Actual result = read();
    bound = outer;
    tokens.reset(after);
    return result;
  }

  private Actual read() {
    int before = parser.operators();
    Syntax syntax = parser.property();
    return new Actual(syntax, parser.operators() - before);
  }
}
