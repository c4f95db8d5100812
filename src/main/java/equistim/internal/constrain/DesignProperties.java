package equistim.internal.constrain;

import equistim.error.BadInputException;
import equistim.error.LimitException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Word;
import equistim.internal.expression.Expressions;
import equistim.internal.expression.Parser;
import equistim.internal.expression.Source;
import equistim.internal.expression.Symbols;
import equistim.internal.expression.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Compiles the design's own concurrent assertions. Each comes as a text in the language of
 * constraints, whose Boolean operands are the atoms a0, a1 and so on: literals that are built.
 */
public final class DesignProperties {
  private static final Pattern ATOM = Pattern.compile("\\ba(\\d{1,6})\\b");
  private static final String PLACE = "this property";

  private final AigBuilder aig;
  private final Monitors monitors;

  DesignProperties(AigBuilder aig, Monitors monitors) {
    this.aig = aig;
    this.monitors = monitors;
  }

  /** Why a text cannot be compiled, in one line; empty if it can. */
  public static Optional<String> problem(String text, boolean isCover) {
    AigBuilder aig = new AigBuilder(PLACE);
    int count =
        ATOM.matcher(text)
            .results()
            .mapToInt(atom -> Integer.parseInt(atom.group(1)) + 1)
            .max()
            .orElse(0);
    try {
      int[] atoms = IntStream.range(0, count).map(atom -> aig.leaf()).toArray();
      new DesignProperties(aig, new Monitors(aig))
          .compile(text, atoms, aig.leaf(), aig.leaf(), isCover);
      return Optional.empty();
    } catch (BadInputException | LimitException e) {
      return String.valueOf(e.getMessage()).lines().findFirst();
    }
  }

  /**
   * How the attempts stand; for a cover, {@code fails} says that one matches.
   *
   * @param trigger starts an attempt
   * @param disable abandons every attempt
   */
  Properties.Verdict compile(String text, int[] atoms, int trigger, int disable, boolean isCover) {
    List<Word> words =
        IntStream.range(0, atoms.length).mapToObj(i -> Word.bit("a" + i, atoms[i])).toList();
    Symbols symbols = new Symbols("in " + PLACE, words, Set.of(), Map.of());
    Properties properties =
        new Properties(
            aig, new Expressions(aig, symbols, monitors::past), monitors, Aig.not(disable));
    Syntax property = Parser.whole(Source.option(PLACE, text));
    return isCover
        ? new Properties.Verdict(properties.matches(property, trigger, true), Aig.FALSE)
        : properties.check(property, trigger);
  }
}
