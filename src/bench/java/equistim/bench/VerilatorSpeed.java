package equistim.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Rtl;
import equistim.internal.files.ChildProcess;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How fast Verilator at its best simulates a design's source, with random inputs from C++. */
final class VerilatorSpeed {
  private static final String OPTIONS =
      "--cc --prefix Vtop -O3 --x-assign fast --x-initial fast --no-timing --no-assert -Wno-fatal"
          + " -Wno-lint -Wno-style -Wno-BLKANDNBLK -DSYNTHESIS --timescale 1ns/1ps";

  /** How Verilator's header declares an input, and an array of them. */
  private static final Pattern INPUT =
      Pattern.compile(
          "VL_IN\\w*\\(\\(?&(\\w+)[^,]*,(\\d+),(\\d+)|VlUnpacked<.*/\\*(\\d+):(\\d+)\\*/.*"
              + " &(\\w+);");

  private VerilatorSpeed() {}

  static double nanosPerCycle(Circuit circuit) throws IOException {
    Rtl rtl = requireNonNull(circuit.rtl());
    Path launcher = Path.of(System.getProperty("equistim.command", "bin/equistim")).toRealPath();
    List<String> verilate =
        new ArrayList<>(List.of(launcher.resolveSibling("verilate").toString()));
    verilate.addAll(List.of(OPTIONS.split(" ", -1)));
    verilate.addAll(List.of("--top-module", circuit.name()));
    rtl.parameters().forEach((name, value) -> verilate.add("-G" + name + "=" + value));
    verilate.addAll(rtl.compileArguments());
    Path folder = Files.createTempDirectory("equistim-bench");
    try {
      run(verilate, folder);
      Files.writeString(
          folder.resolve("obj_dir/ports.h"),
          ports(circuit, rtl, Files.readString(folder.resolve("obj_dir/Vtop.h"))));
      verilate.addAll(List.of("--exe", "--build", "-CFLAGS", "-march=native"));
      verilate.addAll(List.of("-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O1"));
      verilate.add(launcher.resolveSibling("../src/bench/cpp/speed.cpp").normalize().toString());
      run(verilate, folder);
      List<String> lines = run(List.of(folder.resolve("obj_dir/Vtop").toString()), folder);
      if (lines.size() > 100) {
        throw new BadInputException("the design prints as it runs, which would slow Verilator");
      }
      return Double.parseDouble(lines.get(lines.size() - 1));
    } finally {
      Io.deleteTree(folder);
    }
  }

  private static String ports(Circuit circuit, Rtl rtl, String header) {
    StringBuilder text = new StringBuilder("#define INPUTS");
    for (Matcher port = INPUT.matcher(header); port.find(); ) {
      boolean plain = port.group(1) != null;
      String name = port.group(plain ? 1 : 6);
      int high = Integer.parseInt(port.group(plain ? 2 : 4));
      int low = Integer.parseInt(port.group(plain ? 3 : 5));
      if (circuit.signals().inputs().stream()
          .anyMatch(word -> word.name().path().split("[.\\[]", -1)[0].equals(name))) {
        text.append(" fill(top." + name + ", " + (high - low + 1) + ");");
      }
    }
    text.append("\n#define CLOCKS(level)");
    rtl.timing().clocks().forEach(wave -> text.append(" top." + wave.clock().name() + " = level;"));
    text.append("\n#define RESETS(active)");
    for (Rtl.Reset reset : rtl.resets()) {
      text.append(" top." + reset.port().name() + (reset.level() ? " = active;" : " = !active;"));
    }
    return text + "\n";
  }

  private static List<String> run(List<String> command, Path folder) throws IOException {
    Path log = folder.resolve("log");
    int status = ChildProcess.run(command, folder, log, Budget.unlimited());
    List<String> lines = Files.readAllLines(log, ISO_8859_1);
    if (status != 0) {
      throw new BadInputException(
          lines.stream()
              .filter(line -> line.matches(".*(%Error|error:).*"))
              .findFirst()
              .orElse(command.get(0) + " failed"));
    }
    return lines;
  }
}
