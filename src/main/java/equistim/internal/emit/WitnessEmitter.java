package equistim.internal.emit;

import equistim.internal.bits.BitRows;
import equistim.internal.circuit.Stimulus;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes an AIGER witness for each trace, with latches and inputs in the order of the file. */
final class WitnessEmitter implements Emitter {
  private final Context context;
  private final int[] inputs;
  private final int[] latches;
  private final int[] properties;

  WitnessEmitter(Context context) {
    this.context = context;
    inputs = context.layout.columnsOf(context.circuit.inputs());
    latches = context.layout.columnsOf(context.circuit.visible());
    properties = context.layout.columnsOf(context.circuit.properties());
  }

  @Override
  public void trace(Stimulus stimulus) throws IOException {
    BitRows values = stimulus.waveform().before().values();
    List<Integer> reached =
        IntStream.range(0, properties.length)
            .filter(
                p ->
                    IntStream.range(0, values.rows())
                        .anyMatch(row -> values.get(row, properties[p])))
            .boxed()
            .toList();
    context.write(
        "trace_" + stimulus.number() + ".aiw",
        "trace.aiw.ftl",
        Map.of(
            "trace", context.trace(stimulus),
            "properties", reached,
            "latches",
                bits(blocks(stimulus).findFirst().orElseThrow(), 0, latches, new StringBuilder())
                    .toString(),
            "vectors",
                Templates.directive(
                    out -> {
                      for (Iterator<BitRows> blocks = blocks(stimulus).iterator();
                          blocks.hasNext(); ) {
                        vectors(blocks.next(), out);
                      }
                    })));
  }

  /**
   * A witness of a netlist starts at power-up, so it has the warm-up first. It has no reset port.
   */
  private Stream<BitRows> blocks(Stimulus stimulus) {

    return Stream.concat(
            context.circuit.rtl() == null ? context.prefix(false) : Stream.empty(),
            Stream.of(stimulus.waveform()))
        .map(block -> block.before().values());
  }

  private void vectors(BitRows values, Writer out) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < values.rows(); row++) {
      Chunks.spill(bits(values, row, inputs, text).append('\n'), out);
    }
    Chunks.drain(text, out);
  }

  private static StringBuilder bits(BitRows values, int row, int[] columns, StringBuilder text) {
    for (int column : columns) {
      text.append(column < 0 ? 'x' : values.get(row, column) ? '1' : '0');
    }
    return text;
  }
}
