package equistim.internal.flow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import equistim.cli.Cli;
import equistim.testing.EveryEngine;
import equistim.testing.Outcome;
import equistim.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheTest {
  @TempDir Path folder;

  @EveryEngine
  void aSecondRunSkipsYosysAndTheCompilationAndDrawsTheSame(String engine) {
    Tools.slang();
    sample("plain", "--engine", engine);
    assertTrue(
        phases(sample("first", "--engine", engine, "--cache", folder.resolve("cache")))
            .contains("count"));
    Map<String, String> entries = Tools.tree(folder.resolve("cache"));
    assertEquals(
        Set.of("start", "read", "constrain", "sample"),
        phases(sample("second", "--engine", engine, "--cache", folder.resolve("cache"))));
    assertEquals(entries, Tools.tree(folder.resolve("cache")));
    assertEquals(List.of(csv("plain"), csv("plain")), List.of(csv("first"), csv("second")));
  }

  @Test
  void entriesAreKeyedByContent() {
    Tools.slang();
    List<Object> job =
        List.of(
            "count",
            folder.resolve("m.sv"),
            "--cycles",
            3,
            "--json",
            "--cache",
            folder.resolve("cache"));
    Tools.write(
        folder.resolve("m.sv"),
        "`include \"w.vh\"\n"
            + "module m(input clk, input [`W:0] d, output reg [`W:0] q); always @(posedge clk) q <="
            + " d; endmodule");
    Tools.write(folder.resolve("w.vh"), "`define W 0");
    assertEquals("8", Cli.run(job).ok().count());
    Tools.write(folder.resolve("w.vh"), "`define W 1");
    assertEquals("64", Cli.run(job).ok().count());
    assertEquals("16", Cli.run(job, "--target", "q == 1").ok().count());
  }

  @Test
  void damagedEntriesAreMadeAgainEvenByRunsAtOnce() throws IOException {
    Tools.slang();
    Path cache = folder.resolve("cache");
    sample("first", "--cache", cache);
    for (String name : Tools.tree(cache).keySet()) {
      byte[] bytes = Files.readAllBytes(cache.resolve(name));
      bytes[bytes.length / 2] ^= 1;
      Files.write(cache.resolve(name), name.startsWith("plan") ? bytes : Arrays.copyOf(bytes, 5));
    }
    List<CompletableFuture<Outcome>> runs =
        IntStream.range(0, 4)
            .mapToObj(
                n ->
                    CompletableFuture.supplyAsync(
                        () -> sample("out" + n, "--cache", cache),
                        work -> new Thread(work).start()))
            .toList();
    assertTrue(
        runs.stream()
            .map(run -> run.join().err())
            .collect(Collectors.joining())
            .contains("is damaged"));
    IntStream.range(0, 4).forEach(n -> assertEquals(csv("first"), csv("out" + n)));
    assertEquals("", sample("last", "--cache", cache).err());
  }

  @Test
  void theShardsOfASlurmArrayEqualASingleRun() {
    Tools.slang();
    sample("single", "--first-trace", 3);
    sample("the farm", "--first-trace", 3, "--slurm", 3).says("sbatch");
    StringBuilder shards = new StringBuilder();
    for (int shard = 0; shard < 3; shard++) {
      Tools.run(
              folder,
              Map.of("SLURM_ARRAY_TASK_ID", "" + shard),
              "bash",
              folder.resolve("the farm/array.sbatch"))
          .ok();
      shards.append(csv("the farm/shard_" + shard).replaceFirst(shard == 0 ? "^" : ".*\n", ""));
    }
    assertEquals(csv("single"), shards.toString());
    assertEquals(2, Tools.tree(folder.resolve("the farm/cache")).size());
  }

  private Outcome sample(String out, Object... options) {
    return Cli.run(
            "sample",
            Tools.FIFO,
            "--cycles",
            12,
            "--traces",
            10,
            "--focus",
            "count",
            "--cover",
            "count == 4'd5",
            "--emit",
            "csv",
            "--json",
            "--out",
            folder.resolve(out),
            List.of(options))
        .ok();
  }

  private String csv(String out) {
    return Tools.read(folder.resolve(out).resolve("traces.csv"));
  }

  private static Set<String> phases(Outcome run) {
    return run.json().getAsJsonObject("seconds").keySet();
  }
}
