package equistim.internal.warmup;

import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Budget;
import equistim.internal.limits.Limits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** The blank-separated tokens of a dump, streamed as bytes. A token is valid until the next one. */
final class VcdTokens implements AutoCloseable {
  private static final int BUFFER = 1 << 18;

  byte[] bytes = new byte[BUFFER];
  int start;
  int end;
  private final Path file;
  private final String name;
  private final Budget budget;
  private final InputStream in;
  private int filled;
  private long dropped;
  private long mostBytes = Long.MAX_VALUE;
  private long line = 1;
  private boolean terminated;

  VcdTokens(Path file, Budget budget) {
    this(file, file.toString(), budget);
  }

  /** {@code name} is what messages call the file. */
  VcdTokens(Path file, String name, Budget budget) {
    this.name = name;
    this.file = file;
    this.budget = budget;
    try {
      in = open(file);
    } catch (IOException e) {
      throw Io.failure("read", file, e);
    }
  }

  /** Moves to the next token; false at the end of the file. */
  boolean next() {
    int at = end;
    for (; ; at++) {
      if (at == filled) {
        start = at;
        if (!refill()) {
          end = start;
          return false;
        }
        at = start;
      }
      if ((bytes[at] & 0xff) > ' ') {
        break;
      }
      line += bytes[at] == '\n' ? 1 : 0;
    }
    start = at;
    terminated = true;
    while (true) {
      while (at < filled && (bytes[at] & 0xff) > ' ') {
        at++;
      }
      if (at < filled) {
        break;
      }
      int length = at - start;
      terminated = refill();
      at = start + length;
      if (!terminated) {
        break;
      }
    }
    end = at;
    return true;
  }

  /** Whether a blank follows the token, which shows that it is whole. */
  boolean isTerminated() {
    return terminated;
  }

  String text() {
    return TextFile.lenient(bytes, start, end);
  }

  /** The bytes read so far, after decompression. */
  long offset() {
    return dropped + end;
  }

  String place() {
    return name + ":" + line;
  }

  BadInputException error(String cause) {
    return new BadInputException(place() + ": " + cause);
  }

  /** The tokens up to the next {@code $end}; all are passed over unless they are to be kept. */
  List<String> untilEnd(boolean keep) {
    List<String> words = new ArrayList<>();
    while (next()) {

      if (end - start == 4 && bytes[start] == '$' && text().equalsIgnoreCase("$end")) {
        return words;
      }
      if (keep && words.size() < 64) {
        words.add(text());
      }
    }
    throw error("the file ends before $end; is it cut off?");
  }

  /** Makes reading fail once more than so many bytes have been read; for a header. */
  void limitTo(long most) {
    mostBytes = most;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Io.failure("read", file, e);
    }
  }

  /** Keeps the bytes from {@code start} on, and reads more behind them. */
  private boolean refill() {
    budget.check();
    dropped += start;
    filled -= start;
    System.arraycopy(bytes, start, bytes, 0, filled);
    start = 0;
    if (dropped > mostBytes) {
      throw Limits.DUMP_HEADER.exceeded(place());
    }
    if (filled == bytes.length) {
      bytes = Arrays.copyOf(bytes, Limits.LINE_LENGTH.check(2L * filled, place()));
    }
    try {
      int count = in.read(bytes, filled, bytes.length - filled);
      filled += Math.max(0, count);
      return count > 0;
    } catch (EOFException e) {
      throw error("the compressed data stops here; is the file cut off?");
    } catch (IOException e) {
      throw Io.failure("read", file, e);
    }
  }

  private static InputStream open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file));
    try {
      byte[] head = peek(in);
      if (head.length > 1 && head[0] == 0x1f && head[1] == (byte) 0x8b) {
        in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16));
        head = peek(in);
      }
      Charset charset = TextFile.charsetOf(head);
      if (!charset.equals(UTF_8)) {
        return narrowed(new InputStreamReader(in, charset));
      }
      in.skipNBytes(new String(head, UTF_8).equals("\ufeff") ? head.length : 0);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(3);
    byte[] head = in.readNBytes(3);
    in.reset();
    return head;
  }

  /**
   * UTF-16 text as Latin-1 bytes; any other character, as the byte-order mark is, becomes a blank.
   */
  private static InputStream narrowed(Reader reader) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        int c = reader.read();
        return c > 0xff ? ' ' : c;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        char[] chars = new char[length];
        int count = reader.read(chars);
        for (int i = 0; i < count; i++) {
          into[offset + i] = (byte) (chars[i] > 0xff ? ' ' : chars[i]);
        }
        return count;
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }
}
