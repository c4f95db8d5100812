package equistim.internal.bus;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.Design;
import equistim.DesignFiles;
import equistim.Equistim;
import equistim.Scenario;
import equistim.Selection;
import equistim.Trace;
import equistim.Transaction;
import equistim.cli.Cli;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Buses as a user meets them. */
class BusTest {
  private static final Path TIMER = Tools.ROOT.resolve("examples/bus/apb_timer.sv");
  private static final String ECHO =
      """
      module echo(input clk, rst, job_req, input [3:0] job_tag, output reg job_ack);
        always @(posedge clk) job_ack <= rst ? 0 : job_req;
      endmodule
      """;

  @TempDir static Path cache;
  @TempDir Path folder;

  /** The example's constraint file states the same rules in other words, from cycle 1 on. */
  @Test
  void allowsJustTheTracesThatHandWrittenRulesDo() {
    String rules = Tools.read(TIMER.resolveSibling("apb.sva")).replaceAll("(?s)\n\n.*", "\n");
    List<Object> question =
        List.of(
            TIMER,
            "--observe",
            "psel,penable,pwrite,paddr",
            "--cycles",
            9,
            "--json",
            "--target",
            "!penable ##9 1");
    assertEquals(
        run("count", question, "--constraints", Tools.write(folder.resolve("apb.sva"), rules))
            .ok()
            .count(),
        run("count", question, "--bus", "apb").ok().count());
  }

  @Test
  void writesTransfersAReportAndATestbenchThatNeedsNoChecker() {
    run("inspect", TIMER).ok().says("the ports fit --bus apb\n");
    run("sample", TIMER, "--cycles", 4, "--emit", "transactions", "--out", folder)
        .refused(2, "no --bus", "the design's ports fit --bus apb");
    run(
            "sample",
            List.of(TIMER, "--bus", "apb", "--observe", "auto", "--cycles", 4, "--out", folder),
            List.of("--emit", "transactions,report,sv", "--assume", "pwdata == 7 && paddr == 2"),
            "--target",
            "apb.idle ##1 pwrite && apb.transfer_start ##3 psel && !pwrite")
        .ok()
        .says("apb: apb, the stimuli are the requester", "psel, penable, pready\n");
    assertEquals(
        """
        trace,bus,start,end,kind,address,data,response
        0,apb,1,3,write,2,7,okay
        0,apb,4,,read,2,,
        """,
        Tools.read(folder.resolve("transactions.csv")));
    String page = Tools.read(folder.resolve("report.html"));
    assertTrue(page.contains("<code>apb</code></td><td>write</td><td>1</td><td>3</td>"), page);
    assertTrue(page.contains("<td>1</td><td>3</td><td>write</td><td>0x2</td><td>0x7</td>"), page);
    HdlSimulator.ICARUS.simulate(folder, TIMER, "tb.sv").ok().says("EQUISTIM PASS 1");
  }

  @Test
  void aTransferOfTheWarmUpGoesOn() {
    List<Object> bus = List.of(TIMER, "--bus", "apb", "--observe", "auto", "--cycles", 3);
    Path first = folder.resolve("first");
    run(
            "sample",
            bus,
            "--out",
            first,
            "--assume",
            "pwrite && pwdata == 9 && paddr == 3",
            "--target",
            "!psel ##1 psel ##1 1")
        .ok();
    run(
            "sample",
            bus,
            "--warmup",
            first.resolve("trace_0.vcd"),
            "--emit",
            "transactions",
            "--out",
            folder)
        .ok();
    String transfer = Tools.read(folder.resolve("transactions.csv")).lines().toList().get(1);
    assertEquals("0,apb,-1,1,write,3,9,okay", transfer);
  }

  @Test
  void theApiGivesTransactions() {
    try (Equistim equistim = Equistim.builder().cache(cache).build()) {
      Design timer = equistim.load(DesignFiles.of(TIMER).bus("apb"));
      assertEquals(List.of("apb"), timer.buses());
      assertEquals(List.of("apb"), timer.suggestedBuses());
      Scenario scenario = Scenario.ofCycles(20).observe("auto").target("apb.idle");
      try (Stream<Trace> traces = timer.compile(scenario).stream(Selection.of(20))) {
        assertTrue(traces.mapToInt(BusTest::checkedTransfers).sum() > 60);
      }
    }
  }

  private static int checkedTransfers(Trace trace) {
    for (Transaction transfer : trace.transactions()) {
      int end = (int) transfer.end().orElseThrow();
      boolean write = trace.value("pwrite", end).testBit(0);
      assertEquals(write ? "write" : "read", transfer.kind());
      assertEquals(write ? 2 : 1, end - transfer.start());
      assertEquals(trace.value("paddr", end), transfer.value("address").orElseThrow());
      assertEquals(
          trace.value(write ? "pwdata" : "prdata", end), transfer.value("data").orElseThrow());
      assertEquals("okay", transfer.label("response").orElseThrow());
    }
    return trace.transactions().size();
  }

  /** With the acknowledge one cycle behind, each level of the request lasts two cycles or more. */
  @Test
  void theManualsOwnCheckerWorks() {
    List<Object> question = own(manualsChecker());
    assertEquals("13", run("count", question, "--json").ok().count());
    run(
            "sample",
            question,
            "--emit",
            "transactions",
            "--out",
            folder,
            "--assume",
            "job_tag == 6",
            "--target",
            "!job_req ##1 job_req ##3 1")
        .ok();
    assertTrue(Tools.read(folder.resolve("transactions.csv")).contains("0,job,1,2,request,,6,\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "requester_holds_tag; holds_tag; a rule needs a label that starts with requester_",
        "(* responder, handshake *); (* responder, handshak *); did you mean 'handshake'",
        "(* responder, handshake *); (* handshake *); mark 'ack' as either",
        "(* responder, handshake *); \"\"; mark the input 'ack'",
        "= '0; = 2'b12; a port's default is '0, '1 or a number",
        "request_start; request_begin; needs an output 'request_start'",
        "|=> req); |=> reqq); four_phase.sv:",
        "(req && !ack |=> req); (@(negedge ack) req |=> req); four_phase.sv",
      })
  void aFaultyCheckerIsRefused(String from, String to, String message) {
    assertTrue(manualsChecker().contains(from));
    run("count", own(manualsChecker().replace(from, to))).refused(2, message);
  }

  @Test
  void aBusOnAnotherClockIsRefused() {
    Path design =
        Tools.write(
            folder.resolve("two.sv"),
            """
            module two(input a, b, x_valid, y_valid, output reg x_ready = 0, y_ready = 0);
              always @(posedge a) x_ready <= x_valid;
              always @(posedge b) y_ready <= y_valid;
            endmodule
            """);
    List<Object> clocks = List.of("inspect", design, "--clock", "a=10", "--clock", "b=14");
    run(clocks, "--bus", "valid-ready=x").ok().says("taken to run on 'a'");
    run(clocks, "--bus", "valid-ready=y").refused(2, "another clock than 'a'");
  }

  private static String manualsChecker() {
    return Pattern.compile("(?s)```systemverilog\n(.*?)```")
        .matcher(Tools.read(Tools.ROOT.resolve("docs/buses.md")))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private List<Object> own(String checker) {
    return List.of(
        Tools.write(cache.resolve("echo.sv"), ECHO),
        List.of("--bus", Tools.write(folder.resolve("four_phase.sv"), checker) + "=job_"),
        List.of("--observe", "auto", "--cycles", 4));
  }

  private static Outcome run(Object... words) {
    return Cli.run(List.of(words), "--cache", cache);
  }
}
