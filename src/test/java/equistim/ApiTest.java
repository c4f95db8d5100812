package equistim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import equistim.error.BadInputException;
import equistim.error.CancelledException;
import equistim.error.NoTraceException;
import equistim.testing.Csv;
import equistim.testing.HdlSimulator;
import equistim.testing.Tools;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
  @TempDir Path folder;

  @Test
  void oneCompilationServesStreamsAndFilesOnAnyThreadAndNothingIsPrinted() {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    System.setErr(System.out);
    try (Equistim equistim = Equistim.builder().build()) {
      Design design = equistim.load(DesignFiles.of(Tools.PAPER));
      assertEquals(List.of(new Signal("state", 2, false)), design.registers());
      TraceSpace space = design.compile(Scenario.ofCycles(4).engine(Engine.LAYERS));
      assertEquals(Optional.of(BigInteger.valueOf(7)), space.count().exact());
      space.write(Selection.of(8), Output.to(folder).formats(Format.CSV));
      Csv csv = Csv.read(folder);
      assertEquals(
          csv.traces().stream().map(trace -> csv.values(trace, "state")).toList(),
          IntStream.range(0, 8)
              .parallel()
              .mapToObj(
                  number -> {
                    try (Stream<Trace> traces =
                        space.stream(Selection.of(1_000_000).first(number))) {
                      Trace trace = traces.findFirst().orElseThrow();
                      return IntStream.rangeClosed(0, 4)
                          .mapToObj(cycle -> trace.value("state", cycle).longValue())
                          .toList();
                    }
                  })
              .toList());

      TraceSpace none = design.compile(Scenario.ofCycles(1).target("done"));
      assertEquals(
          none.count().explanation().orElseThrow(),
          assertThrows(NoTraceException.class, () -> none.stream(Selection.of(1))).getMessage());
      assertThrows(
          BadInputException.class, () -> design.count(Scenario.ofCycles(1).target("absent")));
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
    assertEquals("", printed.toString(UTF_8));
  }

  @Test
  void workInsideCuddCanBeCancelled() throws InterruptedException {
    Path hard = Tools.shared("circuits/hwmcc17/6s0.aig");
    try (Equistim equistim = Equistim.builder().build()) {
      Design design = equistim.load(DesignFiles.of(hard));
      FutureTask<Count> count =
          new FutureTask<>(
              () -> design.count(Scenario.ofCycles(256).engine(Engine.LAYERS).reduce(false)));
      new Thread(count).start();
      while (!equistim.phase().startsWith("reach") && !count.isDone()) {
        Thread.sleep(10);
      }
      equistim.cancel();
      assertEquals(
          CancelledException.class,
          assertThrows(ExecutionException.class, count::get).getCause().getClass());
    }
  }

  /** A FIFO of depth 4 goes from empty to full and back in 12 cycles in this many ways. */
  @Test
  void theExampleProjectBuildsAndRuns() {
    Tools.slang();
    Tools.run(folder, Tools.LAUNCHER, "--version").ok();
    Tools.tree(Tools.ROOT.resolve("examples/api"))
        .forEach((name, text) -> Tools.write(folder.resolve(name), text));
    Path jar = Tools.ROOT.resolve(".build/equistim.jar");
    Tools.run(
            folder,
            Tools.program("mvn"),
            "--batch-mode",
            "--quiet",
            "-Dequistim.jar=" + jar,
            "compile")
        .ok();
    Tools.run(
            folder,
            "java",
            "-cp",
            "target/classes" + File.pathSeparator + jar,
            "example.FifoLevels",
            Tools.FIFO,
            "out")
        .ok()
        .says(walks(0, 12, false) + " traces", ", 4, ");
    HdlSimulator.ICARUS
        .simulate(folder.resolve("out"), "tb.sv", Tools.FIFO)
        .ok()
        .says("EQUISTIM PASS 3");
  }

  private static long walks(int level, int cycles, boolean wasFull) {
    if (level < 0 || level > 4 || cycles == 0) {
      return level == 0 && wasFull ? 1 : 0;
    }
    return IntStream.of(-1, 0, 1)
        .mapToLong(step -> walks(level + step, cycles - 1, wasFull || level == 4))
        .sum();
  }
}
