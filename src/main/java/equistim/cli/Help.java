package equistim.cli;

import java.util.Arrays;

/** The text of {@code --help}. */
final class Help {
  private Help() {}

  static String text() {
    StringBuilder text =
        new StringBuilder(
            "equistim draws the runs of a circuit exactly uniformly, and writes stimuli for"
                + " them.\n\n"
                + "Usage:\n");
    for (Command command : Command.values()) {
      text.append(
          String.format(
              "  equistim %-7s %-32s %s\n", command.label(), command.usage, command.purpose));
    }
    text.append(
        "\n"
            + "A design is Verilog or SystemVerilog (.v, .sv), or one netlist (.aag, .aig, .bench,"
            + " .blif).\n");
    for (Flag.Group group : Flag.Group.values()) {
      text.append('\n').append(group.heading).append(":\n");
      Arrays.stream(Flag.values())
          .filter(flag -> flag.group == group)
          .forEach(flag -> text.append(line(flag)));
    }
    return text.append(
            """

            Examples:
              equistim inspect examples/fifo/fifo.sv
              equistim count examples/paper/paper.bench --cycles 4
              equistim sample examples/fifo/fifo.sv --cycles 64 --traces 100 --focus 'count,*_ptr' \\
                  --assume 'full |-> !push' --cover 'full ##[1:20] empty' --target 'count == 3'
              equistim close examples/fifo/fifo.sv --cycles 64 --seen 'regress/*.vcd'

            Exit status: 0 done; 1 no legal trace; 2 bad usage or input; 3 a limit; 4 a bug in equistim;
            5 a broken assertion, with --fail-on-assertion.
            """)
        .toString();
  }

  private static String line(Flag flag) {
    String usage = flag.spelling + (flag.argument == null ? "" : " " + flag.argument);
    return String.format(
        "  %-25s %s%s\n",
        usage, flag.help, flag.fallback == null ? "" : " (default: " + flag.fallback + ")");
  }
}
