package equistim;

import java.util.Locale;

/** A kind of output. */
public enum Format {
  /** {@code trace_<i>.vcd}. */
  VCD,
  /** {@code tb.sv} and its data files. */
  SV,
  /** The folder {@code uvm}. */
  UVM,
  /** The folder {@code handover}: live hand-over for a bench without UVM. */
  HANDOVER,
  /** {@code traces.csv}. */
  CSV,
  /** {@code trace_<i>.aiw}. */
  AIW,
  /** The data files of {@link #SV} alone. */
  VECTORS,
  /** {@code report.html}. */
  REPORT,
  /** {@code transactions.csv}: the transfers on the buses. */
  TRANSACTIONS,
  /** The folder {@code cocotb}: stored traces and live hand-over for a cocotb bench. */
  COCOTB;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
