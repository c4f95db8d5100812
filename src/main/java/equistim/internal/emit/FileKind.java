package equistim.internal.emit;

/** The kinds of output, as the API's {@code Format} describes them. */
public enum FileKind {
  VCD,
  SV,
  UVM,
  HANDOVER,
  CSV,
  AIW,
  VECTORS,
  REPORT
}
