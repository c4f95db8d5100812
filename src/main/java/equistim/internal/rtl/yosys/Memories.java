package equistim.internal.rtl.yosys;

import equistim.internal.circuit.Aig;
import equistim.internal.circuit.AigBuilder;
import equistim.internal.circuit.BitVectors;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns memories into words of flops. Yosys's own pass would drop one that nothing reads, and let
 * an address that is out of range reach another word.
 */
final class Memories {
  /** A word of a memory, by Yosys's flat index. Its nets are constants if nothing writes it. */
  record Element(FlatModule.Memory memory, int index, int[] nets, boolean written) {}

  /** A write port, and the nets of its address and data. */
  private record Write(FlatModule.Cell cell, int[] address, int[] data) {}

  private final BitVectors vectors;
  private final AigBuilder aig;
  private final Nets nets;
  private final List<Element> elements = new ArrayList<>();
  private final List<Flop> flops = new ArrayList<>();

  Memories(AigBuilder aig, FlatModule module, Nets nets) {
    this.aig = aig;
    this.nets = nets;
    vectors = new BitVectors(aig);
    Map<String, List<FlatModule.Cell>> ports =
        module.cells().stream()
            .filter(Memories::isPort)
            .collect(Collectors.groupingBy(cell -> cell.text("MEMID").replaceFirst("^\\\\", "")));
    module
        .memories()
        .forEach(memory -> lower(memory, ports.getOrDefault(memory.name(), List.of())));
  }

  static boolean isPort(FlatModule.Cell cell) {
    return cell.type().matches("\\$mem(rd|wr|init)(_v2)?");
  }

  List<Element> elements() {
    return elements;
  }

  List<Flop> flops() {
    return flops;
  }

  private void lower(FlatModule.Memory memory, List<FlatModule.Cell> ports) {
    Limits.SIGNALS.check(
        (long) memory.size() * memory.width(), "the memory " + Text.quote(memory.name()));
    List<Write> writes = ofType(ports, "$memwr", "PORTID").stream().map(this::write).toList();
    for (FlatModule.Cell port : ports) {
      if (!port.type().startsWith("$meminit")
          && port.flag("CLK_ENABLE") != port.type().startsWith("$memwr")) {
        throw nets.error(
            port.source(),
            FlatModule.ZERO,
            "the memory "
                + Text.quote(memory.name())
                + " is written without a clock edge, which makes it a level latch");
      }
    }
    int[][] words = initial(memory, ofType(ports, "$meminit", "PRIORITY"));
    for (int w = 0; w < words.length; w++) {
      if (!writes.isEmpty()) {
        words[w] = store(memory, memory.first() + w, words[w], writes);
      }
      elements.add(new Element(memory, memory.first() + w, words[w], !writes.isEmpty()));
    }
    int[] contents = Arrays.stream(words).flatMapToInt(Arrays::stream).toArray();
    for (FlatModule.Cell read : ofType(ports, "$memrd", "ABITS")) {
      nets.driveWord(
          read,
          read.port("DATA"),
          contents,
          read.port("ADDR"),
          (bits, address) -> read(memory, bits, address));
    }
  }

  private Write write(FlatModule.Cell cell) {
    int[] enables = cell.port("EN");
    int[] data = cell.port("DATA");
    return new Write(
        cell,
        Arrays.stream(cell.port("ADDR"))
            .map(net -> whileEnabled(cell, net, Arrays.stream(enables).distinct().toArray()))
            .toArray(),
        IntStream.range(0, data.length)
            .map(bit -> whileEnabled(cell, data[bit], enables[bit]))
            .toArray());
  }

  /** A net that equals {@code net} while any of the enables is on. */
  private int whileEnabled(FlatModule.Cell cell, int net, int... enables) {
    int result = nets.fresh();
    nets.drive(
        cell,
        result,
        IntStream.concat(IntStream.of(net), Arrays.stream(enables)).toArray(),
        (builder, in) ->
            new IdleX(builder, builder.any(Arrays.stream(in).skip(1).distinct().toArray()))
                .strip(in[0]));
    return result;
  }

  /** Makes the flops of one word, and returns their nets. */
  private int[] store(FlatModule.Memory memory, int index, int[] start, List<Write> writes) {
    int[] word = IntStream.generate(nets::fresh).limit(start.length).toArray();
    int[] next = word.clone();
    for (Write write : writes) {
      int addressed = nets.fresh();
      nets.drive(
          write.cell, addressed, write.address, (builder, address) -> selects(address, index));
      for (int bit = 0; bit < word.length; bit++) {
        int[] operands = {addressed, write.cell.port("EN")[bit], write.data[bit], next[bit]};
        next[bit] = nets.fresh();
        nets.drive(
            write.cell,
            next[bit],
            operands,
            (builder, in) -> builder.mux(builder.and(in[0], in[1]), in[2], in[3]));
      }
    }
    for (int bit = 0; bit < word.length; bit++) {
      flops.add(
          new Flop(
              writes.get(0).cell,
              memory.name() + "[" + index + "]",
              bit,
              word[bit],
              next[bit],
              start[bit],
              FlatModule.ZERO));
    }
    return word;
  }

  private int[] read(FlatModule.Memory memory, int[] bits, int[] address) {
    int[] value = new int[memory.width()];
    int inRange = Aig.FALSE;
    for (int w = 0; w < memory.size(); w++) {
      int chosen = selects(address, memory.first() + w);
      inRange = aig.or(inRange, chosen);
      for (int bit = 0; bit < value.length; bit++) {
        value[bit] = aig.or(value[bit], aig.and(chosen, bits[w * value.length + bit]));
      }
    }
    boolean always =
        memory.first() <= 0
            && address.length < Integer.SIZE - 1
            && memory.first() + memory.size() >= 1 << address.length;
    return always
        ? value
        : vectors.mux(inRange, value, BitVectors.filled(Aig.UNKNOWN, value.length));
  }

  private int selects(int[] address, int index) {
    return vectors.is(address, index < 0, index);
  }

  private static int[][] initial(FlatModule.Memory memory, List<FlatModule.Cell> initialisers) {
    int[][] words =
        Stream.generate(() -> BitVectors.filled(FlatModule.UNDEFINED, memory.width()))
            .limit(memory.size())
            .toArray(int[][]::new);
    for (FlatModule.Cell cell : initialisers) {
      long first =
          BitVectors.valueOf(
                      Arrays.stream(cell.port("ADDR"))
                          .map(net -> net == FlatModule.ONE ? 1 : 0)
                          .toArray(),
                      false)
                  .orElseThrow()
                  .intValue()
              - (long) memory.first();
      int[] data = cell.port("DATA");
      int[] enables = cell.port("EN");
      for (int bit = 0; bit < data.length; bit++) {
        long w = first + bit / memory.width();
        if (w >= 0
            && w < words.length
            && FlatModule.isConstant(data[bit])
            && (enables.length == 0 || enables[bit % memory.width()] == FlatModule.ONE)) {
          words[(int) w][bit % memory.width()] = data[bit];
        }
      }
    }
    return words;
  }

  private static List<FlatModule.Cell> ofType(
      List<FlatModule.Cell> ports, String type, String order) {
    return ports.stream()
        .filter(cell -> cell.type().startsWith(type))
        .sorted(Comparator.comparingInt(cell -> cell.number(order)))
        .toList();
  }
}
