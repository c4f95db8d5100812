package equistim;

import equistim.internal.emit.UvmOptions;
import equistim.internal.flow.Invocation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How generated UVM code fits an environment. */
public final class Uvm {
  private final @Nullable String item;
  private final List<String> packages = new ArrayList<>();
  private final Map<String, String> fields = new LinkedHashMap<>();
  private final List<String> pins = new ArrayList<>();
  private final List<String> sequencers = new ArrayList<>();
  private @Nullable String moment;
  private @Nullable String prefix;
  private @Nullable String base;
  private @Nullable String probe;
  private boolean responses;
  private int delay;

  private Uvm(@Nullable String item) {
    this.item = item;
  }

  /** Generates an item, an interface, a driver, a monitor, a test and a top as well. */
  public static Uvm standAlone() {
    return new Uvm(null);
  }

  /** Generates only sequences, which fill items of this type. */
  public static Uvm withItem(String type) {
    return new Uvm(type);
  }

  /** Sets the start of every generated name; the default is the design's name and {@code _stim}. */
  public Uvm prefix(String start) {
    prefix = start;
    return this;
  }

  /** Imports a package. */
  public Uvm importing(String name) {
    packages.add(name);
    return this;
  }

  /** Names the class that the sequences extend. */
  public Uvm baseSequence(String type) {
    base = type;
    return this;
  }

  /**
   * Names the item's field for a port, as {@code field}, as {@code field:type} for a cast, or as
   * nothing if the item has none. By default an input has the field of its own name, and a reset
   * none.
   */
  public Uvm field(String port, String field) {
    fields.put(port, field);
    return this;
  }

  /** Sets whether the driver answers each item with a response. */
  public Uvm responses(boolean answered) {
    responses = answered;
    return this;
  }

  /** Sets whether the driver waits for an active clock edge before it drives an item. */
  public Uvm driverWaitsForEdge(boolean waits) {
    delay = waits ? 1 : 0;
    return this;
  }

  /**
   * Binds the probe to the module of an instance below the top, given by its path. That suits a top
   * which only wraps the design, and which the bench does not contain.
   */
  public Uvm probe(String instance) {
    probe = instance;
    return this;
  }

  /**
   * Plays through the variables of an interface, given as {@code [PREFIX=]INSTANCE}, and so needs
   * neither an item nor an environment of its own. {@link #field} then names a port's variable.
   */
  public Uvm pins(String instance) {
    pins.add(instance);
    return this;
  }

  /** Adds a sequencer to take over, by its full name: one for each driver, or any for the pins. */
  public Uvm sequencer(String path) {
    sequencers.add(path);
    return this;
  }

  /**
   * Says when in a cycle the bench drives: just after the active {@code edge}, just after the
   * {@code inactive} one, or so many ns after the active one.
   */
  public Uvm moment(String when) {
    moment = when;
    return this;
  }

  UvmOptions options() {
    return new UvmOptions(
        prefix,
        List.copyOf(packages),
        base,
        item,
        Map.copyOf(fields),
        responses,
        delay,
        probe,
        List.copyOf(pins),
        List.copyOf(sequencers),
        moment);
  }

  Invocation invocation() {
    return new Invocation()
        .set("--uvm-prefix", prefix)
        .addAll("--uvm-package", packages)
        .set("--uvm-base", base)
        .set("--uvm-item", item)
        .set("--uvm-probe", probe)
        .addAll("--uvm-pins", pins)
        .addAll("--uvm-sequencer", sequencers)
        .set("--uvm-moment", moment)
        .addAll(
            "--uvm-map",
            fields.entrySet().stream().map(pair -> pair.getKey() + "=" + pair.getValue()).toList())
        .set("--uvm-responses", responses ? "on" : null)
        .set("--uvm-driver-delay", delay == 0 ? null : delay);
  }
}
