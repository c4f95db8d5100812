package equistim.crosscheck;

import equistim.crosscheck.RandomExpressions.Vector;
import equistim.testing.Tools;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random module, put together from the constructs in {@code crosscheck/} of the test resources.
 * Each construct computes a value from the inputs, the registers and the values before it, and that
 * value is an output.
 *
 * <p>In a construct's text, {@code @E@} is any expression, {@code @C@} a condition, {@code @B3@} an
 * unsigned value of 3 bits, {@code @L3@} a literal of 3 bits, and {@code @P3@} one with wildcards.
 * Each is drawn afresh; {@code @e@} and {@code @c@} read only inputs and the module's first
 * registers, and {@code @F@} also the vectors {@code x} and {@code y}. {@code @T@} is the type of
 * the result {@code @R@}, {@code @N@} a name for the construct's own use, {@code @M@} the module,
 * and {@code @one|other@} a choice. What follows a line {@code ---} goes before the module.
 */
final class RandomModule {
  static final String INPUTS =
      "input logic clk, clk2, rst, input logic [7:0] a, input logic signed [4:0] b,"
          + " input logic [0:2] c, input logic signed [40:1] d";

  private static final Pattern HOLE =
      Pattern.compile("@([A-Za-z]\\d*|(?!\\()[^@\\n|]*\\|[^@\\n]*)@");

  private static final List<String> PLAIN = constructs("plain.txt");
  private static final List<String> CLOCKING = constructs("clocking.txt");
  private static final List<String> SECOND_CLOCK = constructs("second_clock.txt");
  private static final String REGISTER =
      "always_ff @(posedge clk@ or posedge rst|@) if (rst) @R@ <= @L8@; else if (@C@) @R@ <= @E@;";

  /** Which clocking the constructs may use. Each kind includes those before it. */
  enum Clocks {
    ONE_EDGE,
    DERIVED,
    TWO
  }

  private final String name;
  private final Random random;
  private final RandomExpressions early;
  private final RandomExpressions all;
  private final List<Vector> outputs = new ArrayList<>();
  private final StringBuilder before = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  RandomModule(long seed, Clocks clocks) {
    name = "m" + seed;
    // Neighbouring seeds give Random the same first numbers.
    random = new Random(new SplittableRandom(seed).nextLong());
    early =
        new RandomExpressions(
            random,
            List.of(
                new Vector("a", 7, 0),
                new Vector("b", 4, 0),
                new Vector("c", 0, 2),
                new Vector("d", 40, 1)));
    List<Vector> registers = List.of(vector("r0"), vector("r1"));
    for (Vector register : registers) {
      body.append("  ").append(type(register)).append(' ').append(register.name()).append(";\n");
      early.add(register);
    }
    all = early.with();
    for (int n = 0; n < 4; n++) {
      List<String> kinds =
          n > 0 || clocks == Clocks.ONE_EDGE
              ? PLAIN
              : clocks == Clocks.TWO && random.nextBoolean() ? SECOND_CLOCK : CLOCKING;
      add(kinds.get(random.nextInt(kinds.size())), n);
    }
    for (Vector register : registers) {
      body.append(fill(REGISTER, Map.of("R", register.name())).indent(2));
    }
  }

  String name() {
    return name;
  }

  List<Vector> outputs() {
    return outputs;
  }

  String text() {
    return before
        + "module "
        + name
        + "("
        + INPUTS
        + outputs.stream()
            .map(
                output -> ", output logic [" + (output.width() - 1) + ":0] " + output.name() + "_o")
            .collect(Collectors.joining())
        + ");\n"
        + body
        + "endmodule\n";
  }

  /** Empty lines part the constructs of a file. */
  private static List<String> constructs(String file) {
    return Stream.of(Tools.read(Tools.RESOURCES.resolve("crosscheck").resolve(file)).split("\n\n"))
        .map(construct -> construct.strip() + "\n")
        .toList();
  }

  private void add(String construct, int number) {
    Vector result = vector("v" + number);
    Map<String, String> fixed =
        Map.of("R", result.name(), "T", type(result), "N", name + "_" + number, "M", name);
    String[] parts = fill(construct, fixed).split("---\n", -1);
    body.append((fill("@T@ @R@;\nassign @R@_o = @R@;\n", fixed) + parts[0]).indent(2));
    before.append(parts.length > 1 ? parts[1] : "");
    outputs.add(result);
    all.add(result);
  }

  private String fill(String text, Map<String, String> fixed) {
    return HOLE.matcher(text)
        .replaceAll(hole -> Matcher.quoteReplacement(value(hole.group(1), fixed)));
  }

  private String value(String hole, Map<String, String> fixed) {
    if (hole.contains("|")) {
      return all.pick(hole.split("\\|", -1));
    }
    int width = hole.length() > 1 ? Integer.parseInt(hole.substring(1)) : 0;
    Vector[] arguments = {new Vector("x", 5, 0), new Vector("y", 3, 0)};
    return switch (hole.charAt(0)) {
      case 'E' -> all.any();
      case 'e' -> early.any();
      case 'F' -> new RandomExpressions(random, List.of(arguments)).any();
      case 'C' -> all.condition();
      case 'c' -> early.condition();
      case 'B' -> all.bits(width);
      case 'L' -> all.literal(width);
      case 'P' -> all.pattern(width);
      default -> fixed.get(hole);
    };
  }

  private Vector vector(String id) {
    int width = random.nextInt(8) == 0 ? 31 + random.nextInt(40) : 1 + random.nextInt(12);
    int low = random.nextInt(4) == 0 ? random.nextInt(5) : 0;
    return random.nextInt(5) == 0
        ? new Vector(id, low, low + width - 1)
        : new Vector(id, low + width - 1, low);
  }

  private String type(Vector vector) {
    return (random.nextInt(3) == 0 ? "logic signed [" : "logic [")
        + vector.left()
        + ":"
        + vector.right()
        + "]";
  }
}
