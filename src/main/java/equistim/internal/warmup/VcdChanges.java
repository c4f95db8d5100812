package equistim.internal.warmup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.carrotsearch.hppc.LongIntHashMap;
import equistim.internal.files.TextFile;
import equistim.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The body of a dump: the changes of some variables, one moment at a time. */
final class VcdChanges {
  /** Receives a change. */
  interface Listener {
    /**
     * Takes the number of a watched code, and its value as written: digits for {@code kind} b,
     * which includes scalars; a number for r; a text for s.
     */
    void change(int signal, char kind, byte[] value, int length);
  }

  private static final int UNWATCHED = -1;

  private final VcdTokens tokens;
  private final LongIntHashMap shortCodes = new LongIntHashMap();
  private final Map<String, Integer> longCodes = new HashMap<>();
  private byte[] value = new byte[256];
  private long time;
  private long nextTime;
  private boolean ended;
  private boolean paused;

  VcdChanges(VcdTokens tokens, List<String> codes) {
    this.tokens = tokens;
    for (int signal = 0; signal < codes.size(); signal++) {
      byte[] code = codes.get(signal).getBytes(UTF_8);
      if (code.length <= Long.BYTES) {
        shortCodes.put(pack(code, 0, code.length), signal);
      } else {
        longCodes.put(codes.get(signal), signal);
      }
    }
  }

  /** The time of the moment last read. */
  long time() {
    return time;
  }

  /** Whether {@code $dumpoff} has stopped the dump by then. */
  boolean paused() {
    return paused;
  }

  /** Reads all the changes of the next time; false if there is none. */
  boolean nextMoment(Listener listener) {
    if (ended) {
      return false;
    }
    time = nextTime;
    while (tokens.next()) {
      int first = tokens.bytes[tokens.start];
      switch (first) {
        case '#' -> {
          nextTime = timestamp();
          if (nextTime > time) {
            return true;
          }
        }
        case '$' -> command();
        case 'b', 'B', 'r', 'R', 's', 'S' -> vector(Character.toLowerCase((char) first), listener);
        case '0', '1', 'x', 'X', 'z', 'Z', 'u', 'U', 'w', 'W', 'l', 'L', 'h', 'H', '-' -> {
          value[0] = (byte) first;
          if (tokens.end - tokens.start > 1) {
            deliver(tokens.start + 1, 'b', 1, listener);
          } else {
            codeFollows('b', 1, listener);
          }
        }
        default ->
            throw tokens.error(
                "expected a time or a change of value, but found " + Text.quote(tokens.text()));
      }
    }
    ended = true;
    return true;
  }

  private void command() {
    String keyword = tokens.text().toLowerCase(Locale.ROOT);
    switch (keyword) {
      case "$dumpoff", "$dumpon" -> paused = keyword.equals("$dumpoff");
      case "$dumpvars", "$dumpall", "$end" -> {}
      default -> tokens.untilEnd(false);
    }
  }

  private void vector(char kind, Listener listener) {
    int length = tokens.end - tokens.start - 1;
    if (length > value.length) {
      value = new byte[2 * length];
    }
    System.arraycopy(tokens.bytes, tokens.start + 1, value, 0, length);
    codeFollows(kind, length, listener);
  }

  private void codeFollows(char kind, int length, Listener listener) {
    if (!tokens.next()) {
      throw tokens.error("the file ends within a change of value; is it cut off?");
    }
    deliver(tokens.start, kind, length, listener);
  }

  private void deliver(int codeStart, char kind, int length, Listener listener) {
    int signal =
        tokens.end - codeStart <= Long.BYTES
            ? shortCodes.getOrDefault(pack(tokens.bytes, codeStart, tokens.end), UNWATCHED)
            : longCodes.getOrDefault(
                TextFile.lenient(tokens.bytes, codeStart, tokens.end), UNWATCHED);
    if (signal != UNWATCHED) {
      listener.change(signal, kind, value, length);
    }
  }

  private long timestamp() {
    long number = 0;
    int at = tokens.start + 1;
    for (;
        at < tokens.end
            && tokens.bytes[at] >= '0'
            && tokens.bytes[at] <= '9'
            && number < Long.MAX_VALUE / 10;
        at++) {
      number = 10 * number + tokens.bytes[at] - '0';
    }
    if (at == tokens.start + 1 || (at < tokens.end && !tokens.text().matches("#\\d{1,18}\\.0*"))) {
      throw tokens.error("expected a whole number after #, but found " + Text.quote(tokens.text()));
    }
    if (number < time) {
      throw tokens.error(
          "time goes back from "
              + time
              + " to "
              + number
              + (tokens.isTerminated() ? "" : "; is the file cut off?"));
    }
    return number;
  }

  private static long pack(byte[] bytes, int from, int to) {
    long packed = 0;
    for (int i = from; i < to; i++) {
      packed = packed << 8 | (bytes[i] & 0xff);
    }
    return packed;
  }
}
