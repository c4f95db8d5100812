package equistim.internal.expression;

import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The named properties, sequences, lets and clocking blocks of one source. A declaration is kept as
 * a place in the text, which the parser reads again for each instance.
 */
public final class Declarations {
  /**
   * A formal argument.
   *
   * @param conversion takes an actual argument to the formal's type
   */
  record Formal(String name, UnaryOperator<Syntax> conversion, Tokens.@Nullable Mark fallback) {}

  record Declaration(Tokens.Token name, List<Formal> formals, Tokens.Mark body) {}

  private final Map<String, Declaration> named = new HashMap<>();
  private final Map<String, Syntax.Edge> clockings = new HashMap<>();
  private boolean complete;

  /** Says that the whole source has been seen. Until then, no instance is expanded. */
  public void complete() {
    complete = true;
  }

  boolean isComplete() {
    return complete;
  }

  @Nullable Declaration find(String name) {
    return complete ? named.get(name) : null;
  }

  String nearNames(String name) {
    return Text.didYouMean(name, named.keySet());
  }

  public void addClocking(String name, Syntax.Edge edge) {
    clockings.put(name, edge);
  }

  /** The event of a clocking block; null while the source is read for the first time. */
  public Syntax.@Nullable Edge clocking(Tokens.Token name) {
    if (complete && !clockings.containsKey(name.text())) {
      throw name.span().error("expected 'posedge', 'negedge' or the name of a clocking block");
    }
    return clockings.get(name.text());
  }

  /** Reads a declaration if one comes next. */
  public boolean accept(Tokens tokens) {
    String keyword = tokens.peek().text();
    if (!(tokens.at("property") || tokens.at("sequence") || tokens.at("let"))
        || !Parser.isPlainName(tokens.peekSecond())) {
      return false;
    }
    tokens.take();
    Tokens.Token name = tokens.take();
    List<Formal> formals = tokens.accept("(") ? formals(tokens) : List.of();
    tokens.expect(keyword.equals("let") ? "=" : ";");
    if (DataTypes.isBuiltIn(tokens.peek().text()) && !tokens.peekSecond().text().equals("'")) {
      if (Parser.isPlainName(tokens.peekSecond()) || tokens.peekSecond().text().equals("[")) {
        throw tokens.peek().span().error("local variables are not supported", "\n  use $past");
      }
    }
    Declaration declaration = new Declaration(name, formals, tokens.mark());
    if (!complete && named.put(name.text(), declaration) != null) {
      throw name.span().error(Text.quote(name.text()) + " is declared twice");
    }
    new Parser(tokens).property();
    if (keyword.equals("let")) {
      tokens.expect(";");
    } else {
      tokens.accept(";");
      tokens.expectEnd("end" + keyword);
    }
    return true;
  }

  private static List<Formal> formals(Tokens tokens) {
    List<Formal> formals = new ArrayList<>();
    // A type also holds for the names after it, up to the next type.
    UnaryOperator<Syntax> conversion = UnaryOperator.identity();
    while (!tokens.accept(")")) {
      if (!formals.isEmpty()) {
        tokens.expect(",");
      }
      if (!List.of(",", ")", "=").contains(tokens.peekSecond().text())) {
        conversion = DataTypes.read(tokens);
      }
      Tokens.Token name = tokens.takeName();
      if (formals.stream().anyMatch(other -> other.name.equals(name.text()))) {
        throw name.span().error("two arguments are named " + Text.quote(name.text()));
      }
      Tokens.Mark fallback = tokens.accept("=") ? tokens.mark() : null;
      if (fallback != null) {
        new Parser(tokens).property();
      }
      formals.add(new Formal(name.text(), conversion, fallback));
    }
    return formals;
  }
}
