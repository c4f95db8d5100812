package equistim.internal.read;

import equistim.error.BadInputException;
import equistim.internal.files.TextFile;
import equistim.internal.limits.Limits;
import equistim.internal.text.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines and packed numbers of an AIGER file, with the place of each for messages. */
final class AigerInput {
  private final String file;
  private final byte[] bytes;
  private int position;
  private int line;

  AigerInput(String file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
  }

  String place() {
    return file + ":" + line;
  }

  int line() {
    return line;
  }

  BadInputException error(String cause) {
    return errorAt(line, cause);
  }

  BadInputException errorAt(int at, String cause) {
    return new BadInputException(file + ":" + at + ": " + cause);
  }

  /** The next line that is not blank, or null at the end. */
  @Nullable String nextLine() {
    while (position < bytes.length) {
      int from = position;
      while (position < bytes.length && bytes[position] != '\n') {
        position++;
      }
      line++;
      if (position - from > Limits.LINE_LENGTH.most()) {
        throw Limits.LINE_LENGTH.exceeded(place());
      }
      String text = TextFile.lenient(bytes, from, position++).strip();
      if (!text.isEmpty()) {
        return text;
      }
    }
    return null;
  }

  /** The next line as {@code least} to {@code most} numbers; {@code what} names it in a message. */
  long[] numbers(String what, int least, int most) {
    String text = nextLine();
    if (text == null) {
      throw error("the file ends where " + what + " should be; is it cut off?");
    }
    List<String> words = TextFile.words(text);
    if (words.size() < least || words.size() > most) {
      throw error(
          "expected "
              + what
              + " ("
              + (least == most ? "" : least + " or ")
              + Text.count(most, "number")
              + "), but found "
              + Text.quote(text));
    }
    return words.stream().mapToLong(this::number).toArray();
  }

  /** A decimal number; one too large for any limit comes back as the largest long. */
  long number(String word) {
    if (word.isEmpty() || !word.chars().allMatch(c -> c >= '0' && c <= '9')) {
      throw error("expected a number, but found " + Text.quote(word));
    }
    return word.length() > 18 ? Long.MAX_VALUE : Long.parseLong(word);
  }

  /** A number of the binary gate section: seven bits a byte, lowest first. */
  long packed(int gate) {
    long value = 0;
    for (int shift = 0; shift < 35; shift += 7) {
      if (position >= bytes.length) {
        throw gateError(gate, "the file ends here; is it cut off?");
      }
      int next = bytes[position++];
      line += next == '\n' ? 1 : 0;
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw gateError(gate, "a number is too long");
  }

  BadInputException gateError(int gate, String cause) {
    return new BadInputException(
        file + ":" + (line + 1) + ": binary gate " + gate + " at byte " + position + ": " + cause);
  }
}
