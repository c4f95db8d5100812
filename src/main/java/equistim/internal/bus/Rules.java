package equistim.internal.bus;

import equistim.error.BadInputException;
import equistim.internal.circuit.Aig;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Check;
import equistim.internal.circuit.Circuit;
import equistim.internal.circuit.Graft;
import equistim.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Shares out a checker's rules. A label starts with the side that must keep the rule. Those of our
 * side are assumed. Of the design's side, an assertion is checked and an assumption is dropped.
 */
record Rules(Protocol protocol, String bus, Bus.Role role, Graft graft) {
  /** How {@link Check#description} words an assumption. */
  private static final Pattern DESCRIPTION =
      Pattern.compile("(?s)the assume at (.*?)(?: \\(([\\w.]+)\\))?");

  List<Check> of(Circuit checker) {
    List<Check> own = new ArrayList<>(checker.checks());
    checker.assumptions().forEach(plain -> own.add(unfold(plain)));
    for (String label : protocol.rules()) {
      if (own.stream().noneMatch(check -> label(check).equals(label))) {
        throw new BadInputException(
            protocol.source()
                + ": the rule "
                + Text.quote(label)
                + " is not in the checker as it was read\n  a rule is clocked by clk, is in no"
                + " generate branch, and is written in the language of docs/constraints.md");
      }
    }
    List<Check> checks = new ArrayList<>();
    for (Check check : own) {
      if (check.kind() == Check.Kind.COVER) {
        checks.add(grafted(check, Check.Kind.COVER));
      } else if (side(check) == role) {
        checks.add(grafted(check, Check.Kind.ASSUME));
      } else if (check.kind() == Check.Kind.ASSERT) {
        checks.add(grafted(check, Check.Kind.ASSERT));
      }
    }
    return List.copyOf(checks);
  }

  private static Check unfold(Circuit.Assumption plain) {
    Matcher parts = DESCRIPTION.matcher(plain.place());
    String source = parts.matches() ? parts.group(1) : plain.place();
    String name = parts.matches() && parts.group(2) != null ? parts.group(2) : source;
    return new Check(
        Check.Kind.ASSUME, name, source, "a0", new int[] {plain.literal()}, Aig.TRUE, Aig.FALSE);
  }

  private static String label(Check check) {
    return check.name().substring(check.name().lastIndexOf('.') + 1);
  }

  private Bus.Role side(Check check) {
    for (Bus.Role side : Bus.Role.values()) {
      if (label(check).startsWith(side.label() + "_")) {
        return side;
      }
    }
    throw new BadInputException(
        source(check) + ": a rule needs a label that starts with requester_ or responder_");
  }

  /** A built-in checker is read from a folder that means nothing to the user. */
  private String source(Check check) {
    return protocol.file() != null
        ? check.source()
        : protocol.source() + check.source().substring(check.source().lastIndexOf(':'));
  }

  private Check grafted(Check check, Check.Kind kind) {
    return new Check(
        kind,
        bus + "." + check.name(),
        source(check),
        check.property(),
        graft.literals(check.atoms()),
        graft.literal(check.trigger()),
        graft.literal(check.disable()));
  }
}
