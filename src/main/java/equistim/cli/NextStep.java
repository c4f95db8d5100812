package equistim.cli;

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
    if (formats.contains(Format.SV)) {
      return "(cd "
          + inOutput("")
          + " && "
          + Simulators.replay(arguments.path(Flag.OUT), sources)
          + ")";
    }
    if (formats.contains(Format.UVM)
        && !arguments.has(Flag.UVM_ITEM)
        && !arguments.has(Flag.UVM_PINS)) {
      return Simulators.VERILATOR
          + " -DUVM_NO_DPI -I\"$UVM_HOME/src\" \"$UVM_HOME/src/uvm_pkg.sv\" "
          + (sources.isEmpty() ? "" : Text.shell(sources) + " ")
          + "-f "
          + inOutput("uvm/files.f")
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
      case TRANSACTIONS -> "less " + inOutput("transactions.csv");
      case COCOTB -> "python3 " + inOutput("cocotb") + "/test_*.py";
      case AIW -> "less " + inOutput(first + ".aiw");
      case SV, VECTORS -> "less " + inOutput("vectors.txt");
    };
  }

  String submit() {
    return "sbatch " + inOutput("array.sbatch");
  }

  private String inOutput(String file) {
    String path = arguments.path(Flag.OUT).resolve(file).toString();
    return Text.shell(path.startsWith("-") ? "./" + path : path);
  }
}
