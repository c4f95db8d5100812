package equistim.internal.constrain;

import equistim.error.BadInputException;
import equistim.internal.circuit.Clock;
import equistim.internal.expression.Parser;
import equistim.internal.expression.Source;
import equistim.internal.expression.Syntax;
import equistim.internal.expression.Tokens;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** Reads constraints from an option or from a file. */
public final class ConstraintReader {
  private final Tokens tokens;

  private ConstraintReader(Source source) {
    tokens = new Tokens(source);
  }

  public static Constraint option(Constraint.Kind kind, String text) {
    ConstraintReader reader = new ConstraintReader(Source.option("--" + kind.label(), text));
    Constraint constraint =
        reader.body(kind, () -> "--" + kind.label() + " '" + Text.printable(text) + "'", false);
    reader.tokens.accept(";");
    if (reader.tokens.peek().kind() != Tokens.Kind.END) {
      throw reader.tokens.unexpected("an operator");
    }
    return constraint;
  }

  public static List<Constraint> file(TextFile file) {
    for (TextFile.Lines lines = file.lines(); lines.next() != null; ) {
      // Reading a line checks its length.
    }
    ConstraintReader reader = new ConstraintReader(new Source(file.name(), file.text(), true));
    List<Constraint> constraints = new ArrayList<>();
    while (reader.tokens.peek().kind() != Tokens.Kind.END) {
      if (!reader.tokens.accept(";")) {
        Limits.CONSTRAINTS.check(constraints.size() + 1L, file.name());
        constraints.add(reader.statement());
      }
    }
    if (constraints.isEmpty()) {
      throw new BadInputException(file.name() + ": there is no constraint in this file");
    }
    return constraints;
  }

  /** {@code [label:] keyword body ;}. The semicolon is required: it shows that a file is whole. */
  private Constraint statement() {
    Tokens.Token first = tokens.take();
    boolean labelled = tokens.accept(":");
    Tokens.Token keyword = labelled ? tokens.take() : first;
    List<String> labels =
        Arrays.stream(Constraint.Kind.values()).map(Constraint.Kind::label).toList();
    String word = keyword.text().toLowerCase(Locale.ROOT);
    if (!labels.contains(word)) {
      throw keyword
          .span()
          .error(
              "expected one of " + String.join(", ", labels),
              Text.didYouMean(keyword.text(), labels));
    }
    boolean wrapped = acceptKeyword("property") || acceptKeyword("sequence");
    Supplier<String> description =
        () ->
            Text.printable(first.span().through(tokens.last()).text().replaceAll("\\s+", " "))
                + " ("
                + first.span().place()
                + ")";
    Constraint constraint =
        body(Constraint.Kind.valueOf(word.toUpperCase(Locale.ROOT)), description, wrapped);
    tokens.expect(";");
    return constraint;
  }

  private Constraint body(Constraint.Kind kind, Supplier<String> description, boolean wrapped) {
    if (wrapped) {
      tokens.expect("(");
    }
    Constraint.Edge clock = tokens.accept("@") ? edge() : null;
    Syntax disable = null;
    if (acceptKeyword("disable")) {
      if (!acceptKeyword("iff")) {
        throw tokens.unexpected("'iff'");
      }
      tokens.expect("(");
      disable = new Parser(tokens).property();
      tokens.expect(")");
    }
    Syntax body = new Parser(tokens).property();
    if (wrapped) {
      tokens.expect(")");
    }
    double factor = kind == Constraint.Kind.WEIGHT ? factor() : 1;
    return new Constraint(kind, description.get(), body, clock, disable, factor);
  }

  private Constraint.Edge edge() {
    Source.Span start = tokens.last();
    tokens.expect("(");
    boolean rising = acceptKeyword("posedge");
    if (!rising && !acceptKeyword("negedge")) {
      throw tokens.unexpected("'posedge' or 'negedge'");
    }
    String name = tokens.take().text();
    tokens.expect(")");
    return new Constraint.Edge(new Clock(name, rising), start.through(tokens.last()));
  }

  private double factor() {
    tokens.expect(":=");
    Source.Span start = tokens.peek().span();
    double numerator = number();
    double denominator = tokens.accept("/") ? number() : 1;
    double factor = numerator / denominator;
    if (!Double.isFinite(factor) || (numerator != 0 && factor < Double.MIN_NORMAL)) {
      throw start
          .through(tokens.last())
          .error("this weight is too large or too small for a double");
    }
    return factor;
  }

  private double number() {
    String text = tokens.peek().text().replace("_", "");
    if (tokens.peek().kind() != Tokens.Kind.REAL
        && !(tokens.peek().kind() == Tokens.Kind.NUMBER && text.matches("\\d+"))) {
      throw tokens.unexpected("a weight such as 3, 0.25 or 1/8");
    }
    tokens.take();
    double value = Double.parseDouble(text);
    return value == 0 && text.matches("[0.]*[1-9].*") ? Double.NaN : value;
  }

  private boolean acceptKeyword(String keyword) {
    return tokens.peek().text().equalsIgnoreCase(keyword) && tokens.accept(tokens.peek().text());
  }
}
