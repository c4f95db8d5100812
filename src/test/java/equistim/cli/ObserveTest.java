package equistim.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.testing.Csv;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --observe} on RTL, as a user meets it. */
class ObserveTest {
  private static final String HELD = "in_valid && !in_ready |=> in_valid && $stable(in_data)";
  private static final String CONTROL = "out_valid,spare_valid";

  @TempDir Path folder;

  @Test
  void aSkidBufferStallsAndItsPayloadIsRandomButHeld() {
    Outcome outcome =
        sample(stage(), "--cycles", 64, "--traces", 100, "--assume", HELD, "--observe", CONTROL)
            .ok();
    assertEquals(24.428875, outcome.log10Count(), 1e-6);
    assertEquals("", outcome.err());
    assertTrue(outcome.json().get("uniform").getAsBoolean());
    assertEquals("[\"out_valid\",\"spare_valid\"]", outcome.json().get("observed").toString());
    Csv csv = Csv.read(folder.resolve("out"));
    int stalls = 0;
    Set<Long> stalled = new HashSet<>();
    for (List<long[]> trace : csv.traces()) {
      List<Long> data = csv.values(trace, "in_data");
      for (int cycle = 0; cycle < 64; cycle++) {
        boolean stall =
            (csv.values(trace, "in_valid").get(cycle) & csv.values(trace, "spare_valid").get(cycle))
                != 0;
        assertEquals(stall, data.get(cycle).equals(data.get(cycle + 1)));
        if (stall) {
          stalls++;
          stalled.add(data.get(cycle));
        }
      }
    }
    assertTrue(
        stalls > 600 && stalled.size() > 300, stalls + " stalls of " + stalled.size() + " words");
  }

  @Test
  void aLopsidedFocusIsNamedWithABetterChoice() {
    sample(stage(), "--cycles", 64, "--assume", HELD, "--focus", CONTROL, "--emit", "report")
        .ok()
        .says(
            "free bits are in the monitor of --assume",
            "try --observe " + CONTROL + " in place of --focus");
    assertTrue(
        Tools.read(folder.resolve("out/report.html"))
            .matches("(?s).*id=\"free-bits\">\\s*<tr><td[^>]*><code>the monitor of.*"));
    assertFalse(
        sample(stage(), "--cycles", 64, "--focus", CONTROL).ok().err().contains("free bits"));
    sample(Tools.FIFO, "-G", "DEPTH=2", "-G", "WIDTH=8", "--cycles", 8)
        .ok()
        .says("free bits are in mem", "--observe auto");
  }

  @Test
  void aMonitorIsNoPartOfATrace() {
    Path design = Tools.shared("faults/monitor_bias.sv");
    List<List<List<Long>>> acks = new ArrayList<>();
    for (String rule : List.of("stb && !ack |=> stb", "stb && !ack |=> stb && $stable(adr)")) {
      sample(design, "--cycles", 100, "--traces", 20, "--observe", "ack", "--assume", rule).ok();
      Csv csv = Csv.read(folder.resolve("out"));
      acks.add(csv.traces().stream().map(trace -> csv.values(trace, "ack")).toList());
    }
    assertEquals(acks.get(0), acks.get(1));
    assertEquals(
        0.28,
        acks.get(0).stream().flatMap(List::stream).mapToLong(ack -> ack).average().orElseThrow(),
        0.03);
  }

  /**
   * Payloads are proved away before any diagram is built, so the very same graph gives the very
   * same traces.
   */
  @Test
  void heldPayloadsChangeNoTrace() {
    List<List<String>> histories = new ArrayList<>();
    for (boolean held : List.of(false, true)) {
      List<String> rules =
          IntStream.range(0, 3)
              .mapToObj(
                  i ->
                      "--assume=v["
                          + i
                          + "] && busy["
                          + i
                          + "] |=> v["
                          + i
                          + "]"
                          + (held ? " && $stable(" + "abc".charAt(i) + ")" : ""))
              .toList();
      sample(
              Tools.shared("faults/stable_payload.sv"),
              "--cycles",
              20,
              "--traces",
              20,
              "--observe",
              "busy",
              rules)
          .ok();
      List<String> lines = Tools.read(folder.resolve("out/traces.csv")).lines().toList();
      int busy = List.of(lines.get(0).split(",", -1)).indexOf("busy");
      histories.add(lines.stream().map(line -> line.split(",", -1)[busy]).toList());
    }
    assertEquals(histories.get(0), histories.get(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fifo/fifo.sv | count,rd_ptr,wr_ptr",
        "arbiter/arbiter.sv | after_last,grant",
        "bus/apb_timer.sv | irq,lock,remaining,waited",
        "cache/cache.sv | control.dirty,control.is_write,control.state,control.valid",
        "handover/replay_buffer.sv | full,head,next,retrain,retries,tail"
      })
  void autoChoosesControlInEveryExample(String source, String control) {
    Set<String> chosen = new HashSet<>();
    Cli.run("inspect", Tools.ROOT.resolve("examples").resolve(source), "--json")
        .ok()
        .json()
        .getAsJsonArray("control")
        .forEach(name -> chosen.add(name.getAsString()));
    assertEquals(Set.of(control.split(",", -1)), chosen);
  }

  @Test
  void aClosedConeGoesToTheEnginesForStates() {
    List<Object> job = List.of("count", Tools.FIFO, "--cycles", 20, "--cover", "full", "--json");
    Outcome observed = Cli.run(job, "--observe", "count,*_ptr").ok();
    assertEquals("explicit", observed.json().get("engine").getAsString());
    assertEquals(Cli.run(job, "--focus", "count,*_ptr").ok().count(), observed.count());
    assertEquals(
        observed.count(),
        Cli.run(job, "--observe", "count,*_ptr", "--engine", "subsets").ok().count());
  }

  @Test
  void observedWiresGoToEveryOutputAndContinueAWarmUp() {
    List<Object> job =
        List.of(
            Tools.FIFO,
            "--cycles",
            30,
            "--traces",
            5,
            "--observe",
            "full,writing",
            "--cover",
            "full");
    sample(job, "--emit", "csv,sv,vcd,report").ok();
    List<String> header = Csv.read(folder.resolve("out")).header();
    assertEquals(List.of("full", "writing"), header.subList(header.size() - 2, header.size()));
    HdlSimulator.ICARUS
        .simulate(folder.resolve("out"), Tools.FIFO, "tb.sv")
        .ok()
        .says("EQUISTIM PASS 5");

    Path dump =
        Tools.write(folder.resolve("run.vcd"), Tools.read(folder.resolve("out/trace_0.vcd")));
    sample(job, "--warmup", dump, "--warmup-until", "full").ok();
    Csv csv = Csv.read(folder.resolve("out"));
    csv.traces().forEach(trace -> assertEquals(1, csv.values(trace, "full").get(0)));
  }

  @Test
  void mistakesAndImpossibilitiesAreExplained() {
    List<Object> job = List.of("count", Tools.FIFO, "--cycles", 4);
    Cli.run(job, "--observe", "cuont").refused(2, "no signal or instance named 'cuont'", "'count'");
    Cli.run(job, "--observe", "fu*").refused(2, "no register matches");
    Cli.run(job, "--observe", "full", "--focus", "count").refused(2, "give only one");
    Cli.run(job, "--best-effort").refused(2, "a search counts nothing");
    Cli.run(job, "--observe", "empty", "--cover", "full").refused(1, "cannot be met", "--cycles 8");
  }

  /** The case has no default, so {@code next} is a latch that follows the inputs. */
  @Test
  void aLatchIsNoPartOfATrace() {
    Path design =
        Tools.write(
            folder.resolve("fsm.v"),
            """
            module fsm(input clk, rst, a, b, output reg [1:0] state);
              reg [1:0] next;
              always @* case (state) 0: next = a ? 1 : 0; 1: next = b ? 2 : 1; 2: next = 0; endcase
              always @(posedge clk) state <= rst ? 0 : next;
            endmodule
            """);
    // 0000 0001 0011 0012 0111 0112 0120
    assertEquals("7", Cli.run("count", design, "--cycles", 3, "--json").ok().count());
  }

  @Test
  void aLimitNamesItsCause() {
    Outcome outcome =
        Cli.run(
                "count",
                Tools.shared("faults/data_in_cone.sv"),
                "--cycles",
                60,
                "--cover",
                "state == 3",
                "--focus",
                "state",
                "--time-limit",
                5)
            .refused(
                3, "cause:", "(16 bits)", "hold wdata constant", "--observe auto", "--best-effort");
    assertFalse(outcome.err().contains("--focus"), outcome.err());
  }

  private static Path stage() {
    return Tools.shared("faults/stage.sv");
  }

  private Outcome sample(Object... words) {
    return Cli.run(
        "sample", "--emit", "csv", List.of(words), "--out", folder.resolve("out"), "--json");
  }
}
