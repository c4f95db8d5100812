package equistim;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import equistim.cli.Cli;
import equistim.testing.Csv;
import equistim.testing.HdlSimulator;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What was written against the last release keeps working, and what it stored still opens. That
 * release wrote the files in {@code release/} of the test resources; never bring them up to date.
 */
class ReleaseTest {
  private static final Path STORED = Tools.RESOURCES.resolve("release");
  private static final List<Object> SAMPLE =
      List.of(
          "sample",
          Tools.FIFO,
          "--constraints",
          Tools.FIFO.resolveSibling("fifo.sva"),
          "--cycles",
          24,
          "--traces",
          2,
          "--focus",
          "count");

  @TempDir Path folder;

  @Test
  void everyPublicMemberIsStillThere() throws ClassNotFoundException {
    for (String[] row : rows("api.tsv")) {
      Class<?> type = Class.forName(row[0]);
      assertTrue(
          row[1].startsWith("is ")
              ? Class.forName(row[1].substring("is ".length())).isAssignableFrom(type)
              : Stream.of(
                      Arrays.stream(type.getMethods()).map(Method::toGenericString),
                      Arrays.stream(type.getConstructors()).map(Constructor::toGenericString),
                      Arrays.stream(type.getFields()).map(Field::toGenericString))
                  .anyMatch(members -> members.anyMatch(row[1]::equals)),
          row[0] + " lacks " + row[1]);
    }
  }

  @Test
  void everyFlagIsStillOffered() {
    Outcome help = Cli.run("--help").ok();
    rows("flags.txt").forEach(flag -> help.says("\n  " + flag[0] + " "));
  }

  @Test
  void summariesKeepTheirKeysAndExitCodes() {
    List<Object> count = List.of("count", Tools.FIFO, "--cycles", 3, "--focus", "count", "--json");
    Map<String, Outcome> runs =
        Map.of(
            "inspect", Cli.run("inspect", Tools.FIFO, "--json").ok(),
            "count", Cli.run(count).ok(),
            "no trace", Cli.run(count, "--target", "full").expect(1),
            "sample", Cli.run(SAMPLE, "--out", folder, "--json").ok());
    for (String[] row : rows("keys.tsv")) {
      assertHasKeys(Set.of(row[1].split(" ", -1)), runs.get(row[0]).json());
    }
    Cli.run(count, "--target", "nothing").expect(2);
  }

  @Test
  void columnsKeepTheirOrder() {
    for (String[] row : rows("columns.tsv")) {
      JsonObject read = Cli.run("inspect", Tools.ROOT.resolve(row[0]), "--json").ok().json();
      assertEquals(
          List.of(row).subList(1, row.length),
          Stream.of("inputs", "registers", "outputs", "resets")
              .map(
                  key ->
                      read.getAsJsonArray(key).asList().stream()
                          .map(ReleaseTest::column)
                          .collect(Collectors.joining(" ")))
              .toList(),
          row[0]);
    }
  }

  @Test
  void anOutputFolderIsTakenOverAndItsFilesMixWithNewOnes() {
    Map<String, String> stored = Tools.tree(STORED.resolve("fifo"));
    stored.forEach((name, text) -> Tools.write(folder.resolve(name), text));
    Cli.run(SAMPLE, "--emit", "sv", "--out", folder).ok();
    assertHasKeys(
        keys(JsonParser.parseString(stored.get("manifest.json")), ""),
        JsonParser.parseString(Tools.read(folder.resolve("manifest.json"))));

    HdlSimulator.ICARUS
        .simulate(folder, STORED.resolve("fifo/tb.sv"), Tools.FIFO)
        .ok()
        .says("EQUISTIM PASS 2 trace(s) of 24 cycle(s)");
    Stream.of("vectors.txt", "prefix.txt")
        .forEach(name -> Tools.write(folder.resolve(name), stored.get(name)));
    HdlSimulator.ICARUS
        .simulate(folder, "tb.sv", Tools.FIFO)
        .ok()
        .says("EQUISTIM PASS 2 trace(s) of 24 cycle(s)");
  }

  /** The words are those of the generated code, which also wrote the state. */
  @Test
  void oldHandOverCodeGetsATraceFromItsState() {
    List<Object> call =
        List.of(
            "sample",
            Tools.FIFO,
            "--cycles=24",
            "--focus=count",
            "--cache=" + folder.resolve("cache"),
            "--seed",
            4_000_000_000L,
            "--threads",
            1,
            "--state",
            STORED.resolve("fifo/state"),
            "--out",
            folder.resolve("out"));
    Cli.run(call, "--emit", "vectors,csv").ok();
    String header =
        Tools.read(STORED.resolve("fifo/vectors.txt")).lines().findFirst().orElseThrow();
    assertTrue(
        Tools.read(folder.resolve("out/vectors.txt"))
            .startsWith(header.substring(0, header.indexOf(" 24 ")) + " 24 1 "));
    Csv csv = Csv.read(folder.resolve("out"));
    List<String[]> state =
        Tools.read(STORED.resolve("fifo/state.csv"))
            .lines()
            .map(line -> line.split(",", -1))
            .toList();
    assertEquals(
        Arrays.stream(state.get(1)).map(Long::valueOf).toList(),
        Arrays.stream(state.get(0))
            .map(name -> csv.values(csv.traces().get(0), name).get(0))
            .toList());
  }

  @Test
  void itsTemplatesWorkAsAUsersAllTogether() {
    Path templates = STORED.resolve("templates");
    Cli.run(
            SAMPLE,
            "--emit",
            "sv,vcd,csv,uvm,handover,report",
            "--templates",
            templates,
            "--out",
            folder)
        .ok();
    HdlSimulator.ICARUS
        .simulate(folder, "tb.sv", Tools.FIFO)
        .ok()
        .says("EQUISTIM PASS 2 trace(s) of 24 cycle(s)\n");
    Cli.run(
            "sample",
            Tools.PAPER,
            "--cycles",
            4,
            "--emit",
            "sv,aiw",
            "--templates",
            templates,
            "--out",
            folder.resolve("netlist"))
        .ok();
    HdlSimulator.ICARUS
        .simulate(folder.resolve("netlist"), "tb.sv", "dut.sv")
        .ok()
        .says("EQUISTIM PASS 1");
    Cli.run(SAMPLE, "--slurm", 2, "--templates", templates, "--out", folder.resolve("array")).ok();
  }

  /** A user replaces some templates, so old and new ones must fit each other. */
  @Test
  void eachOfItsTemplatesFitsTheNewOnes() {
    Map<String, String> templates = Tools.tree(STORED.resolve("templates"));
    List<String> names = List.copyOf(templates.keySet());
    // Any two templates differ in some bit of their numbers, so each pair is mixed both ways.
    for (int round = 0; 1 << (round / 2) < names.size(); round++) {
      Path mix = folder.resolve("mix" + round);
      for (int n = 0; n < names.size(); n++) {
        if ((n >> (round / 2) & 1) == round % 2) {
          Tools.write(mix.resolve("templates").resolve(names.get(n)), templates.get(names.get(n)));
        }
      }
      Cli.run(
              SAMPLE,
              "--cache",
              folder.resolve("cache"),
              "--emit",
              "sv,vcd,uvm",
              "--templates",
              mix.resolve("templates"),
              "--out",
              mix)
          .ok();
      HdlSimulator.ICARUS.simulate(mix, "tb.sv", Tools.FIFO).ok().says("EQUISTIM PASS 2");
      HdlSimulator.elaborateWithUvm("-f", mix.resolve("uvm/files.f"), Tools.FIFO).ok();
    }
  }

  private static String column(JsonElement word) {
    return word.isJsonPrimitive()
        ? word.getAsString()
        : word.getAsJsonObject().get("name").getAsString()
            + ":"
            + word.getAsJsonObject().get("width");
  }

  private static void assertHasKeys(Set<String> wanted, JsonElement json) {
    Set<String> missing = new HashSet<>(wanted);
    missing.removeAll(keys(json, ""));
    assertEquals(Set.of(), missing, json.toString());
  }

  /** The paths of all members, with those of an array's items under the array's. */
  private static Set<String> keys(JsonElement json, String prefix) {
    Set<String> keys = new HashSet<>();
    if (json.isJsonArray()) {
      json.getAsJsonArray().forEach(item -> keys.addAll(keys(item, prefix)));
    } else if (json.isJsonObject()) {
      for (Map.Entry<String, JsonElement> member : json.getAsJsonObject().entrySet()) {
        keys.add(prefix + member.getKey());
        keys.addAll(keys(member.getValue(), prefix + member.getKey() + "."));
      }
    }
    return keys;
  }

  private static List<String[]> rows(String table) {
    List<String[]> rows =
        Tools.read(STORED.resolve(table)).lines().map(line -> line.split("\t", -1)).toList();
    assertFalse(rows.isEmpty(), table);
    return rows;
  }
}
