package equistim.internal.close;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command, on a lock that random inputs do not open. */
class CloseTest {
  private static final Path LOCK = Tools.RESOURCES.resolve("close/lock.sv");
  @TempDir static Path folder;
  private static JsonObject first;

  @BeforeAll
  static void closeOnce() {
    Tools.slang();
    first = close("first", "--observe", "state,alarm", "--emit", "sv,csv,vcd,report").ok().json();
  }

  @Test
  void everyGoalHasItsNameLineAndStatus() {
    Map<String, JsonObject> goals = named(first, "goals");
    assertEquals(
        Set.of(
            "state=LATE",
            "state=OPEN->LATE",
            "state=LATE->IDLE",
            "if@lock.sv:31",
            "state=LOST",
            "state=LOST->IDLE",
            "case@lock.sv:33",
            "default@lock.sv:35"),
        with(first, "unreachable"));
    assertEquals(Set.of(), with(first, "open"));
    assertTrue(goals.get("default@lock.sv:35").get("for_ever").getAsBoolean());
    assertFalse(goals.get("state=LATE").get("for_ever").getAsBoolean());
    assertEquals(LOCK + ":42", goals.get("opened").get("source").getAsString());
    assertFalse(first.get("uniform").getAsBoolean());

    Csv csv = Csv.read(folder.resolve("first"));
    JsonObject arc = goals.get("state=HALF->OPEN");
    assertTrue(arc.getAsJsonArray("traces").size() >= 3);
    for (int i = 0; i < arc.getAsJsonArray("traces").size(); i++) {
      List<Long> keys =
          csv.values(csv.traces().get(arc.getAsJsonArray("traces").get(i).getAsInt()), "key");
      int cycle = arc.getAsJsonArray("cycles").get(i).getAsInt();
      assertEquals(List.of(0xbeefL, 0xcafeL), keys.subList(cycle - 1, cycle + 1));
    }
  }

  @Test
  void longerTracesHitWhatWasProvedOnlyWithinTheShort() {
    assertEquals(
        Set.of("default@lock.sv:35", "state=LOST", "state=LOST->IDLE"),
        with(close("long", "--cycles", 220, "--emit", "none").ok().json(), "unreachable"));
  }

  /** Of traces that only meet the goal, about one in twenty would show it. */
  @Test
  void aHitIsCarriedToAnOutput() {
    Path design =
        Tools.write(
            folder.resolve("shy.sv"),
            """
            module shy(input clk, input [3:0] key, input [5:0] peek, output shown);
              reg secret = 0;
              always @(posedge clk) if (key == 9) secret <= 1;
              assign shown = secret && peek == 37;
              set: cover property (@(posedge clk) secret);
            endmodule
            """);
    for (int seed = 0; seed < 5; seed++) {
      Path out = folder.resolve("shy" + seed);
      Cli.run(
              List.of("close", design, "--cycles", 6, "--goals", "cover", "--traces-per-goal", 1),
              List.of("--observe", "shown", "--seed", seed, "--emit", "csv", "--out", out))
          .ok();
      Csv csv = Csv.read(out);
      assertEquals(1, csv.traces().size());
      assertTrue(csv.values(csv.traces().get(0), "shown").contains(1L));
    }
  }

  @Test
  void aHitThatRestsOnAnXGetsAWarning() {
    Path design =
        Tools.write(
            folder.resolve("stale.sv"),
            """
            module stale(input clk, input rst, input go, output reg q);
              reg never_reset;
              always @(posedge clk) never_reset <= never_reset ^ go;
              always @(posedge clk) q <= !rst && go;
              by_x: cover property (@(posedge clk) go && never_reset == 0);
              plain: cover property (@(posedge clk) q);
            endmodule
            """);
    Cli.run("close", design, "--cycles", 4, "--goals", "cover", "--out", folder.resolve("stale"))
        .ok()
        .says("2 hit", "1 goal only by way of an x, which is sampled as 0: by_x");
  }

  @Test
  void assertionsAreBrokenOrProved() {
    Map<String, JsonObject> assertions = named(first, "assertions");
    assertEquals("unreachable", assertions.get("sane").get("status").getAsString());
    assertEquals(Set.of("quiet"), named(first, "failures").keySet());
    Csv csv = Csv.read(folder.resolve("first"));
    for (JsonElement element : first.getAsJsonArray("failures")) {
      JsonObject failure = element.getAsJsonObject();
      assertEquals(LOCK + ":43", failure.get("source").getAsString());
      assertEquals(
          failure.get("cycle").getAsInt(),
          csv.values(csv.traces().get(failure.get("trace").getAsInt()), "alarm").indexOf(1L));
    }
    close("strict", "--fail-on-assertion", "--emit", "none").expect(5);
    close("safe", "--fail-on-assertion", "--emit", "none", "--assume", "key != 'h0bad").ok();
  }

  @Test
  void sampleChecksEveryTrace() {
    Path out = folder.resolve("sampled");
    List<Object> sample =
        List.of(
            "sample",
            LOCK,
            "--cycles",
            8,
            "--traces",
            70,
            "--observe",
            "state,alarm",
            "--emit",
            "csv",
            "--out",
            out);
    JsonObject summary = Cli.run(sample, "--json").ok().json();
    Csv csv = Csv.read(out);
    List<String> expected =
        csv.traces().stream()
            .filter(trace -> csv.values(trace, "alarm").contains(1L))
            .map(trace -> trace.get(0)[0] + "@" + csv.values(trace, "alarm").indexOf(1L))
            .toList();
    assertTrue(!expected.isEmpty() && expected.size() < 70);
    assertEquals(
        expected,
        summary.getAsJsonArray("failures").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .map(failure -> failure.get("trace") + "@" + failure.get("cycle"))
            .toList());
    Cli.run(sample, "--fail-on-assertion").expect(5).says("quiet", "lock.sv:43");
  }

  @Test
  void aDesignThatBreaksItsSideOfABusFails() {
    Path fickle =
        Tools.write(
            folder.resolve("fickle.sv"),
            """
            module fickle (input logic clk, rst, go, out_ready, output logic out_valid);
              always_ff @(posedge clk) out_valid <= !rst && go;
            endmodule
            """);
    Path out = folder.resolve("fickle");
    JsonObject failure =
        Cli.run(
                "close",
                fickle,
                "--bus",
                "valid-ready=out_",
                "--cycles",
                6,
                "--emit",
                "csv",
                "--json",
                "--out",
                out)
            .ok()
            .json()
            .getAsJsonArray("failures")
            .get(0)
            .getAsJsonObject();
    Csv csv = Csv.read(out);
    List<long[]> trace = csv.traces().get(failure.get("trace").getAsInt());
    int cycle = failure.get("cycle").getAsInt();
    assertEquals(List.of(1L, 0L), csv.values(trace, "out_valid").subList(cycle - 1, cycle + 1));
    assertEquals(0, csv.values(trace, "out_ready").get(cycle - 1));
  }

  @Test
  void dumpsAndEarlierResultsCountAsSeen() {
    Cli.run(
            "sample",
            LOCK,
            "--cycles",
            12,
            "--traces",
            2,
            "--observe",
            "state",
            "--assume",
            "!open",
            "--cover",
            "state == HALF ##1 state == IDLE",
            "--emit",
            "vcd",
            "--out",
            folder.resolve("regress"))
        .ok();
    JsonObject rest =
        close("rest", "--seen", folder.resolve("regress/*.vcd"), "--goals", "state,arc,cover")
            .ok()
            .json();
    assertEquals(
        Set.of("state=IDLE", "state=HALF", "state=IDLE->HALF", "state=HALF->IDLE"),
        with(rest, "seen"));
    assertEquals(Set.of("state=OPEN", "state=HALF->OPEN", "opened"), with(rest, "hit"));

    JsonObject again =
        close(
                "again",
                "--seen",
                folder.resolve("first"),
                "--goals",
                "cover,state,arc,arm",
                "--emit",
                "sv,report")
            .ok()
            .json();
    assertEquals(with(first, "hit"), with(again, "seen"));
    assertEquals(
        Set.of("manifest.json", "report.html"), Tools.tree(folder.resolve("again")).keySet());
    close("none", "--seen", folder.resolve("regress/*.fst")).refused(2, "no file matches");
  }

  @Test
  void verilatorConfirmsEachArmAndItsCoverageIsChecked() {
    Path out = folder.resolve("first");
    Tools.run(
            out,
            HdlSimulator.buildWithNewVerilator(
                out,
                "--coverage-line",
                "--no-assert",
                "-Wno-fatal",
                "--top-module",
                "equistim_tb",
                "tb.sv",
                LOCK))
        .says("EQUISTIM PASS");
    Path data = out.resolve("coverage.dat");
    JsonObject judged =
        close("judged", "--seen", data, "--goals", "arm", "--emit", "none").ok().json();
    assertEquals(
        with(first, "hit").stream().filter(name -> name.contains("@")).collect(Collectors.toSet()),
        with(judged, "seen"));

    String text = Tools.read(data);
    Path cut = Tools.write(folder.resolve("cut.dat"), text.substring(0, text.length() - 20));
    close("no", "--seen", cut).refused(2, "cut.dat:" + text.lines().count(), "cut off");
    close(
            "no",
            "--seen",
            Tools.write(folder.resolve("other.dat"), text.replace("lock.sv", "door.sv")))
        .refused(2, "other.dat:", "another design");
    Path edited = Tools.write(folder.resolve("edited/lock.sv"), "\n" + Tools.read(LOCK));
    Cli.run("close", edited, "--cycles", 12, "--seen", data, "--out", folder.resolve("no"))
        .refused(2, "coverage.dat:", "another version");
    Cli.run("close", edited, "--cycles", 12, "--seen", out, "--out", folder.resolve("no"))
        .refused(2, "manifest.json", "another");
  }

  @Test
  void optionsChooseAndExcludeGoals() {
    Path list =
        Tools.write(
            folder.resolve("waivers.txt"),
            "# only the reset\r\n*if@lock.sv:4\r\n\r\nlock.sv:99\r\n");
    Outcome outcome =
        close("chosen", "--goals-in", "wait_for", "--exclude", list, "--emit", "none")
            .ok()
            .says("waivers.txt:4: no goal matches");
    assertEquals(
        Set.of("wait_for.if@lock.sv:6", "wait_for.else@lock.sv:6"),
        named(outcome.json(), "goals").keySet());
    close("no", "--goals", "arms").refused(2, "'arms'", "arm");
    close("no", "--goals-in", "wait").refused(2, "'wait'");
  }

  @Test
  void aTimeLimitIsNoFailure() {
    // The only way to the goal is to factor a product of two large primes.
    Path hard =
        Tools.write(
            folder.resolve("hard.sv"),
            """
            module hard (input logic clk, input logic [47:0] a, b, output logic [95:0] p);
              always_ff @(posedge clk) p <= 96'(a) * b;
              factored: cover property (@(posedge clk) p == 96'd281474976710597 * 96'd281474976710591);
            endmodule
            """);
    JsonObject summary =
        Cli.run(
                "close",
                hard,
                "--cycles",
                2,
                "--time-limit",
                1,
                "--json",
                "--out",
                folder.resolve("hard"))
            .ok()
            .json();
    assertEquals(Set.of("factored"), with(summary, "open"));
    assertTrue(summary.get("cut_short").getAsBoolean());
  }

  @Test
  void everyLinkOfTheReportLeadsSomewhere() {
    Map<String, String> files = Tools.tree(folder.resolve("first"));
    String page = files.get("report.html");
    List<String> links =
        Pattern.compile("href=\"([^\"]*)\"")
            .matcher(page)
            .results()
            .map(link -> link.group(1))
            .toList();
    assertTrue(links.stream().anyMatch(link -> link.startsWith("#t")));
    links.forEach(
        link ->
            assertTrue(
                link.startsWith("#")
                    ? page.contains("id=\"" + link.substring(1) + "\"")
                    : files.containsKey(link),
                link));
    assertTrue(page.contains("state &lt;= HALF;"));
  }

  private static Outcome close(String out, Object... more) {
    return Cli.run(
        "close",
        LOCK,
        "--cycles",
        12,
        "--json",
        "--cache",
        folder.resolve("cache"),
        "--out",
        folder.resolve(out),
        List.of(more));
  }

  private static Map<String, JsonObject> named(JsonObject summary, String key) {
    Map<String, JsonObject> named = new TreeMap<>();
    summary
        .getAsJsonArray(key)
        .forEach(
            entry ->
                named.put(
                    entry.getAsJsonObject().get("name").getAsString(), entry.getAsJsonObject()));
    return named;
  }

  private static Set<String> with(JsonObject summary, String status) {
    return named(summary, "goals").values().stream()
        .filter(goal -> goal.get("status").getAsString().equals(status))
        .map(goal -> goal.get("name").getAsString())
        .collect(Collectors.toSet());
  }
}
