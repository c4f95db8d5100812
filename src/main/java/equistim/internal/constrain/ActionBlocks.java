package equistim.internal.constrain;

import equistim.internal.expression.Parser;
import equistim.internal.expression.Tokens;
import equistim.internal.limits.Limits;
import java.util.Set;

/**
 * Passes over what a simulator would do when an assertion passes or fails. It follows the shape of
 * the statements, so that a missing semicolon cannot make the next constraint vanish in them.
 */
final class ActionBlocks {
  private static final Set<String> AFTER_A_VARIABLE = Set.of("=", "<=", "+", "-", ".", "[", "(");

  private final Tokens tokens;

  ActionBlocks(Tokens tokens) {
    this.tokens = tokens;
  }

  /** Takes the end of a statement: a semicolon, or actions. */
  void skip() {
    if (tokens.accept(";")) {
      return;
    }
    if (!tokens.at("else")) {
      statement(0);
    }
    if (tokens.accept("else")) {
      statement(0);
    }
  }

  private void statement(int depth) {
    Limits.NESTING.check(depth, tokens.last().source().origin());
    Tokens.Token first = tokens.peek();
    if (tokens.accept("begin")) {
      if (tokens.accept(":")) {
        tokens.takeName();
      }
      while (!tokens.at("end")) {
        statement(depth + 1);
      }
      tokens.expectEnd("end");
    } else if (tokens.accept("if")) {
      brackets();
      statement(depth + 1);
      if (tokens.accept("else")) {
        statement(depth + 1);
      }
    } else if (first.kind() == Tokens.Kind.MACRO) {
      tokens.take();
      if (tokens.at("(")) {
        brackets();
      }
      tokens.accept(";");
    } else {
      if (first.text().startsWith("$")
          || (Parser.isPlainName(first)
              && Constraint.Kind.of(first.text()) == null
              && AFTER_A_VARIABLE.contains(tokens.peekSecond().text()))) {
        callOrAssignment();
      }
      tokens.expect(";");
    }
  }

  /** Stops at a semicolon, or where one operand follows another. */
  private void callOrAssignment() {
    boolean afterOperand = false;
    while (!tokens.at(";") && tokens.peek().kind() != Tokens.Kind.END) {
      if (tokens.at("(")) {
        brackets();
        afterOperand = true;
      } else if (tokens.peek().kind() == Tokens.Kind.SYMBOL) {
        String symbol = tokens.take().text();
        afterOperand = symbol.matches("[]}]") || (symbol.matches("[-+]") && tokens.accept(symbol));
      } else if (afterOperand) {
        return;
      } else {
        tokens.take();
        afterOperand = true;
      }
    }
  }

  private void brackets() {
    tokens.expect("(");
    for (int open = 1; open > 0; tokens.take()) {
      if (tokens.at(";") || tokens.peek().kind() == Tokens.Kind.END) {
        throw tokens.unexpected("')'");
      }
      open += tokens.at("(") ? 1 : tokens.at(")") ? -1 : 0;
    }
  }
}
