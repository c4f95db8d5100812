package equistim.internal.limits;

import java.util.LinkedHashMap;
import java.util.Map;

/** The phase that a run is in, and the wall time of each phase so far. Thread-safe. */
public final class Progress {
  private final Map<String, Long> nanos = new LinkedHashMap<>();
  private String phase = "start";
  private long since = System.nanoTime();
  private volatile long done;
  private volatile long total;

  public synchronized void enter(String name) {
    book();
    phase = name;
    step(0, 0);
  }

  /** Records how far the phase is; a total of 0 means that it is not known. */
  public void step(long done, long total) {
    this.done = done;
    this.total = total;
  }

  public synchronized String phase() {
    return phase;
  }

  /** The phase and how far it is, such as {@code count (17 of 256)}. */
  public synchronized String describe() {
    return total == 0 ? phase : phase + " (" + done + " of " + total + ")";
  }

  public synchronized Map<String, Double> secondsByPhase() {
    book();
    Map<String, Double> seconds = new LinkedHashMap<>();
    nanos.forEach((name, spent) -> seconds.put(name, Math.round(spent / 1e6) / 1e3));
    return seconds;
  }

  private void book() {
    long now = System.nanoTime();
    nanos.put(phase, nanos.getOrDefault(phase, 0L) + now - since);
    since = now;
  }
}
