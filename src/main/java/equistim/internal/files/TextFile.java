package equistim.internal.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import equistim.error.BadInputException;
import equistim.internal.limits.Limits;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A user's text, however it was saved: UTF-8 or UTF-16 with or without a byte-order mark, or else
 * Latin-1, with any kind of line ending. Every text format is read through this class.
 */
public final class TextFile {
  private static final Pattern BLANKS = Pattern.compile("[\\s\\u00a0]+");
  private final String name;
  private final String text;

  private TextFile(String name, String text) {
    this.name = name;
    this.text = text;
  }

  public static TextFile read(Path file) {
    return decode(file.toString(), Io.read(file));
  }

  public static TextFile decode(String name, byte[] bytes) {
    TextFile file = decodeMarkup(name, bytes);
    if (file.text.stripLeading().startsWith("<")) {
      throw new BadInputException(name + ": this is an HTML or XML page; did a download fail?");
    }
    return file;
  }

  /** Like {@link #decode}, for a format that may itself begin with a tag. */
  public static TextFile decodeMarkup(String name, byte[] bytes) {
    Charset charset = charsetOf(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(UTF_8)) {
        throw new BadInputException(name + ": broken " + charset + " text; is the file cut off?");
      }
      text = mixed(bytes);
    }
    // A mark in mid-file comes from joining files; Ctrl-Z at the end, from DOS.
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
    text = text.endsWith("\u001a") ? text.substring(0, text.length() - 1) : text;
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(name + ": this is binary data, not text");
    }
    return new TextFile(name, text);
  }

  /** The Unicode encoding that the first bytes of a file point to. */
  public static Charset charsetOf(byte[] head) {
    if (head.length >= 2) {
      int pair = (head[0] & 0xff) << 8 | (head[1] & 0xff);
      if (pair == 0xfffe || (head[0] != 0 && head[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if (pair == 0xfeff || (head[0] == 0 && head[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return UTF_8;
  }

  /** Bytes as UTF-8 where they are that, else as Latin-1. */
  public static String lenient(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    return text.indexOf('\ufffd') < 0 ? text : new String(bytes, from, to - from, ISO_8859_1);
  }

  /** Decodes line by line, so that a Latin-1 comment does not spoil the UTF-8 around it. */
  private static String mixed(byte[] bytes) {
    StringBuilder text = new StringBuilder(bytes.length);
    for (int from = 0, to = 0; from < bytes.length; from = to) {
      while (to < bytes.length && bytes[to] != '\n') {
        to++;
      }
      to = Math.min(to + 1, bytes.length);
      text.append(lenient(bytes, from, to));
    }
    return text.toString();
  }

  /** The blank-separated words of a line. */
  public static List<String> words(String line) {
    return BLANKS.splitAsStream(line).filter(word -> !word.isEmpty()).toList();
  }

  public String name() {
    return name;
  }

  /** The text, with {@code \n} for each line ending. */
  public String text() {
    return text;
  }

  public Lines lines() {
    return new Lines();
  }

  /** A cursor over the lines. */
  public final class Lines {
    private int position;
    private int number;

    /** The next line, or null at the end. */
    public @Nullable String next() {
      if (position >= text.length()) {
        return null;
      }
      int end = text.indexOf('\n', position);
      end = end < 0 ? text.length() : end;
      number++;
      if (end - position > Limits.LINE_LENGTH.most()) {
        throw Limits.LINE_LENGTH.exceeded(name + ":" + number);
      }
      String line = text.substring(position, end);
      position = end + 1;
      return line;
    }

    /** The number, from 1, of the line last returned. */
    public int number() {
      return number;
    }
  }
}
