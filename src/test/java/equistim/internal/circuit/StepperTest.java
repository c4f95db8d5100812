package equistim.internal.circuit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.testing.RtlFile;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arrays must simulate just as their gates do. */
class StepperTest {
  /** Random arrays, whose ports take any signal so far: inputs, registers, and earlier reads. */
  private static final class Design {
    final AigBuilder builder = new AigBuilder("the test");
    final List<Integer> signals = new ArrayList<>();
    final List<Register> registers = new ArrayList<>();
    final int[] inputs = IntStream.generate(builder::leaf).limit(8).toArray();
    final Random random;

    Design(Random random) {
      this.random = random;
      Arrays.stream(inputs).forEach(signals::add);
      List<int[][]> arrays = new ArrayList<>();
      for (int a = random.nextInt(3); a >= 0; a--) {
        int[][] cells = new int[2 + random.nextInt(30)][1 + random.nextInt(4)];
        Arrays.stream(cells).forEach(word -> Arrays.setAll(word, bit -> builder.leaf()));
        arrays.add(cells);
        signals.add(cells[1][0]);
        for (int port = random.nextInt(3); port >= 0; port--) {
          int[] address = some(5);
          for (int bit = 0; bit < cells[0].length; bit++) {
            signals.add(read(cells, bit, address, 4, 0));
          }
          signals.add(builder.xor(some(1)[0], signals.get(signals.size() - 1)));
        }
      }
      arrays.forEach(this::write);
      registers.add(new Register(builder.leaf(), some(1)[0], Start.ZERO));
    }

    int[] some(int count) {
      return random
          .ints(count, 0, signals.size())
          .map(i -> signals.get(i) ^ random.nextInt(2))
          .toArray();
    }

    int read(int[][] cells, int bit, int[] address, int level, int word) {
      if (word >= cells.length) {
        return word % 3 == 0 ? builder.unknown() : Aig.UNKNOWN;
      }
      return level < 0
          ? cells[word][bit]
          : builder.mux(
              address[level],
              read(cells, bit, address, level - 1, word + (1 << level)),
              read(cells, bit, address, level - 1, word));
    }

    void write(int[][] cells) {
      int[][] next = Arrays.stream(cells).map(int[]::clone).toArray(int[][]::new);
      for (int port = random.nextInt(4); port > 0; port--) {
        int[] address = some(6);
        int[] data = some(cells[0].length);
        data[0] = random.nextBoolean() ? data[0] : random.nextInt(2);
        int nesting = random.nextInt(3);
        boolean shifts = random.nextInt(4) == 0;
        for (int word = 0; word < cells.length; word++) {
          int enable = nesting == 0 ? address[5] : Aig.TRUE;
          for (int level = 0; level < 5; level++) {
            enable = builder.and(enable, address[level] ^ (word >> level & 1));
          }
          for (int bit = 0; bit < data.length; bit++) {
            int value = shifts && word > 0 ? cells[word - 1][bit] : data[bit];
            int before = next[word][bit];
            int inner = builder.mux(nesting == 2 ? address[5] : enable, value, before);
            next[word][bit] =
                nesting == 0
                    ? inner
                    : builder.mux(nesting == 2 ? enable : address[5], inner, before);
          }
        }
      }
      for (int word = 0; word < cells.length; word++) {
        for (int bit = 0; bit < cells[0].length; bit++) {
          registers.add(new Register(cells[word][bit], next[word][bit], Start.FREE));
        }
      }
    }
  }

  @Test
  void everyRegisterAndObservedValueIsAsByGatesAndSoAreTheUnknowns() {
    int ports = 0;
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      Design design = new Design(random);
      int[] observed = design.some(3);
      Aig aig = design.builder.build();
      int leastWords = 2 + random.nextInt(8);
      ports += ReadPorts.of(aig, observed, leastWords).size();
      BitSet all = new BitSet();
      all.set(0, aig.size());
      Stepper[] steppers = {
        Stepper.ofNodes(aig, design.registers, all),
        Stepper.observing(aig, design.registers, observed, leastWords)
      };
      compare(steppers, design, observed, seed);
    }
    assertTrue(ports > 400, ports + " ports");
  }

  /** Arrays are found by their gates, so this holds the reader of RTL to their form. */
  @Test
  void aMemoryInRtlIsFoundWithItsPortsAndByteEnables(@TempDir Path folder) {
    String source =
        """
        module ram (input clk, input [1:0] strobe, input clear, input [7:0] a, b,
                    input [15:0] data, output reg [15:0] q, output [15:0] now);
          reg [15:0] words [0:199];
          always @(posedge clk) begin
            if (strobe[0]) words[a][7:0] <= data[7:0];
            if (strobe[1]) words[a][15:8] <= data[15:8];
            else if (clear) words[b] <= 0;
            q <= words[a];
          end
          assign now = words[b];
        endmodule
        """;
    Circuit circuit = RtlFile.load(Tools.write(folder.resolve("ram.sv"), source)).circuit();
    int[] outputs = Word.bitsOf(circuit.signals().outputs());
    int[] results =
        IntStream.concat(IntStream.of(outputs), IntStream.of(Writes.next(circuit.registers())))
            .toArray();
    List<ReadPort> ports = ReadPorts.of(circuit.aig(), results, 128);
    assertEquals(List.of(16, 16), ports.stream().map(port -> port.outputs().length).toList());
    BitSet cells = new BitSet();
    IntStream.of(ports.get(0).cells()).forEach(cell -> cells.set(Aig.node(cell)));
    Writes writes = new Writes(circuit.aig(), circuit.registers(), cells, outputs);
    assertEquals(16, writes.others.size());
    // With every input at 1 but the addresses' top bits, only word 127 is written.
    long[] values = new long[circuit.aig().size()];
    for (Word port : circuit.drivenPorts()) {
      int[] bits = Word.bitsOf(List.of(port));
      IntStream.of(bits)
          .limit(bits.length == 8 ? 7 : 16)
          .forEach(bit -> values[Aig.node(bit)] = -1);
    }
    new Gates(circuit.aig(), circuit.aig().cone(writes.needs)).interpret(values);
    assertEquals(
        16, writes.due(values, null).stream().mapToInt(row -> row.registers().length).sum());
  }

  private static void compare(Stepper[] steppers, Design design, int[] observed, int seed) {
    Random random = design.random;
    int[] leaves = design.registers.stream().mapToInt(Register::literal).toArray();
    long[][] values = new long[2][design.builder.size()];
    long[][] known = new long[2][design.builder.size()];
    known[0][0] = -1;
    known[1][0] = -1;
    for (int cycle = 0; cycle < 30; cycle++) {
      // Few lanes differ, so that most rows are idle.
      for (int leaf : cycle % 15 == 0 ? leaves : design.inputs) {
        long value = -(long) random.nextInt(2) ^ (random.nextLong() & 3);
        long sure = random.nextInt(6) == 0 ? ~(random.nextLong() & 0xf0f) : -1;
        for (int s = 0; s < 2; s++) {
          values[s][Aig.node(leaf)] = value;
          known[s][Aig.node(leaf)] = sure;
        }
      }
      for (int s = 0; s < 2; s++) {
        steppers[s].settle(values[s], seed % 3 == 0 ? null : known[s]);
      }
      assertAlike(observed, values, known, seed);
      for (int s = 0; s < 2; s++) {
        steppers[s].tick(values[s], seed % 3 == 0 ? null : known[s], steppers[s].scratch());
      }
      assertAlike(leaves, values, known, seed);
    }
  }

  private static void assertAlike(int[] literals, long[][] values, long[][] known, int seed) {
    for (int literal : literals) {
      assertEquals(values[0][Aig.node(literal)], values[1][Aig.node(literal)], "seed " + seed);
      assertEquals(known[0][Aig.node(literal)], known[1][Aig.node(literal)], "seed " + seed);
    }
  }
}
