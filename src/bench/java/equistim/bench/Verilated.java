package equistim.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import equistim.Format;
import equistim.error.BadInputException;
import equistim.internal.engine.RunSampler.Run;
import equistim.internal.files.ChildProcess;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A design's testbench, built once by Verilator with its line coverage on. */
final class Verilated {
  /** With every instance inlined, none shares its counters. An x is 0, as it is to the search. */
  private static final String BUILD =
      "verilator --cc --exe --build --timing --coverage-line --inline-mult 0 --x-assign 0"
          + " --x-initial 0 -Wno-fatal --no-assert --timescale 1ns/1ps --top-module equistim_tb"
          + " +define+EQUISTIM_PORTS_ONLY -o replay -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS"
          + " OPT_GLOBAL=-O2";

  private final Subject subject;
  private final Path folder;

  /** The testbench is written for one run, so that it has one instance of the design. */
  Verilated(Subject subject, Run any, Path folder) throws IOException {
    this.subject = subject;
    this.folder = folder.resolve("bench");
    subject.write(List.of(any), Format.SV, this.folder);
    List<String> command = new ArrayList<>(List.of(BUILD.split(" ", -1)));
    if (ChildProcess.onPath("ccache").isPresent()) {
      command.addAll(List.of("-MAKEFLAGS", "OBJCACHE=ccache"));
    }
    Path launcher = Path.of(System.getProperty("equistim.command", "bin/equistim")).toRealPath();
    command.addAll(subject.design.compileArguments());
    command.add("tb.sv");
    command.add(launcher.resolveSibling("../src/bench/cpp/replay.cpp").normalize().toString());
    run(command);
  }

  /** Replays runs, comparing the outputs, and returns their coverage file. */
  Path coverage(List<Run> runs, String name) throws IOException {
    Path vectors = folder.resolveSibling(name);
    Path coverage = folder.resolveSibling(name + ".dat");
    subject.write(runs, Format.VECTORS, vectors);
    run(
        List.of(
            folder.resolve("obj_dir/replay").toString(),
            vectors.resolve("vectors.txt").toString(),
            coverage.toString()));
    Io.deleteTree(vectors);
    return coverage;
  }

  private void run(List<String> command) throws IOException {
    Path log = folder.resolve("log");
    if (ChildProcess.run(command, folder, log, Budget.unlimited()) != 0) {
      throw new BadInputException(
          Files.readAllLines(log, ISO_8859_1).stream()
              .filter(line -> line.matches(".*(EQUISTIM FAIL|%Error|error:).*"))
              .findFirst()
              .orElse(command.get(0) + " failed"));
    }
  }
}
