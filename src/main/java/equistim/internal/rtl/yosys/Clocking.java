package equistim.internal.rtl.yosys;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Clock;
import equistim.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the one clock of a design, and refuses any other. */
final class Clocking {
  private static final Pattern NAMED_LIKE_A_CLOCK =
      Pattern.compile("(?i)(i_)?[aph]?(clk|clock)(_i)?");

  private Clocking() {}

  /** The clock; null only for a design that has no flop and no port that looks like one. */
  static @Nullable Clock of(Lowering design, @Nullable String wanted) {
    Map<Integer, String> ports = new LinkedHashMap<>();
    design.inputs.forEach((name, leaves) -> ports.put(leaves.length == 1 ? leaves[0] : -1, name));
    ports.remove(-1);
    if (wanted != null && !ports.containsValue(wanted)) {
      throw new BadInputException(
          "--clock: there is no one-bit input named "
              + Text.quote(wanted)
              + Text.didYouMean(wanted, ports.values()));
    }
    Clock found = null;
    for (FlatModule.Cell cell : design.clockedCells()) {
      int net = cell.port("CLK")[0];
      int literal = design.nets.literal(net);
      String port = ports.get(literal & ~1);
      if (port == null) {
        throw design.nets.error(
            cell.source(),
            net,
            design.describe(cell)
                + " is clocked by "
                + design.nets.describe(net)
                + ", a gated or derived clock, which is not supported\n"
                + "  use the clock itself, with an enable");
      }
      Clock clock = new Clock(port, cell.flag("CLK_POLARITY") != Aig.inverted(literal));
      String first = found == null ? wanted : found.name();
      if (first != null && !first.equals(port)) {
        throw design.nets.error(
            cell.source(),
            net,
            design.describe(cell)
                + " is clocked by "
                + Text.quote(port)
                + ", a second clock beside "
                + Text.quote(first)
                + "\n"
                + "  one clock is supported: choose a --top within one domain, or tie the clocks"
                + " together in a wrapper");
      }
      if (found != null && !found.equals(clock)) {
        throw design.nets.error(
            cell.source(),
            net,
            design.describe(cell)
                + " changes on the "
                + (clock.rising() ? "rising" : "falling")
                + " edge of "
                + Text.quote(port)
                + ", and other registers on the other one; only one edge is supported");
      }
      found = clock;
    }
    return found != null
        ? found
        : ports.values().stream()
            .filter(
                name ->
                    wanted == null
                        ? NAMED_LIKE_A_CLOCK.matcher(name).matches()
                        : name.equals(wanted))
            .findFirst()
            .map(name -> new Clock(name, true))
            .orElse(null);
  }
}
