package equistim.cli;

import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import equistim.Design;
import equistim.Format;
import equistim.Summary;
import equistim.internal.text.Text;
import java.util.List;

/** The command that a user is likely to want once files have been written. */
final class NextStep {
  private final Arguments arguments;
  private final List<Format> formats;

  NextStep(Arguments arguments, List<Format> formats) {
    this.arguments = arguments;
    this.formats = formats;
  }

  String afterSampling(Design design, Summary summary) {
    List<String> sources = design.compileArguments();
    String first = "trace_" + arguments.number(Flag.FIRST_TRACE, 0, Long.MAX_VALUE);
    // What only slang can read, Icarus cannot.
    if (formats.contains(Format.SV)
        && new JsonPrimitive("slang")
            .equals(JsonParser.parseString(summary.toJson()).getAsJsonObject().get("reader"))) {
      return "(cd "
          + inOutput("")
          + " && verilator --binary -Wno-fatal --top-module equistim_tb tb.sv "
          + Text.shell(sources)
          + " && obj_dir/Vequistim_tb)";
    }
    if (formats.contains(Format.SV)) {
      return "(cd "
          + inOutput("")
          + " && iverilog -g2012 -s equistim_tb -o sim tb.sv "
          + (sources.isEmpty() ? "dut.sv" : Text.shell(sources))
          + " && vvp sim)";
    }
    if (formats.contains(Format.UVM) && !arguments.has(Flag.UVM_ITEM)) {
      return "verilator --binary -j 0 -Wno-fatal -DUVM_NO_DPI -I\"$UVM_HOME/src\""
          + " \"$UVM_HOME/src/uvm_pkg.sv\" -f "
          + inOutput("uvm/files.f")
          + " "
          + Text.shell(sources)
          + " --top-module equistim_uvm_top && obj_dir/Vequistim_uvm_top";
    }
    if (formats.isEmpty()) {
      return "less " + inOutput("manifest.json");
    }
    return switch (formats.get(0)) {
      case VCD -> "gtkwave " + inOutput(first + ".vcd");
      case REPORT -> "xdg-open " + inOutput("report.html");
      case UVM -> "cat " + inOutput("uvm/files.f");
      case HANDOVER -> "cat " + inOutput("handover/files.f");
      case CSV -> "less " + inOutput("traces.csv");
      case AIW -> "less " + inOutput(first + ".aiw");
      case SV, VECTORS -> "less " + inOutput("vectors.txt");
    };
  }

  String inOutput(String file) {
    String path = arguments.path(Flag.OUT).resolve(file).toString();
    return Text.shell(path.startsWith("-") ? "./" + path : path);
  }
}
