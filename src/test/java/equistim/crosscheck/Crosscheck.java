package equistim.crosscheck;

import equistim.cli.Cli;
import equistim.crosscheck.RandomModule.Clocks;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/**
 * Compares circuits with Verilator. A batch of random modules shares one top, so that it takes one
 * build. Its testbench must pass with every bit of every register and output compared.
 */
public final class Crosscheck {
  static final int BATCH = 40;

  private static final Pattern MODULE = Pattern.compile("(?<![A-Za-z0-9])m\\d+(?![A-Za-z0-9])");
  private static final List<Clocks> KINDS = List.of(Clocks.values());
  private static final List<Integer> SECOND_PERIODS = List.of(14, 6, 20, 10, 25);

  private final Path folder;
  private final long batch;
  private final Clocks clocks;

  /** The batch's number fixes its modules, its clocks and its inputs. */
  Crosscheck(Path folder, long batch) {
    this.folder = folder;
    this.batch = batch;
    clocks = KINDS.get((int) (batch % KINDS.size()));
  }

  /** Takes a folder, the number of modules, and the first batch. */
  public static void main(String[] arguments) {
    long first = Long.parseLong(arguments[2]);
    long batches = (Long.parseLong(arguments[1]) + BATCH - 1) / BATCH;
    int faults = 0;
    for (long batch = first; batch < first + batches; batch++) {
      List<String> found = new Crosscheck(Path.of(arguments[0]).toAbsolutePath(), batch).faults();
      found.forEach(System.out::println);
      faults += found.size();
      System.out.println("batch " + batch + ": " + found.size() + " fault(s)");
    }
    System.out.println(batches * BATCH + " modules, " + faults + " fault(s)");
    System.exit(faults == 0 ? 0 : 1);
  }

  /** A report for each module that is refused or disagrees; the others run again without it. */
  List<String> faults() {
    List<RandomModule> modules =
        new ArrayList<>(
            LongStream.range(batch * BATCH, (batch + 1) * BATCH)
                .mapToObj(seed -> new RandomModule(seed, clocks))
                .toList());
    List<String> faults = new ArrayList<>();
    while (!modules.isEmpty()) {
      Optional<String> fault = compare(modules);
      if (fault.isEmpty()) {
        break;
      }
      Matcher blamed = MODULE.matcher(fault.get());
      boolean named = blamed.find();
      faults.add((named ? folder.resolve(blamed.group() + ".sv") : folder) + ": " + fault.get());
      if (!named || !modules.removeIf(module -> module.name().equals(blamed.group()))) {
        break;
      }
    }
    return faults;
  }

  private Optional<String> compare(List<RandomModule> modules) {
    List<Path> files = new ArrayList<>();
    modules.forEach(
        module -> files.add(Tools.write(folder.resolve(module.name() + ".sv"), module.text())));
    files.add(Tools.write(folder.resolve("top.sv"), top(modules)));
    Path out = folder.resolve("out");
    int second = SECOND_PERIODS.get((int) (batch / KINDS.size() % SECOND_PERIODS.size()));
    Outcome sampled =
        Cli.run(
            "sample",
            files,
            List.of("--top", "top", "--reset", "rst=1", "--focus", "beat", "--emit", "sv"),
            clocks == Clocks.TWO
                ? List.of("--clock", "clk=10", "--clock", "clk2=" + second)
                : List.of("--clock", "clk"),
            List.of("--cycles", 50, "--traces", 8, "--seed", batch, "--out", out));
    if (sampled.status() != 0) {
      return Optional.of(sampled.err().substring(Math.max(0, sampled.err().indexOf("error"))));
    }
    Optional<String> unmodelled =
        sampled.err().lines().filter(line -> line.endsWith("it is x")).findFirst();
    if (unmodelled.isPresent()) {
      return unmodelled;
    }
    Outcome replayed =
        Tools.run(
            out,
            HdlSimulator.buildWithNewVerilator(
                out,
                "-Wno-fatal",
                "-Wno-lint",
                "-Wno-style",
                "--no-assert",
                "-fno-dfg",
                "--top-module",
                "equistim_tb",
                files,
                "tb.sv"));
    return replayed.status() == 0 && replayed.out().contains(" compared, 0 left uncompared")
        ? Optional.empty()
        : Optional.of(replayed.out() + sampled.err());
  }

  /** Only {@code beat} is sampled, which leaves all inputs to chance. */
  private String top(List<RandomModule> modules) {
    StringBuilder ports = new StringBuilder(RandomModule.INPUTS + ", output logic beat");
    StringBuilder body = new StringBuilder("  always_ff @(posedge clk) beat <= !rst && !beat;\n");
    for (RandomModule module : modules) {
      body.append("  %s %<s (.clk, .clk2, .rst, .a, .b, .c, .d".formatted(module.name()));
      for (RandomExpressions.Vector output : module.outputs()) {
        String port = module.name() + "_" + output.name();
        ports.append(",\n    output logic [%d:0] %s".formatted(output.width() - 1, port));
        body.append(", .%s_o(%s)".formatted(output.name(), port));
      }
      body.append(");\n");
    }
    return "module top(" + ports + ");\n" + body + "endmodule\n";
  }
}
