package equistim.internal.circuit;

import com.carrotsearch.hppc.IntIntHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where each word lies in a row of a {@link Waveform}: inputs, resets, registers, outputs.
 *
 * @param wires observed words that are neither inputs nor registers; a recording may hold them
 *     after the row
 */
public record Layout(
    List<Column> inputs,
    List<Column> resets,
    List<Column> registers,
    List<Column> outputs,
    List<Column> wires) {
  /** A word whose least significant bit is at {@code offset}. */
  public record Column(Word word, int offset) {
    public int width() {
      return word.width();
    }
  }

  public static Layout of(Circuit circuit) {
    return of(circuit, List.of());
  }

  public static Layout of(Circuit circuit, List<Word> wires) {
    Signals signals = circuit.signals();
    List<Column> all = new ArrayList<>();
    return new Layout(
        place(signals.inputs(), all),
        place(circuit.resets().stream().map(Rtl.Reset::port).toList(), all),
        place(signals.registers(), all),
        place(signals.outputs(), all),
        place(wires, all));
  }

  public List<Column> all() {
    return Stream.of(inputs, resets, registers, outputs).flatMap(List::stream).toList();
  }

  /** The row, and the wires after it. */
  public List<Column> recorded() {
    return Stream.concat(all().stream(), wires.stream()).toList();
  }

  public int[] recordedLiterals() {
    return Word.bitsOf(recorded().stream().map(Column::word).toList());
  }

  /** The literal of each bit of a row. */
  public int[] literals() {
    return Word.bitsOf(all().stream().map(Column::word).toList());
  }

  /** For each of the literals, a bit of the row that holds it, or -1. */
  public int[] columnsOf(int[] wanted) {
    IntIntHashMap columns = new IntIntHashMap();
    int[] literals = literals();
    for (int column = 0; column < literals.length; column++) {
      columns.putIfAbsent(literals[column], column);
    }
    return Arrays.stream(wanted).map(literal -> columns.getOrDefault(literal, -1)).toArray();
  }

  private static List<Column> place(List<Word> words, List<Column> placed) {
    int first = placed.size();
    for (Word word : words) {
      Column last = placed.isEmpty() ? null : placed.get(placed.size() - 1);
      placed.add(new Column(word, last == null ? 0 : last.offset + last.width()));
    }
    return List.copyOf(placed.subList(first, placed.size()));
  }
}
