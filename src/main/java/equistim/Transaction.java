package equistim;

import equistim.internal.bus.Transfer;
import java.math.BigInteger;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** One transfer on a bus, in one trace. Immutable. */
public final class Transaction {
  private final Transfer transfer;

  Transaction(Transfer transfer) {
    this.transfer = transfer;
  }

  /** The name of its bus. */
  public String bus() {
    return transfer.bus();
  }

  /** Its first cycle, which is negative if it began before the trace. */
  public long start() {
    return transfer.start();
  }

  /** Its last cycle; empty if it was dropped, or is still open when the trace ends. */
  public OptionalLong end() {
    Long end = transfer.end();
    return end == null ? OptionalLong.empty() : OptionalLong.of(end);
  }

  /** {@code read}, {@code write}, or on a stream {@code transfer}. */
  public String kind() {
    return transfer.kind();
  }

  /** The fields that it has, such as {@code address}, {@code data} and {@code response}. */
  public Set<String> fields() {
    return new TreeSet<>(transfer.fields().keySet());
  }

  /** A field's unsigned value; empty if it has no such field, or if some bit is x. */
  public Optional<BigInteger> value(String field) {
    return Optional.ofNullable(transfer.fields().get(field)).map(Transfer.Value::number);
  }

  /** The name of a field's value, such as {@code okay} for a response, if it has one. */
  public Optional<String> label(String field) {
    return Optional.ofNullable(transfer.fields().get(field)).map(Transfer.Value::label);
  }

  @Override
  public String toString() {
    return bus()
        + " "
        + kind()
        + " "
        + start()
        + ".."
        + (transfer.end() == null ? "" : transfer.end())
        + transfer.fields().entrySet().stream()
            .map(field -> " " + field.getKey() + "=" + field.getValue().spelled(16))
            .collect(Collectors.joining());
  }
}
