package equistim;

import equistim.internal.bus.Transfer;
import equistim.internal.circuit.Layout;
import equistim.internal.circuit.Stimulus;
import equistim.internal.text.Text;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One drawn trace, with the inputs that lead along it. Immutable. */
public final class Trace {
  private final Stimulus stimulus;
  private final Map<String, Layout.Column> columns;
  private final Supplier<List<Transfer>> transfers;

  Trace(Stimulus stimulus, Map<String, Layout.Column> columns, Supplier<List<Transfer>> transfers) {
    this.transfers = transfers;
    this.stimulus = stimulus;
    this.columns = columns;
  }

  /** Its number among the traces of its seed. */
  public long number() {
    return stimulus.number();
  }

  /** Its clock edges. It has values for each cycle from 0 to this one. */
  public int cycles() {
    return stimulus.waveform().cycles() - 1;
  }

  /** The unsigned value that an input, a register or an output has in a cycle. */
  public BigInteger value(String signal, int cycle) {
    Layout.Column column = column(signal, cycle);
    return stimulus.waveform().before().values().value(cycle, column.offset(), column.width());
  }

  /** Whether no bit of that value depends on an x, or on a register that nothing has defined. */
  public boolean isKnown(String signal, int cycle) {
    Layout.Column column = column(signal, cycle);
    return IntStream.range(0, column.width())
        .allMatch(bit -> stimulus.waveform().before().isKnown(cycle, column.offset() + bit));
  }

  /** The transfers on all its buses, in the order in which they start. */
  public List<Transaction> transactions() {
    return transfers.get().stream().map(Transaction::new).toList();
  }

  private Layout.Column column(String signal, int cycle) {
    Objects.checkIndex(cycle, cycles() + 1);
    Layout.Column column = columns.get(signal);
    if (column == null) {
      throw new IllegalArgumentException(
          "no input, register or output named "
              + Text.quote(signal)
              + Text.didYouMean(signal, columns.keySet()));
    }
    return column;
  }
}
