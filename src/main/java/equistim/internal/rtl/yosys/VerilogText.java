package equistim.internal.rtl.yosys;

import com.carrotsearch.hppc.IntArrayList;
import equistim.internal.files.TextFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A source file as tokens. It is never parsed here; only a few facts are read off it. */
final class VerilogText {
  /** A token, with its place in the text. An escaped identifier keeps its backslash. */
  record Token(String text, int offset, int line) {
    boolean isName() {
      char first = text.charAt(0);
      return first == '\\' || first == '_' || Character.isLetter(first);
    }

    String name() {
      return text.startsWith("\\") ? text.substring(1) : text;
    }
  }

  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n"
              + "]*+|/\\*(?s:.*?)(?:\\*/|\\z)|\"(?:[^\"\\\\\\n"
              + "]++|\\\\.)*+\"|\\\\\\S++|'?[`\\w$]++|[<>=!]==?|\\+\\+|--|\\S");
  private static final Set<String> STATEMENT_BREAKS =
      Set.of(";", "(", ")", ":", "begin", "end", "else", "default");

  private final TextFile file;
  private final List<Token> tokens = new ArrayList<>();
  private final Set<String> blocking = new HashSet<>();
  private final Set<String> nonBlocking = new HashSet<>();
  private final Map<String, IntArrayList> places = new HashMap<>();

  VerilogText(TextFile file) {
    this.file = file;
    String text = file.text();
    int line = 1;
    int counted = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      for (; counted < token.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      if (!text.startsWith("//", token.start()) && !text.startsWith("/*", token.start())) {
        Token next = new Token(token.group(), token.start(), line);
        if (next.isName()) {
          places.computeIfAbsent(next.name(), name -> new IntArrayList(1)).add(tokens.size());
        }
        tokens.add(next);
      }
    }
    findAssignments();
  }

  TextFile file() {
    return file;
  }

  List<Token> tokens() {
    return tokens;
  }

  boolean mentions(String name) {
    return places.containsKey(name);
  }

  /**
   * Whether the name stands where a module's does in an instance: before parameters or another
   * name.
   */
  boolean instantiates(String name) {
    return occurrences(name)
        .anyMatch(
            i ->
                !text(i - 1).matches("module|automatic|static|[.:]")
                    && i + 1 < tokens.size()
                    && (text(i + 1).equals("#")
                        || (tokens.get(i + 1).isName() && text(i + 2).matches("[(\\[]"))));
  }

  /** The names that follow a keyword such as {@code module}. */
  List<String> declared(String keyword) {
    return occurrences(keyword)
        .filter(i -> text(i).equals(keyword))
        .map(i -> text(i + 1).matches("automatic|static") ? i + 2 : i + 1)
        .filter(i -> i < tokens.size() && tokens.get(i).isName())
        .mapToObj(i -> tokens.get(i).name())
        .toList();
  }

  /** The names that typedefs give to structures. */
  List<String> structures() {
    return occurrences("struct")
        .filter(i -> text(i - 1).equals("typedef"))
        .flatMap(
            i -> IntStream.range(i, tokens.size()).filter(end -> text(end).equals("}")).limit(1))
        .mapToObj(end -> text(end + 1))
        .toList();
  }

  /** Whether the file assigns a variable of this name with {@code =} and never with {@code <=}. */
  boolean isBlocking(String name) {
    return blocking.contains(name) && !nonBlocking.contains(name);
  }

  /** The text within each pair of brackets after the name where it stands on that line. */
  List<String> unpacked(String name, int line) {
    List<String> dimensions = new ArrayList<>();
    for (int i = declaration(name, line) + 1; i > 0 && text(i).equals("["); ) {
      int end = partner(i, 1);
      dimensions.add(between(i, end));
      i = end + 1;
    }
    return dimensions;
  }

  /**
   * The text within each pair of brackets of the type that the name is declared with on that line.
   */
  List<String> packed(String name, int line) {
    Deque<String> dimensions = new ArrayDeque<>();
    for (int i = endOfType(name, line); text(i).equals("]"); i = partner(i, -1) - 1) {
      dimensions.push(between(partner(i, -1), i));
    }
    return List.copyOf(dimensions);
  }

  boolean isSigned(String name, int line) {
    return typeName(name, line).matches("signed|byte|shortint|int|longint|integer");
  }

  /** The last word of the type that the name is declared with on that line. */
  String typeName(String name, int line) {
    return text(beforeBrackets(endOfType(name, line)));
  }

  /** The line on which a typedef gives this name. */
  OptionalInt typedefLine(String name) {
    return occurrences(name)
        .filter(i -> text(i + 1).equals(";"))
        .map(i -> tokens.get(i).line)
        .findFirst();
  }

  boolean standsOn(String name, int line) {
    return occurrences(name).anyMatch(i -> tokens.get(i).line == line);
  }

  /** Walks back over the other names of a declaration such as {@code reg [3:0] a, b;}. */
  private int endOfType(String name, int line) {
    int i = declaration(name, line) - 1;
    while (text(i).equals(",")) {
      i = beforeBrackets(i - 1) - 1;
    }
    return i;
  }

  private int beforeBrackets(int index) {
    int i = index;
    while (text(i).equals("]")) {
      i = partner(i, -1) - 1;
    }
    return i;
  }

  private int declaration(String name, int line) {
    return occurrences(name).filter(i -> tokens.get(i).line >= line).findFirst().orElse(-1);
  }

  private IntStream occurrences(String name) {
    IntArrayList indices = places.get(name);
    return indices == null ? IntStream.empty() : Arrays.stream(indices.buffer, 0, indices.size());
  }

  private int partner(int bracket, int direction) {
    int depth = 0;
    int i = bracket;
    do {
      depth += text(i).equals("[") ? 1 : text(i).equals("]") ? -1 : 0;
      i += direction;
    } while (depth != 0 && i >= 0 && i < tokens.size());
    return i - direction;
  }

  private String between(int open, int close) {
    return close <= open
        ? ""
        : file.text().substring(tokens.get(open).offset + 1, tokens.get(close).offset);
  }

  private String text(int index) {
    return index >= 0 && index < tokens.size() ? tokens.get(index).text : "";
  }

  /**
   * The first {@code =} or {@code <=} of a statement, outside brackets, assigns the names before
   * it.
   */
  private void findAssignments() {
    List<String> names = new ArrayList<>();
    int parentheses = 0;
    int brackets = 0;
    boolean assigned = false;
    for (Token token : tokens) {
      String text = token.text;
      parentheses += text.equals("(") ? 1 : text.equals(")") ? -1 : 0;
      brackets += text.equals("[") ? 1 : text.equals("]") ? -1 : 0;
      if (brackets > 0) {
        continue;
      }
      if (STATEMENT_BREAKS.contains(text)) {
        names.clear();
        assigned &= !text.equals(";");
      } else if (!assigned && (text.equals("=") || (text.equals("<=") && parentheses == 0))) {
        (text.equals("=") ? blocking : nonBlocking).addAll(names);
        assigned = parentheses == 0;
      } else if (token.isName()) {
        names.add(token.name());
      }
    }
  }
}
