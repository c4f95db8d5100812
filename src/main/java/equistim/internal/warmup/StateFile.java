package equistim.internal.warmup;

import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.error.NoTraceException;
import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Name;
import equistim.internal.circuit.Register;
import equistim.internal.circuit.Start;
import equistim.internal.constrain.Constrained;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The present state of a running simulation, as the generated hand-over code writes it. After the
 * header {@code equistim-state 1 WIDTH}, each line is {@code edge} or {@code now} and a row of the
 * vector file in binary. The {@code edge} rows are what the latest edges saw, which brings the
 * monitors up to date; the state is the one after them, and {@code now} shows it if it has come
 * yet.
 */
public final class StateFile {
  private StateFile() {}

  public static Opening open(Path path, Constrained constrained, Budget budget) {
    Circuit circuit = constrained.circuit();
    Replay.requireOneClock(circuit, "--state");
    Layout layout = Layout.of(circuit);
    int width = layout.literals().length;
    TextFile.Lines lines = TextFile.read(path).lines();
    if (!TextFile.words(Objects.requireNonNullElse(lines.next(), ""))
        .equals(List.of("equistim-state", "1", Integer.toString(width)))) {
      throw new BadInputException(
          path
              + ":1: expected 'equistim-state 1 "
              + width
              + "'; has the design changed since the hand-over code was generated?");
    }
    Replay replay = new Replay(constrained, Replay.From.ANYWHERE, new int[0], path.toString());
    replay.spellTimes(line -> "line " + line);
    Map<Name, int[]> numbers = circuit.registerNumbers();
    Observation seen = new Observation(circuit);
    List<Register> first = new ArrayList<>();
    List<BitRows> edges = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      budget.check();
      List<String> words = TextFile.words(line);
      if (words.isEmpty()) {
        continue;
      }
      String bits = String.join("", words.subList(1, words.size()));
      if (!words.get(0).matches("edge|now")
          || bits.length() < width
          || !bits.matches("[01xzXZ]*")) {
        throw new BadInputException(
            path
                + ":"
                + lines.number()
                + ": expected 'edge' or 'now', and "
                + width
                + " binary digits");
      }
      IntUnaryOperator value = column -> Observation.of(bits.charAt(bits.length() - 1 - column));
      IntStream.range(0, seen.ports.length)
          .forEach(i -> seen.ports[i] = (byte) value.applyAsInt(i));
      for (Layout.Column column : layout.registers()) {
        int[] registers = requireNonNull(numbers.get(column.word().name()));
        IntStream.range(0, registers.length)
            .filter(bit -> registers[bit] >= 0 && circuit.isAddressable(column.word().name()))
            .forEach(
                bit ->
                    seen.registers[registers[bit]] =
                        (byte) value.applyAsInt(column.offset() + bit));
      }
      seen.time = lines.number();
      replay.observe(seen);
      if (words.get(0).equals("edge")) {
        if (edges.isEmpty()) {
          first.addAll(registers(circuit, seen));
        }
        edges.add(ports(seen));
        replay.tick();
      }
    }
    if (seen.time == 0) {
      throw new BadInputException(path + ": there is no state in this file; is it cut off?");
    }
    if (seen.inReset()) {
      throw new NoTraceException("no legal trace exists: the design is in reset");
    }
    Opening opening = replay.finish();
    return new Opening(
        opening.prefix(),
        opening.registers(),
        opening.deposits(),
        new Prefix(circuit, first, edges, false));
  }

  private static List<Register> registers(Circuit circuit, Observation seen) {
    return IntStream.range(0, seen.registers.length)
        .mapToObj(
            r ->
                circuit
                    .registers()
                    .get(r)
                    .startingAt(
                        seen.registers[r] == Observation.UNKNOWN
                            ? Start.UNKNOWN
                            : Start.of(seen.registers[r] == Observation.ONE)))
        .toList();
  }

  private static BitRows ports(Observation seen) {
    BitRows row = new BitRows(1, seen.ports.length);
    IntStream.range(0, seen.ports.length)
        .forEach(i -> row.set(0, i, seen.ports[i] == Observation.ONE));
    return row;
  }
}
