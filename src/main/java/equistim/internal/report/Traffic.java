package equistim.internal.report;

import equistim.internal.bus.Transfer;
import equistim.internal.bus.Transfers;
import equistim.internal.circuit.Bus;
import equistim.internal.circuit.Samples;
import equistim.internal.flow.Task;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The transfers of the drawn traces: how many of each kind a bus has, and how long they take. */
final class Traffic {
  private static final int MOST_LISTED = 40;
  private static final int MOST_BUSES = 32;
  private static final int MOST_KINDS = 8;

  private final Transfers transfers;
  private final int column;
  private final Map<String, Map<String, Lengths>> buses = new LinkedHashMap<>();
  private long traces;

  /** The cycles that the completed transfers of one kind took. */
  private static final class Lengths {
    private long count;
    private long shortest = Long.MAX_VALUE;
    private long longest;

    void add(long cycles) {
      count++;
      shortest = Math.min(shortest, cycles);
      longest = Math.max(longest, cycles);
    }
  }

  /** A recording has {@link #probes} from {@code column} on. */
  Traffic(Task task, int column) {
    this.column = column;
    transfers = new Transfers(task.circuit(), task.opening().history()::waveforms);
    task.circuit().buses().stream().map(Bus::name).forEach(bus -> buses.put(bus, new TreeMap<>()));
  }

  int[] probes() {
    return transfers.probes();
  }

  List<String> fields() {
    return transfers.fields().stream().map(Report::clip).toList();
  }

  void add(Samples trace) {
    traces++;
    for (Transfer transfer : transfers.of(trace, column)) {
      Long end = transfer.end();
      if (end != null) {
        buses
            .computeIfAbsent(transfer.bus(), bus -> new TreeMap<>())
            .computeIfAbsent(transfer.kind(), kind -> new Lengths())
            .add(end - transfer.start() + 1);
      }
    }
  }

  /** For each bus, its {@code name} and its {@code kinds}. */
  List<Map<String, Object>> summary() {
    return buses.entrySet().stream()
        .limit(MOST_BUSES)
        .map(
            bus ->
                Map.<String, Object>of(
                    "name",
                    Report.clip(bus.getKey()),
                    "kinds",
                    bus.getValue().entrySet().stream().limit(MOST_KINDS).map(this::kind).toList()))
        .toList();
  }

  /** A trace's drawing, with its first transfers added. */
  Map<String, Object> listedIn(Map<String, Object> drawing, Samples trace) {
    List<Transfer> all = transfers.of(trace, column);
    Map<String, Object> variables = new HashMap<>(drawing);
    variables.put("transfers", all.stream().limit(MOST_LISTED).map(this::cells).toList());
    variables.put("more_transfers", Math.max(0, all.size() - MOST_LISTED));
    return variables;
  }

  private Map<String, Object> kind(Map.Entry<String, Lengths> kind) {
    Lengths lengths = kind.getValue();
    return Map.of(
        "name",
        Report.clip(kind.getKey()),
        "per_trace",
        (double) lengths.count / traces,
        "shortest",
        lengths.shortest,
        "longest",
        lengths.longest);
  }

  private Map<String, Object> cells(Transfer transfer) {
    return Map.of(
        "bus", Report.clip(transfer.bus()),
        "start", transfer.start(),
        "end", transfer.end() == null ? "" : transfer.end(),
        "kind", Report.clip(transfer.kind()),
        "fields",
            transfers.fields().stream()
                .map(transfer.fields()::get)
                .map(value -> value == null ? "" : Report.clip(value.spelled(16)))
                .toList());
  }
}
