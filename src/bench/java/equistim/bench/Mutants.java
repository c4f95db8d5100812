package equistim.bench;

import equistim.error.EquistimException;
import equistim.internal.bits.BitRows;
import equistim.internal.bits.Lanes;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Cones;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Simulator;
import equistim.internal.circuit.Start;
import equistim.internal.circuit.Word;
import equistim.internal.constrain.Constrained;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.files.Cache;
import equistim.internal.limits.Budget;
import equistim.internal.numbers.Rng;
import equistim.internal.rtl.elaborate.Elaboration;
import equistim.internal.rtl.elaborate.Slang;
import equistim.internal.rtl.elaborate.Tree;
import equistim.internal.rtl.lower.Logic;
import equistim.internal.rtl.lower.Lowering;
import equistim.internal.rtl.name.Assembly;
import equistim.internal.rtl.sources.MemoryImages;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.rtl.sources.SourceFiles;
import equistim.internal.warmup.Opening;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Copies of a design, each with one of its {@link Mutations}. They are taken in an order that a
 * fixed seed shuffles. One is passed over only if it cannot be read with the same ports, or if the
 * logic behind its outputs is that of the original or of an earlier one.
 */
final class Mutants {
  static final long NEVER = Long.MAX_VALUE;
  private static final int COUNT = 200;

  /** The logic behind a circuit's outputs, from the state after its reset. */
  private record Model(
      List<Register> registers, int[] inputs, int[] outputs, Simulator simulator, long shape) {
    static Model of(Circuit circuit) {
      Constrained plain = Constrained.of(circuit, List.of(), null);
      List<Register> all = Opening.afterReset(plain, Budget.unlimited()).registers();
      int[] outputs = Word.bitsOf(circuit.signals().outputs());
      Aig aig = plain.aig();
      List<Register> cone =
          new Cones(aig, all)
              .registers(outputs).stream()
                  .mapToObj(all::get)
                  .map(r -> r.start() == Start.UNKNOWN ? r.startingAt(Start.ZERO) : r)
                  .toList();
      long[] hashes = new long[aig.size()];
      for (int node = 0, leaves = 0; node < hashes.length; node++) {
        hashes[node] =
            aig.isGate(node)
                ? Rng.mix(Aig.lanes(hashes, aig.left(node)) + Aig.lanes(hashes, aig.right(node)))
                : Rng.mix(++leaves);
      }
      long shape =
          IntStream.concat(Arrays.stream(outputs), cone.stream().mapToInt(Register::next))
              .mapToLong(literal -> Aig.lanes(hashes, literal))
              .reduce(0, (sum, hash) -> Rng.mix(sum + hash));
      return new Model(cone, circuit.inputs(), outputs, new Simulator(aig, cone, outputs), shape);
    }

    void settle(long[] lanes) {
      for (int i = 0; i < inputs.length; i++) {
        simulator.set(inputs[i], lanes[i]);
      }
      simulator.settle();
    }
  }

  private final Model original;
  private final List<Model> mutants = new ArrayList<>();

  Mutants(RtlOptions options) {
    Budget budget = Budget.unlimited();
    Tree tree =
        new Elaboration(
                new SourceFiles(options),
                () -> Slang.locate(budget, note -> {}).orElseThrow(),
                new Cache(null, warning -> {}),
                budget)
            .tree(Elaboration.View.DESIGN, options.top());
    original = lowered(tree, options);
    Mutations mutations = new Mutations(tree);
    List<Integer> order = new ArrayList<>(IntStream.range(0, mutations.size()).boxed().toList());
    Collections.shuffle(order, new Random(1));
    Set<Long> shapes = new HashSet<>(Set.of(original.shape));
    for (int i = 0; i < order.size() && mutants.size() < COUNT; i++) {
      try {
        Model mutant = lowered(mutations.apply(order.get(i)), options);
        if (mutant.inputs.length == original.inputs.length && shapes.add(mutant.shape)) {
          mutants.add(mutant);
        }
      } catch (EquistimException unreadable) {
        // No simulation is needed to find that one.
      }
    }
  }

  /**
   * For each mutant, the cycles that the runs take, one after the other, until an output differs;
   * or {@link #NEVER}. An x is 0, as in a two-state simulator.
   */
  long[] found(List<Run> runs) {
    long[] found = new long[mutants.size()];
    Arrays.fill(found, NEVER);
    Lanes lanes = new Lanes();
    for (int first = 0; first < runs.size(); first += Lanes.COUNT) {
      BitRows[] tables =
          runs.stream().skip(first).limit(Lanes.COUNT).map(Run::inputs).toArray(BitRows[]::new);
      int rows = tables[0].rows();
      long[][] inputs = new long[rows][original.inputs.length];
      long[][] values = new long[rows][];
      original.simulator.restart(original.registers);
      for (int row = 0; row < rows; row++) {
        lanes.gather(tables, row, inputs[row], 0);
        original.settle(inputs[row]);
        values[row] = IntStream.of(original.outputs).mapToLong(original.simulator::get).toArray();
        original.simulator.tick();
      }
      for (int m = 0; m < found.length; m++) {
        Model mutant = mutants.get(m);
        mutant.simulator.restart(mutant.registers);
        // Once a run differs, only those before it still matter.
        long watched = found[m] == NEVER ? Lanes.mask(tables.length) : 0;
        for (int row = 0; row < rows && watched != 0; row++) {
          mutant.settle(inputs[row]);
          long differ = differing(mutant, values[row]) & watched;
          if (differ != 0) {
            found[m] = (first + Long.numberOfTrailingZeros(differ)) * (rows - 1L) + row;
            watched = Long.lowestOneBit(differ) - 1;
          }
          mutant.simulator.tick();
        }
      }
    }
    return found;
  }

  private static long differing(Model mutant, long[] values) {
    long differ = 0;
    for (int i = 0; i < values.length; i++) {
      differ |= mutant.simulator.get(mutant.outputs[i]) ^ values[i];
    }
    return differ;
  }

  private static Model lowered(Tree tree, RtlOptions options) {
    Logic logic = new Logic("a mutant", Budget.unlimited());
    MemoryImages images = new MemoryImages(options);
    Lowering lowering = new Lowering(tree, logic, null, images, Budget.unlimited(), w -> {});
    return Model.of(new Assembly(lowering, logic, options, w -> {}).circuit(images.copies()));
  }
}
