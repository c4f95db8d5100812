package equistim.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page as Chromium builds it. */
class ReportTest {
  @TempDir Path folder;

  @Test
  void showsExactBesideObservedFrequenciesAndIsHonest() {
    String page = page(Tools.PAPER, "--cycles", 4, "--traces", 4000);
    assertTrue(page.contains("<b id=\"count\">7</b>"));
    Matcher row =
        Pattern.compile("0 1 1 1 1</code></td><td>0.1429</td>.*?</i>([\\d.]+).*?</i>([\\d.]+)")
            .matcher(page);
    assertTrue(row.find(), page);
    assertEquals(1 / 7.0, Double.parseDouble(row.group(1)), 0.025);
    assertEquals(1 / 16.0, Double.parseDouble(row.group(2)), 0.02);
    assertTrue(
        page.contains(
            "Distinct states: <span class=\"uniform\">4</span> and <span class=\"random\">4</span>"
                + " <span class=\"note\">(plain random does as well)"));
  }

  /** With coin flips, 1 run in 16 stays in state 1 throughout, and the assumption leaves 1 in 8. */
  @Test
  void plainRandomKeepsTheSameAssumptions() {
    Matcher row =
        Pattern.compile("meet --target.*?</i>100%.*?</i>([\\d.]+)%.*?equistim does better")
            .matcher(
                page(
                    Tools.PAPER,
                    "--cycles",
                    4,
                    "--traces",
                    4000,
                    "--assume",
                    "state == 0 |-> !go",
                    "--target",
                    "state == 1"));
    assertTrue(row.find());
    assertEquals(12.5, Double.parseDouble(row.group(1)), 2.5);
  }

  @Test
  void wavesHaveLabelsAndNamesStayText() {
    Tools.slang();
    Path design =
        Tools.write(
            folder.resolve("m.sv"),
            "module m(input clk, rst, \\<script>&amp; );\n"
                + "typedef enum logic [1:0] {RESTING, WORKING} e;\n"
                + "e mode;\n"
                + "always @(posedge clk) if (!rst && \\<script>&amp; ) mode <= WORKING; else mode"
                + " <= RESTING;\n"
                + "endmodule");
    String page =
        page(
            design,
            "--cycles",
            8,
            "--traces",
            3,
            "--cover",
            "mode == WORKING /* </code><img src=x> */");
    assertTrue(
        page.contains(">WORKING</text>")
            && page.contains("&lt;script&gt;&amp;amp;")
            && page.contains("class=\"heat uniform\""));
    assertFalse(Pattern.compile("<(script|img|link)|https?:").matcher(page).find());
  }

  @Test
  void staysSmallForALargeRun() throws IOException {
    StringBuilder text = new StringBuilder();
    IntStream.range(0, 3000)
        .mapToObj(bit -> "n".repeat(300) + bit / 40 + "[" + bit % 40 + "]")
        .forEach(name -> text.append("INPUT(i%1$s)\nq%1$s = DFF(i%1$s)\n".replace("%1$s", name)));
    Cli.run(
            "sample",
            Tools.write(folder.resolve("wide.bench"), text.toString()),
            "--cycles",
            300,
            "--traces",
            200,
            "--emit",
            "report",
            "--out",
            folder)
        .ok();
    assertTrue(Files.size(folder.resolve("report.html")) < 5_000_000);
  }

  private String page(Object... job) {
    Cli.run("sample", List.of(job), "--emit", "report", "--out", folder).ok();
    return Tools.run(
            folder,
            Tools.program("chromium"),
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--user-data-dir=" + folder.resolve("profile"),
            System.getProperty("user.name").equals("root") ? List.of("--no-sandbox") : List.of(),
            "--dump-dom",
            folder.resolve("report.html").toUri())
        .ok()
        .out();
  }
}
