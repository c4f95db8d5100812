package equistim.internal.emit;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Word;
import equistim.internal.limits.Effort;
import equistim.internal.sat.GateSolver;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The fields of a user's item, as {@code --uvm-map} names them: {@code FIELD[:TYPE]}, or none. */
final class Fields {
  private static final String ID = "[A-Za-z_]\\w*";
  private static final String PATH = ID + "(?:\\." + ID + "|\\[\\d+(?::\\d+)?]){0,16}";
  private static final Pattern TYPE =
      Pattern.compile(ID + "(::" + ID + ")?(\\s*#\\([\\w\\s,:.()#']*\\))?");
  private static final Pattern FIELD =
      Pattern.compile("(" + PATH + ")(?::(" + ID + "(?:::" + ID + ")?))?");
  private static final int CONFLICTS = 10_000;

  private Fields() {}

  static boolean isValid(String text) {
    return text.isEmpty() || FIELD.matcher(text).matches();
  }

  static boolean isPath(String text) {
    return text.matches(PATH);
  }

  static boolean isType(String text) {
    return TYPE.matcher(text).matches();
  }

  static void requireType(String option, String text) {
    if (!isType(text)) {
      throw new BadInputException(option + " takes a SystemVerilog name, not " + Text.quote(text));
    }
  }

  static String name(String text) {
    return part(text, 1);
  }

  static String cast(String text) {
    return part(text, 2);
  }

  /**
   * Refuses inputs that the bench is not told of, unless the assumptions fix them once the state
   * and the other inputs are given. Otherwise the bench would have to guess what was drawn.
   */
  static void requireFixed(Context context, List<Word> untold, String advice) {
    if (untold.isEmpty()) {
      return;
    }
    Problem problem = context.task.problem();
    Aig aig = problem.aig();
    AigBuilder both = new AigBuilder("the constraints", aig);
    int[] images = IntStream.range(0, aig.size()).map(node -> 2 * node).toArray();
    Arrays.stream(Word.bitsOf(untold)).forEach(bit -> images[Aig.node(bit)] = both.leaf());
    both.copy(aig, aig.cone(problem.assumption()), images);
    int legal = both.and(problem.assumption(), Aig.image(images, problem.assumption()));
    List<String> open = new ArrayList<>();
    for (Word word : untold) {
      int[] differences =
          Arrays.stream(word.bits()).map(bit -> both.xor(bit, Aig.image(images, bit))).toArray();
      int differs = both.and(legal, both.any(differences));
      if (differs != Aig.FALSE) {
        GateSolver solver =
            GateSolver.over(both.build(), new int[] {differs}, Effort.unlimited(), context.budget);
        solver.assume(differs);
        if (solver.solve(CONFLICTS) == GateSolver.Answer.SATISFIABLE) {
          open.add(word.name().toString());
        }
      }
    }
    if (!open.isEmpty()) {
      throw new BadInputException(
          "--uvm-map leaves out "
              + Text.some(open, 8)
              + ", which the constraints do not fix, so no trace could be played"
              + advice
              + "\n  if your bench holds an input at a value, say so, as in --assume "
              + Text.shell(Text.printable(open.get(0)) + " == 0"));
    }
  }

  private static String part(String text, int group) {
    Matcher field = FIELD.matcher(text);
    return field.matches() ? Objects.requireNonNullElse(field.group(group), "") : "";
  }
}
