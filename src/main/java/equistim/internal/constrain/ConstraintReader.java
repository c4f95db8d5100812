package equistim.internal.constrain;

import equistim.error.BadInputException;
import equistim.internal.expression.Declarations;
import equistim.internal.expression.Parser;
import equistim.internal.expression.Source;
import equistim.internal.expression.Syntax;
import equistim.internal.expression.Tokens;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads constraints from an option or from a file. */
public final class ConstraintReader {
  private final Tokens tokens;
  private final Declarations declarations = new Declarations();
  private List<Syntax.Edge> defaultClock = List.of();
  private @Nullable Syntax defaultDisable;
  private final Set<String> defaultsSeen = new HashSet<>();

  private ConstraintReader(Source source) {
    tokens = new Tokens(source);
  }

  public static Constraint option(Constraint.Kind kind, String text) {
    ConstraintReader reader = new ConstraintReader(Source.option("--" + kind.label(), text));
    return reader.twice(
        () -> reader.alone(kind, "--" + kind.label() + " '" + Text.printable(text) + "'"));
  }

  public static List<Constraint> file(TextFile file) {
    for (TextFile.Lines lines = file.lines(); lines.next() != null; ) {
      // Reading a line checks its length.
    }
    ConstraintReader reader = new ConstraintReader(new Source(file.name(), file.text(), true));
    List<Constraint> constraints = reader.twice(() -> reader.statements(file.name()));
    if (constraints.isEmpty()) {
      throw new BadInputException(file.name() + ": there is no constraint in this file");
    }
    return constraints;
  }

  /** The first reading finds the declarations and defaults, which hold wherever they stand. */
  private <T> T twice(Supplier<T> reading) {
    Tokens.Mark start = tokens.mark();
    T unused = reading.get();
    declarations.complete();
    defaultsSeen.clear();
    tokens.reset(start);
    return reading.get();
  }

  private Constraint alone(Constraint.Kind kind, String description) {
    while (declarations.accept(tokens)) {
      tokens.accept(";");
    }
    Constraint constraint = body(kind, null, () -> description, false);
    tokens.accept(";");
    if (tokens.peek().kind() != Tokens.Kind.END) {
      throw tokens.unexpected("an operator");
    }
    return constraint;
  }

  private List<Constraint> statements(String file) {
    List<Constraint> constraints = new ArrayList<>();
    while (tokens.peek().kind() != Tokens.Kind.END) {
      if (!tokens.accept(";") && (tokens.peekSecond().text().equals(":") || !declaration())) {
        Limits.CONSTRAINTS.check(constraints.size() + 1L, file);
        constraints.add(statement());
      }
    }
    return constraints;
  }

  private boolean declaration() {
    boolean isDefault = tokens.accept("default");
    if (isDefault && !defaultsSeen.add(tokens.peek().text())) {
      throw tokens.peek().span().error("a file has only one such default");
    }
    if (tokens.accept("clocking")) {
      List<Syntax.Edge> clock = clocking();
      defaultClock = isDefault ? clock : defaultClock;
    } else if (isDefault) {
      if (!tokens.accept("disable")) {
        throw tokens.unexpected("'clocking' or 'disable iff'");
      }
      if (!tokens.accept("iff")) {
        throw tokens.unexpected("'iff'");
      }
      defaultDisable = new Parser(tokens, declarations).property();
      tokens.expect(";");
    } else {
      return declarations.accept(tokens);
    }
    return true;
  }

  /** A block that names a clock, or a reference to one. */
  private List<Syntax.Edge> clocking() {
    Tokens.Token name = tokens.at("@") ? null : tokens.takeName();
    if (name != null && tokens.accept(";")) {
      return Stream.ofNullable(declarations.clocking(name)).toList();
    }
    tokens.expect("@");
    Parser parser = new Parser(tokens, declarations);
    parser.clockingEvent();
    tokens.expect(";");
    tokens.expectEnd("endclocking");
    if (name != null) {
      parser.clocks().forEach(edge -> declarations.addClocking(name.text(), edge));
    }
    return parser.clocks();
  }

  /** {@code [label:] keyword body ;}. The semicolon is required: it shows that a file is whole. */
  private Constraint statement() {
    Tokens.Token first = tokens.take();
    boolean labelled = tokens.accept(":");
    Tokens.Token keyword = labelled ? tokens.take() : first;
    Constraint.Kind kind = Constraint.Kind.of(keyword.text());
    if (kind == null) {
      List<String> labels =
          Arrays.stream(Constraint.Kind.values()).map(Constraint.Kind::label).toList();
      throw keyword
          .span()
          .error(
              "expected one of " + String.join(", ", labels),
              Text.didYouMean(keyword.text(), labels));
    }
    boolean wrapped = tokens.acceptKeyword("property") || tokens.acceptKeyword("sequence");
    Supplier<String> description =
        () ->
            Text.printable(first.span().through(tokens.last()).text().replaceAll("\\s+", " "))
                + " ("
                + first.span().place()
                + ")";
    Constraint constraint = body(kind, labelled ? first.text() : null, description, wrapped);
    if (wrapped || tokens.at("else")) {
      new ActionBlocks(tokens).skip();
    } else {
      tokens.expect(";");
    }
    return constraint;
  }

  private Constraint body(
      Constraint.Kind kind, @Nullable String label, Supplier<String> description, boolean wrapped) {
    if (wrapped) {
      tokens.expect("(");
    }
    Parser parser = new Parser(tokens, declarations);
    Syntax body = parser.property();
    Syntax disable = kind.isTemporal() ? defaultDisable : null;
    if (body instanceof Syntax.Disabled disabled) {
      disable = disabled.condition();
      body = disabled.operand();
    }
    if (wrapped) {
      tokens.expect(")");
    }
    double factor = kind == Constraint.Kind.WEIGHT ? factor() : 1;
    List<Syntax.Edge> clocks = parser.clocks().isEmpty() ? defaultClock : parser.clocks();
    return new Constraint(kind, label, description.get(), body, clocks, disable, factor);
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
}
