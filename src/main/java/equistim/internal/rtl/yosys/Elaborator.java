package equistim.internal.rtl.yosys;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.internal.files.AtExit;
import equistim.internal.files.ChildProcess;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import equistim.internal.rtl.sources.Overrides;
import equistim.internal.rtl.sources.RtlOptions;
import equistim.internal.text.Text;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Has Yosys elaborate and flatten a design. Its own Verilog reader goes first, since that keeps
 * signedness, parameters and labels in the netlist; where it fails and there is slang, slang reads.
 */
final class Elaborator {
  /**
   * What Yosys wrote.
   *
   * @param netlist the flat module, as JSON
   * @param types slang's syntax tree as JSON, or empty if slang was not used
   * @param arraysFromLeft whether a multi-dimensional array is numbered from its left bounds,
   *     rather than from its lowest; that differs between versions
   */
  record Output(String netlist, String types, boolean arraysFromLeft) implements Serializable {}

  // Flops are named before flattening, while each still drives the variable that it was written as.
  private static final String FLATTEN =
      """
      proc -norom
      rename -wire -suffix @reg t:$*dff* t:$*latch*
      setattr -mod -unset keep_hierarchy
      setattr -unset keep_hierarchy
      flatten
      write_json netlist.json
      """;

  private static final String ORDER_PROBE =
      """
      module order(input [1:0] i, output o);
        (* mem2reg *) reg m [1:0][0:0];
        always @* begin m[0][0] = 0; m[1][0] = 1; end
        assign o = m[i[0]][i[1]];
      endmodule
      """;

  private final Path yosys;
  private final Sources sources;
  private final RtlOptions options;
  private final Budget budget;

  Elaborator(Path yosys, Sources sources, RtlOptions options, Budget budget) {
    this.yosys = yosys;
    this.sources = sources;
    this.options = options;
    this.budget = budget;
  }

  Output run(String top, boolean formal) {
    budget.progress().enter("yosys");
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      Path folder = Files.createTempDirectory("equistim-yosys");
      try (AtExit cleanUp = new AtExit(() -> Io.deleteTree(folder))) {
        sources.stage(folder);
        Files.writeString(folder.resolve("equistim_defines.sv"), defines(formal));
        return elaborate(folder, top, formal);
      }
    } catch (IOException e) {
      throw Io.failure("run " + yosys + " in", scratch, e);
    }
  }

  private Output elaborate(Path folder, String top, boolean formal) throws IOException {
    Map<String, String> parameters = Overrides.parameters(options);
    String overrides =
        parameters.entrySet().stream()
            .map(p -> "." + p.getKey() + "(" + p.getValue() + ")")
            .collect(Collectors.joining(", "));
    // The top and its parameters are given in Verilog, where they are data and keep their types.
    Files.writeString(
        folder.resolve("equistim_top.sv"),
        "module equistim_top;\n\\"
            + top
            + " "
            + (overrides.isEmpty() ? "" : "#(" + overrides + ")")
            + " dut();\nendmodule\n");
    Files.writeString(folder.resolve("equistim_order.sv"), ORDER_PROBE);
    String first = attempt(folder, script(formal, true));
    if (first.isEmpty()
        || (sources.roots().stream().anyMatch(name -> name.endsWith(".v"))
            && attempt(folder, script(formal, false)).isEmpty())) {
      return new Output(
          read(folder.resolve("netlist.json")),
          "",
          arraysFromLeft(read(folder.resolve("order.json"))));
    }
    if (!Overrides.NAME.matcher(top).matches()) {
      throw failure(first, "");
    }
    Files.writeString(
        folder.resolve("equistim_slang.f"),
        "--top "
            + top
            + "\n"
            + parameters.entrySet().stream()
                .map(p -> "-G \"" + p.getKey() + "=" + p.getValue().replace("\"", "\\\"") + "\"\n")
                .collect(Collectors.joining()));
    String second =
        attempt(
            folder,
            "read_slang -j 1 --single-unit --dump-ast --ignore-timing --compat vcs --timescale"
                + " 1ns/1ps -f equistim_slang.f equistim_defines.sv "
                + String.join(" ", sources.roots())
                + "\n"
                + FLATTEN);
    if (second.contains("No such command")) {
      throw failure(first, first.contains("syntax error") ? Misreadings.REMEDY : "");
    }
    if (!second.isEmpty()) {
      // Where slang names a place, its reason is the one to trust.
      throw failure(second.contains("equistim_source") ? second : first, "");
    }
    String log = read(folder.resolve("yosys.log"));
    return new Output(
        read(folder.resolve("netlist.json")), log.substring(Math.max(0, log.indexOf("{\n"))), true);
  }

  /**
   * Simulators differ in whether a .v file may use SystemVerilog or its keywords as names; we try
   * both.
   */
  private String script(boolean formal, boolean allSystemVerilog) {
    StringBuilder script =
        new StringBuilder(
            "read_verilog -sv equistim_order.sv\nproc\nwrite_json order.json\ndesign -reset\n");
    for (String file :
        Stream.of(List.of("equistim_defines.sv"), sources.roots(), List.of("equistim_top.sv"))
            .flatMap(List::stream)
            .toList()) {
      script
          .append("read_verilog -defer -pwires -noblackbox ")
          .append(formal ? "-formal " : "")
          .append(allSystemVerilog || file.endsWith(".sv") ? "-sv " : "")
          .append(file)
          .append('\n');
    }
    return script
        + "hierarchy -check -top equistim_top\ndelete equistim_top\nhierarchy -auto-top\n"
        + FLATTEN;
  }

  private String defines(boolean formal) {
    StringBuilder text = new StringBuilder(formal ? "`define FORMAL 1\n`define SYNTHESIS 1\n" : "");
    Overrides.macros(options)
        .forEach((name, value) -> text.append("`define " + name + " " + value + "\n"));
    return text.toString();
  }

  /** Runs a script, and returns its errors; none if it succeeded. */
  private String attempt(Path folder, String script) throws IOException {
    Files.writeString(folder.resolve("script.ys"), script);
    Path log = folder.resolve("yosys.log");
    int status =
        ChildProcess.run(List.of(yosys.toString(), "-q", "-s", "script.ys"), folder, log, budget);
    if (status == 0 && Files.exists(folder.resolve("netlist.json"))) {
      return "";
    }
    List<String> errors =
        read(log)
            .lines()
            .filter(
                line ->
                    line.matches("(?:\\S+ )?(?:ERROR|error): .*") && !line.contains("see full log"))
            .limit(5)
            .toList();
    return errors.isEmpty()
        ? sources.roots().get(0)
            + ": "
            + yosys
            + " stopped with status "
            + status
            + ", and gave no reason"
        : String.join("\n  ", errors);
  }

  private BadInputException failure(String errors, String hint) {
    String text =
        errors
            .replaceAll("(?:ERROR|error): ", "")
            .replaceAll("equistim_top.sv:\\d+: ", "-G: ")
            .replaceAll("([` ])\\\\(?=\\w)", "$1");
    String placed =
        text.startsWith("equistim_source") || text.startsWith("-G")
            ? text
            : (sources.roots().size() == 1 ? sources.roots().get(0) : "Yosys") + ": " + text;
    return new BadInputException(
        sources.restore(placed).lines().map(Text::printable).collect(Collectors.joining("\n"))
            + hint);
  }

  private static String read(Path file) {
    return new String(Io.read(file), UTF_8);
  }

  private static boolean arraysFromLeft(String order) {
    FlatModule probe = FlatModule.parse(order);
    return probe.wires().stream()
        .anyMatch(wire -> wire.name().equals("m[0]") && wire.nets()[0] == FlatModule.ONE);
  }
}
