package equistim.internal.rtl.yosys;

/**
 * One bit of state in Yosys's netlist.
 *
 * @param cell the cell that has its clock, and its asynchronous reset if there is one
 * @param variable the flat name of the variable or memory word that it was written as; empty if
 *     none
 * @param position its place in that variable, from the least significant bit
 * @param start the constant net of its initialiser
 * @param resetValue the net that its asynchronous reset loads
 */
record Flop(
    FlatModule.Cell cell,
    String variable,
    int position,
    int output,
    int data,
    int start,
    int resetValue) {
  /** What identifies the bit in another elaboration of the same source. */
  String key() {
    return variable + " " + position;
  }
}
