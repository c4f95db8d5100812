package equistim.internal.emit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import equistim.cli.Cli;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlurmTest {
  @TempDir Path folder;

  @Test
  void anArrayBeyondTheDefaultLimitOfSlurmDrawsAWarning() {
    assertEquals("", array(1001, 1001).err());
    assertEquals("", array(2002, 2000).err());
    assertTrue(array(1002, 1002).err().contains("1,002 tasks"));
    assertTrue(array(5000, 2000).err().contains("1,667 tasks"));
  }

  @Test
  void aShardFindsTheMemoryImageOfTheWorkingDirectory() throws IOException {
    Path work = Files.createDirectories(folder.resolve("it's $work"));
    Tools.write(work.resolve("table.hex"), "1 2 3 4");
    // Another image of that name lies where the shards start, and must not be taken.
    Tools.write(folder.resolve("table.hex"), "7 7 7 7");
    Path design =
        Tools.write(
            Files.createDirectories(folder.resolve("rtl")).resolve("rom.sv"),
            """
            module rom(input clk, input [1:0] address, output reg [3:0] q = 0);
              reg [3:0] words[0:3];
              initial $readmemh("table.hex", words);
              always @(posedge clk) q <= words[address];
            endmodule
            """);
    List<Object> job = List.of("sample", design, "--cycles", 6, "--traces", 5, "--emit", "csv");
    Tools.run(work, Tools.LAUNCHER, job, "--out", "../single").ok();
    Tools.run(work, Tools.LAUNCHER, job, "--out", "../farm", "--slurm", 2).ok();
    assertEquals(csv("single"), shards(2));
  }

  @Test
  void theShardsOfASearchEqualASingleRun() {
    List<Object> job =
        List.of(
            List.of("sample", Tools.FIFO, "--cycles", 12, "--cover", "count == 4'd5"),
            List.of("--engine", "search", "--traces", 70, "--first-trace", 3, "--emit", "csv"));
    Cli.run(job, "--out", folder.resolve("single")).ok().says("search");
    Cli.run(job, "--out", folder.resolve("farm"), "--slurm", 3).ok();
    assertEquals(csv("single"), shards(3));
  }

  @Test
  void theShardsOfCloseTogetherSettleEachGoalAsASingleRunDoes() {
    List<Object> job = List.of("close", Tools.FIFO, "--cycles", 6, "--cover", "full");
    Cli.run(job, "--goals", "arm", "--out", folder.resolve("earlier")).ok();
    List<Object> rest =
        List.of(job, "--cover", "count == 4'd3", "--cover", "count == 4'd5", "--time-limit", 60);
    Cli.run(rest, "--seen", folder.resolve("earlier"), "--out", folder.resolve("single")).ok();
    Cli.run(
            rest,
            "--seen",
            folder.resolve("earlier"),
            "--out",
            folder.resolve("farm"),
            "--slurm",
            2)
        .ok()
        .says("in 2 shards", "sbatch");
    List<String> joined = new ArrayList<>();
    for (int shard = 0; shard < 2; shard++) {
      runShard(shard);
      assertTrue(statuses("farm/shard_" + shard).stream().anyMatch(s -> !s.endsWith(" seen")));
      joined.addAll(statuses("farm/shard_" + shard));
    }
    assertEquals(statuses("single"), joined.stream().sorted().toList());
    assertTrue(Tools.read(folder.resolve("farm/array.sbatch")).contains("--time-limit=60"));
    assertEquals(2, Cli.run(job, "--shard", "2/2").status());
  }

  private List<String> statuses(String out) {
    return JsonParser.parseString(Tools.read(folder.resolve(out).resolve("manifest.json")))
        .getAsJsonObject()
        .getAsJsonObject("summary")
        .getAsJsonArray("goals")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .map(goal -> goal.get("name").getAsString() + " " + goal.get("status").getAsString())
        .sorted()
        .toList();
  }

  private void runShard(int shard) {
    Tools.run(folder, Map.of("SLURM_ARRAY_TASK_ID", "" + shard), "bash", "farm/array.sbatch").ok();
  }

  private Outcome array(int traces, int shards) {
    return Cli.run(
            List.of("sample", Tools.PAPER, "--cycles", 4, "--traces", traces),
            List.of("--slurm", shards, "--out", folder.resolve("farm")))
        .ok();
  }

  /** Runs the shards, and joins their tables under one heading. */
  private String shards(int count) {
    StringBuilder joined = new StringBuilder();
    for (int shard = 0; shard < count; shard++) {
      runShard(shard);
      joined.append(csv("farm/shard_" + shard).replaceFirst(shard == 0 ? "^" : ".*\n", ""));
    }
    return joined.toString();
  }

  private String csv(String out) {
    return Tools.read(folder.resolve(out).resolve("traces.csv"));
  }
}
