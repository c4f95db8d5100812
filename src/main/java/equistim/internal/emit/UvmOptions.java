package equistim.internal.emit;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How generated UVM code fits a user's environment. With no item and no pins, it brings its own.
 *
 * @param prefix of every generated name; null for one made from the design's
 * @param fields for a port, the item's field, which {@code :type} may follow; empty for none
 * @param driverDelay the clock edges that pass, after the driver gets an item, before the one that
 *     samples it
 * @param probe the path of the instance whose module the probe is bound to; null for the top
 * @param pins the interfaces whose variables are written, each as {@code [PREFIX=]INSTANCE}
 * @param sequencers the full names of those to take over
 * @param moment when in a cycle the bench drives: "edge", "inactive" or a delay in ns; or null
 */
public record UvmOptions(
    @Nullable String prefix,
    List<String> packages,
    @Nullable String baseSequence,
    @Nullable String item,
    Map<String, String> fields,
    boolean responses,
    int driverDelay,
    @Nullable String probe,
    List<String> pins,
    List<String> sequencers,
    @Nullable String moment) {

  boolean standsAlone() {
    return item == null && pins.isEmpty();
  }
}
