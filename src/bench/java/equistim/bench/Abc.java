package equistim.bench;

import equistim.Insides;
import equistim.cli.Jobs;
import equistim.error.CancelledException;
import equistim.error.EquistimException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Problem;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Threads;
import equistim.internal.warmup.Opening;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has ABC's {@code bmc3} look for one run to each corner, in the gates that equistim searches. */
final class Abc {
  private static final Pattern FOUND =
      Pattern.compile("asserted in frame (\\d+)\\.\\s+Time =\\s*([\\d.]+) sec");
  private static final Pattern NOT_FOUND = Pattern.compile("No output asserted in (\\d+) frames");
  private static final int GRACE_SECONDS = 20;

  private Abc() {}

  static void measure(List<Block> blocks, String program, double limit) throws IOException {
    System.out.println("| design | `bmc3` |\n| --- | --- |");
    for (Block block : blocks) {
      Path folder = Files.createTempDirectory("equistim-bench");
      try {
        Files.writeString(folder.resolve("problem.blif"), blif(problem(block)));
        System.out.println("| " + block.name() + " | " + run(program, block, limit, folder) + " |");
      } catch (EquistimException e) {
        System.out.println("| " + block.name() + " | cannot be read |");
      } finally {
        Io.deleteTree(folder);
      }
    }
  }

  private static Problem problem(Block block) {
    Budget budget = Budget.unlimited();
    return Threads.call(
        budget,
        () -> {
          Constrained constrained =
              Constrained.of(
                  block.circuit(),
                  Insides.question(Jobs.scenario(block.job(1))).constraints(),
                  null);
          return constrained.problem(
              List.copyOf(Opening.afterReset(constrained, budget).registers()),
              constrained.items(),
              block.cycles());
        });
  }

  private static String run(String program, Block block, double limit, Path folder)
      throws IOException {
    String script =
        "read_blif problem.blif; undc; strash; zero; scleanup; bmc3 -F "
            + (block.cycles() + 1)
            + " -T "
            + Math.round(limit);
    Path out = folder.resolve("out");
    Process process =
        new ProcessBuilder(program, "-c", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(out.toFile())
            .start();
    try {
      if (!process.waitFor(Math.round(limit) + GRACE_SECONDS, TimeUnit.SECONDS)) {
        return "none";
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException();
    } finally {
      process.destroyForcibly();
    }
    String text = Files.readString(out);
    Matcher found = FOUND.matcher(text);
    Matcher notFound = NOT_FOUND.matcher(text);
    if (found.find()) {
      return found.group(2) + " s, cycle " + found.group(1);
    }
    return notFound.find() ? "none in " + notFound.group(1) + " cycles" : "no answer";
  }

  /** A circuit whose one output says that the target holds, and the assumption always has. */
  private static String blif(Problem problem) {
    AigBuilder builder = new AigBuilder("the benchmark", problem.aig());
    int broken = builder.leaf();
    int begun = builder.leaf();
    int legal =
        builder.all(Aig.not(broken), problem.assumption(), builder.or(begun, problem.initial()));
    int hit = builder.and(legal, problem.target());
    List<Register> registers = new ArrayList<>(problem.registers());
    registers.add(new Register(broken, Aig.not(legal), Start.ZERO));
    registers.add(new Register(begun, Aig.TRUE, Start.ZERO));
    Aig aig = builder.build();

    StringBuilder text = new StringBuilder(".model problem\n.outputs hit\n");
    BitSet driven = new BitSet();
    Arrays.stream(problem.inputs())
        .forEach(
            input -> {
              text.append(".inputs n").append(Aig.node(input)).append('\n');
              driven.set(Aig.node(input));
            });
    for (Register register : registers) {
      int node = Aig.node(register.literal());
      int start = register.start() == Start.FREE ? 2 : register.start() == Start.ONE ? 1 : 0;
      text.append(".latch d" + node + " n" + node + " " + start + "\n");
      driven.set(node);
      table(text, "d" + node, register.next());
    }
    table(text, "hit", hit);
    for (int node = 0; node < aig.size(); node++) {
      if (aig.isGate(node)) {
        table(text, "n" + node, aig.left(node), aig.right(node));
      } else if (!driven.get(node)) {
        text.append(".names n").append(node).append('\n');
      }
    }
    return text.append(".end\n").toString();
  }

  /** Defines a net as a conjunction. */
  private static void table(StringBuilder text, String net, int... literals) {
    text.append(".names");
    Arrays.stream(literals).forEach(literal -> text.append(" n").append(Aig.node(literal)));
    text.append(' ').append(net).append('\n');
    Arrays.stream(literals).forEach(literal -> text.append(Aig.inverted(literal) ? '0' : '1'));
    text.append(" 1\n");
  }
}
