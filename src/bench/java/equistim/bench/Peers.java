package equistim.bench;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.files.Io;
import equistim.internal.flow.Invocation;
import equistim.internal.limits.Budget;
import equistim.internal.read.Netlists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs UniGen and WAPS on circuits that are unrolled to CNF and projected on their registers, and
 * equistim on the same job. Each peer is taken at the longest length that it finishes.
 */
final class Peers {
  private static final int[] LENGTHS = {2, 4, 8, 16, 32, 64, 128, 256};

  private Peers() {}

  static void compare(List<Suite.Entry> entries, double limit) throws IOException {
    Path root = Path.of(Invocation.self().get(0)).toRealPath().resolve("../..").normalize();
    Path folder = Files.createTempDirectory("equistim-bench");
    Path cnf = folder.resolve("unrolled.cnf");
    System.out.println(
        "| circuit | peer | cycles | peer s | equistim s | ratio |\n"
            + "| --- | --- | ---: | ---: | ---: | ---: |");
    Map<String, List<Double>> ratios = new TreeMap<>();
    for (Suite.Entry entry : entries) {
      for (String peer : List.of("unigen", "waps")) {
        String row = null;
        double ratio = 0;
        for (int cycles : LENGTHS) {
          Files.writeString(cnf, unroll(entry.file(), cycles));
          Measurement theirs =
              Measurement.ofCommand(
                  List.of(
                      root.resolve(".tools/peers/bin/python").toString(),
                      root.resolve("src/bench/python/peer.py").toString(),
                      peer,
                      cnf.toString(),
                      Integer.toString(Suite.TRACES)),
                  limit);
          if (!theirs.solved()) {
            row =
                row != null
                    ? row
                    : String.format(
                        "| %s | %s | %d | %s | | |", entry.name(), peer, cycles, theirs.failure());
            break;
          }
          Measurement ours =
              Measurement.of(Suite.job("sample", entry.file(), cycles, Suite.TRACES), limit);
          ratio = theirs.seconds() / ours.seconds();
          row =
              String.format(
                  Locale.ROOT,
                  "| %s | %s | %d | %.1f | %.2f | %.1f |",
                  entry.name(),
                  peer,
                  cycles,
                  theirs.seconds(),
                  ours.seconds(),
                  ratio);
        }
        System.out.println(row);
        if (ratio > 0) {
          ratios.computeIfAbsent(peer, first -> new ArrayList<>()).add(ratio);
        }
      }
    }
    Io.deleteTree(folder);
    ratios.forEach(
        (peer, list) ->
            System.out.printf(
                Locale.ROOT,
                "%nBeside %s: %.1f times faster, geometric mean of %d.%n",
                peer,
                Targets.geometricMean(list),
                list.size()));
  }

  /** DIMACS, with the registers of every cycle as the sampling set. Constants are folded away. */
  static String unroll(Path file, int cycles) {
    Circuit circuit = Netlists.read(file, Io.read(file), Budget.unlimited(), warning -> {});
    Aig aig = circuit.aig();
    int[] next = circuit.registers().stream().mapToInt(Register::next).toArray();
    int[] assumed = circuit.assumptions().stream().mapToInt(Circuit.Assumption::literal).toArray();
    BitSet cone = aig.cone(IntStream.concat(Arrays.stream(next), Arrays.stream(assumed)).toArray());
    AigBuilder builder = new AigBuilder(file.toString());
    int[] images = new int[aig.size()];
    int[] state =
        circuit.registers().stream()
            .mapToInt(
                r ->
                    r.start() == Start.FREE
                        ? builder.leaf()
                        : r.start() == Start.ONE ? Aig.TRUE : Aig.FALSE)
            .toArray();
    IntArrayList sampled = new IntArrayList();
    IntArrayList required = new IntArrayList();
    for (int cycle = 0; cycle <= cycles; cycle++) {
      sampled.add(state);
      for (int r = 0; r < state.length; r++) {
        images[Aig.node(circuit.registers().get(r).literal())] = state[r];
      }
      Arrays.stream(circuit.inputs()).forEach(input -> images[Aig.node(input)] = builder.leaf());
      builder.copy(aig, cone, images);
      Arrays.stream(assumed).forEach(literal -> required.add(Aig.image(images, literal)));
      state = Arrays.stream(next).map(literal -> Aig.image(images, literal)).toArray();
    }
    return dimacs(builder.build(), sampled.toArray(), required.toArray());
  }

  private static String dimacs(Aig aig, int[] sampled, int[] required) {
    BitSet used =
        aig.cone(
            IntStream.concat(
                    Arrays.stream(sampled),
                    IntStream.concat(Arrays.stream(required), IntStream.of(Aig.TRUE)))
                .toArray());
    int[] nodes = used.stream().toArray();
    IntUnaryOperator number =
        literal ->
            (Arrays.binarySearch(nodes, Aig.node(literal)) + 1) * (Aig.inverted(literal) ? -1 : 1);
    List<int[]> clauses = new ArrayList<>();
    IntStream.concat(IntStream.of(Aig.TRUE), Arrays.stream(required))
        .forEach(literal -> clauses.add(new int[] {literal}));
    used.stream()
        .filter(aig::isGate)
        .forEach(
            n ->
                clauses.addAll(
                    List.of(
                        new int[] {2 * n + 1, aig.left(n)},
                        new int[] {2 * n + 1, aig.right(n)},
                        new int[] {2 * n, Aig.not(aig.left(n)), Aig.not(aig.right(n))})));
    Function<IntStream, String> line =
        literals ->
            literals
                    .mapToObj(literal -> number.applyAsInt(literal) + " ")
                    .collect(Collectors.joining())
                + "0\n";
    return "p cnf "
        + nodes.length
        + " "
        + clauses.size()
        + "\nc ind "
        + line.apply(Arrays.stream(sampled).map(literal -> literal & ~1).distinct())
        + clauses.stream()
            .map(clause -> line.apply(Arrays.stream(clause)))
            .collect(Collectors.joining());
  }
}
