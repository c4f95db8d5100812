package equistim.internal.emit;

import equistim.internal.bus.Transfer;
import equistim.internal.bus.Transfers;
import equistim.internal.circuit.Stimulus;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Writes {@code transactions.csv}. */
final class TransactionEmitter implements Emitter {
  private final Transfers transfers;
  private final int column;
  private final List<String> fields;
  private final Writer file;
  private final StringBuilder text = new StringBuilder();

  /** The probes of the transfers begin at {@code column} of each stimulus. */
  TransactionEmitter(Context context, String folder, Transfers transfers, int column)
      throws IOException {
    this.transfers = transfers;
    this.column = column;
    fields = transfers.fields();
    file = context.folder.create(folder + "transactions.csv");
    text.append("trace,bus,start,end,kind");
    fields.forEach(field -> text.append(',').append(CsvEmitter.cell(field)));
    Chunks.drain(text.append('\n'), file);
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    for (Transfer transfer : transfers.of(stimulus.waveform().before(), column)) {
      text.append(stimulus.number()).append(',').append(CsvEmitter.cell(transfer.bus()));
      text.append(',').append(transfer.start());
      text.append(',').append(transfer.end() == null ? "" : transfer.end());
      text.append(',').append(CsvEmitter.cell(transfer.kind()));
      for (String field : fields) {
        Transfer.Value value = transfer.fields().get(field);
        String cell = value == null ? "" : value.spelled(10);
        text.append(',')
            .append(value == null || value.label() == null ? cell : CsvEmitter.cell(cell));
      }
      Chunks.spill(text.append('\n'), file);
    }
    Chunks.drain(text, file);
  }
}
