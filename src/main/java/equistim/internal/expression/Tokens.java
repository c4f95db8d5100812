package equistim.internal.expression;

import equistim.error.BadInputException;
import equistim.internal.text.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tokens of a source, read one at a time. */
public final class Tokens {
  /** What a token is. */
  public enum Kind {
    NAME,
    /** A name that was escaped, and so is never a keyword. */
    ESCAPED,
    NUMBER,
    REAL,
    STRING,
    /** A backtick and a name. */
    MACRO,
    SYMBOL,
    END
  }

  /** A token; the text of an escaped name has no backslash. */
  public record Token(Kind kind, String text, Source.Span span) {}

  /** A place to come back to. */
  public record Mark(int position, Token next, Source.Span last) {}

  private static final Pattern STRING = Pattern.compile("\"(?:[^\"\\\\\\n]++|\\\\(?s:.))*+\"");
  private static final Pattern MACRO = Pattern.compile("`\\w++");
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?:\\d[\\d_]*+\\s*+)?'[sS]?(?:[dD]\\s*+\\w*+|[bBoOhH]\\s*+[\\w?]*+)|'[01xXzZ](?!\\w)|(?<real>\\d[\\d_]*+(?:\\.\\d++(?:[eE][-+]?\\d++)?|[eE][-+]?\\d++)|\\.\\d++)|\\d\\w*+");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_$][\\p{L}\\w$]*+");
  private static final Pattern ESCAPED = Pattern.compile("\\\\\\S++");
  private static final Pattern SYMBOL =
      Pattern.compile(
          "\\|->|\\|=>|\\[->|\\[\\+]|<<<|>>>|===|!==|==\\?|!=\\?|<->|\\[\\*|\\[=|##|#[-=]#|::|:=|:/(?![/*])|\\+:|-:|\\*\\*|<<|>>|<=|>=|==|!=|&&|\\|\\||->|~&|~\\||~\\^|\\^~|[-+*/%&|^~!<>?:;,.(){}\\[\\]@'=]");

  private final Source source;
  private final String text;
  private int position;
  private Token next;
  private Source.Span last;

  public Tokens(Source source) {
    this.source = source;
    text = source.text();
    last = new Source.Span(source, 0, 0);
    next = scan();
  }

  public Token peek() {
    return next;
  }

  /** The span of the token last taken. */
  public Source.Span last() {
    return last;
  }

  public Token take() {
    Token taken = next;
    last = taken.span;
    next = scan();
    return taken;
  }

  public Token takeName() {
    if (next.kind != Kind.NAME && next.kind != Kind.ESCAPED) {
      throw unexpected("a name");
    }
    return take();
  }

  public Mark mark() {
    return new Mark(position, next, last);
  }

  public void reset(Mark mark) {
    position = mark.position;
    next = mark.next;
    last = mark.last;
  }

  /** The token after the next. */
  public Token peekSecond() {
    Mark here = mark();
    take();
    Token second = next;
    reset(here);
    return second;
  }

  /** Takes a keyword, in either case. */
  public boolean acceptKeyword(String keyword) {
    return next.text.equalsIgnoreCase(keyword) && accept(next.text);
  }

  /** Takes the keyword that ends a block, and the block's name if that is repeated. */
  public void expectEnd(String keyword) {
    expect(keyword);
    if (accept(":")) {
      takeName();
    }
  }

  public boolean at(String word) {
    return next.kind != Kind.ESCAPED && next.text.equals(word);
  }

  public boolean accept(String word) {
    boolean found = at(word);
    if (found) {
      take();
    }
    return found;
  }

  public void expect(String word) {
    if (!accept(word)) {
      throw unexpected("'" + word + "'");
    }
  }

  public BadInputException unexpected(String wanted) {
    String hint = at("=") ? "\n  did you mean '=='?" : "";
    return next.span.error(
        "expected "
            + wanted
            + ", but "
            + (next.kind == Kind.END ? "the text ends" : "found " + Text.quote(next.span.text())),
        hint);
  }

  private Token scan() {
    skipBlanksAndComments();
    if (position == text.length()) {
      return new Token(Kind.END, "", new Source.Span(source, last.to(), last.to()));
    }
    Matcher matcher = NUMBER.matcher(text).region(position, text.length());
    if (matcher.lookingAt()) {
      return token(matcher.group("real") == null ? Kind.NUMBER : Kind.REAL, matcher);
    }
    if (matcher.usePattern(NAME).lookingAt()) {
      return token(Kind.NAME, matcher);
    }
    if (matcher.usePattern(ESCAPED).lookingAt()) {
      return token(Kind.ESCAPED, matcher);
    }
    if (matcher.usePattern(SYMBOL).lookingAt()) {
      return token(Kind.SYMBOL, matcher);
    }
    if (matcher.usePattern(STRING).lookingAt()) {
      return token(Kind.STRING, matcher);
    }
    if (matcher.usePattern(MACRO).lookingAt()) {
      return token(Kind.MACRO, matcher);
    }
    char found = text.charAt(position);
    throw new Source.Span(source, position, position + 1)
        .error(
            "unexpected character "
                + Text.quote(String.valueOf(found))
                + (found > '~' ? String.format(" (U+%04X)", (int) found) : ""));
  }

  private Token token(Kind kind, Matcher match) {
    position = match.end();
    return new Token(
        kind,
        match.group().substring(kind == Kind.ESCAPED ? 1 : 0),
        new Source.Span(source, match.start(), position));
  }

  private void skipBlanksAndComments() {
    while (position < text.length()) {
      char c = text.charAt(position);
      if (Character.isWhitespace(c) || c == '\u00a0') {
        position++;
      } else if (text.startsWith("//", position)
          || (c == '#' && source.isFile() && text.startsWith("# ", position))) {
        position = text.indexOf('\n', position) < 0 ? text.length() : text.indexOf('\n', position);
      } else if (text.startsWith("/*", position)) {
        int end = text.indexOf("*/", position + 2);
        if (end < 0) {
          throw new Source.Span(source, position, position + 2)
              .error("this comment is never closed");
        }
        position = end + 2;
      } else {
        return;
      }
    }
  }
}
