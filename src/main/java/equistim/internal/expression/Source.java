package equistim.internal.expression;

import equistim.error.BadInputException;
import equistim.internal.text.Text;

/**
 * The text of a constraint, and where it came from.
 *
 * @param origin an option such as {@code --target}, or the name of a file
 */
public record Source(String origin, String text, boolean isFile) {
  private static final int CONTEXT = 100;

  /** The characters from {@code from} up to {@code to}. */
  public record Span(Source source, int from, int to) {
    /** Up to the end of another; only that one if it comes first, as a declaration's text may. */
    public Span through(Span last) {
      return last.to < from ? last : new Span(source, from, last.to);
    }

    public String text() {
      return source.text.substring(from, to);
    }

    /** The option, or the file and line. */
    public String place() {
      return source.isFile
          ? source.origin
              + ":"
              + (1 + source.text.chars().limit(from).filter(c -> c == '\n').count())
          : source.origin;
    }

    public BadInputException error(String cause) {
      return error(cause, "");
    }

    /**
     * An error that shows the line with this span marked; {@code hint} starts a new line or is
     * empty.
     */
    public BadInputException error(String cause, String hint) {
      String text = source.text;
      int lineStart = text.lastIndexOf('\n', from - 1) + 1;
      int lineEnd = text.indexOf('\n', from) < 0 ? text.length() : text.indexOf('\n', from);
      int start = Math.max(lineStart, from - CONTEXT);
      int end = Math.min(lineEnd, from + CONTEXT);
      String opening = source.isFile ? "" : source.origin + " '";
      String line =
          opening
              + Text.printable(text.substring(start, end).replace('\t', ' '))
              + (source.isFile ? "" : "'");
      String marks =
          " ".repeat(opening.length() + from - start)
              + "^".repeat(Math.max(1, Math.min(to, end) - from));
      return new BadInputException(
          (source.isFile ? place() + ": " : "") + cause + "\n  " + line + "\n  " + marks + hint);
    }
  }

  public static Source option(String name, String text) {
    return new Source(name, text, false);
  }
}
