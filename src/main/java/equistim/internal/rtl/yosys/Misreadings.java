package equistim.internal.rtl.yosys;

import equistim.error.BadInputException;
import equistim.internal.rtl.sources.RtlOptions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** What Yosys's own reader accepts, and reads differently from a simulator. */
final class Misreadings {
  static final String REMEDY =
      "\n"
          + "  slang reads this as a simulator does: unset EQUISTIM_YOSYS, or pip install"
          + " 'pyslang==12.*'";

  private static final Pattern GUARDED_ASSUMPTION =
      Pattern.compile("(?:`ifndef\\s+SYNTHESIS|translate_off)[^`]*?\\bassume\\b");

  private Misreadings() {}

  /** A simulator ignores the promise that a case is full, and Yosys knows only some vendors. */
  static String withoutPragmas(String text) {
    return text.replaceAll(
            "(?<=[\\s*,])full_case(?=[ \\t]*+(?:\\n|\\*[/)]|parallel_case|,\\s*parallel_case))",
            "parallel_case")
        .replaceAll("(?<![\\w$\\\\])(?:unique|priority)(?=\\s+case)", "")
        .replaceAll(
            "(?<=/[/*])\\s?\\s?[a-z]+ (?:translate|synthesis)_(on|off)\\b",
            " synopsys translate_$1");
  }

  static void refuse(Sources sources, RtlOptions options, Consumer<String> warnings) {
    if (options.clocks().size() > 1 || !options.libraries().folders().isEmpty()) {
      throw new BadInputException(
          "Yosys cannot take several clocks, or a folder of modules" + REMEDY);
    }
    Set<String> structures = new HashSet<>();
    Set<String> interfaces = new HashSet<>();
    for (VerilogText text : sources.texts()) {
      interfaces.addAll(text.declared("interface"));
      structures.addAll(text.structures());
    }
    String top = sources.top();
    for (VerilogText text : sources.texts()) {
      List<VerilogText.Token> tokens = text.tokens();
      IntFunction<String> at = i -> i >= 0 && i < tokens.size() ? tokens.get(i).text() : "";
      boolean inTopHeader = false;
      for (int i = 0; i < tokens.size(); i++) {
        String word = at.apply(i);
        inTopHeader =
            word.equals(top) ? at.apply(i - 1).equals("module") : inTopHeader && !word.equals(";");
        String what = "";
        if (word.equals("bind") && i + 2 < tokens.size() && tokens.get(i + 1).isName()) {
          what = "bind";
        } else if (structures.contains(word)
            && at.apply(i + 2).equals("[")
            && tokens.get(i + 1).isName()) {
          what = "an array of structures";
        } else if (inTopHeader && interfaces.contains(word)) {
          what = "an interface among the top's ports";
        } else if ((word.equals("===") || word.equals("!=="))
            && (at.apply(i + 1) + at.apply(i + 2)).matches("(?i)\\d*'s?[bh]?[\\d_]*[xz].*")) {
          what = "a comparison with x or z";
        }
        if (!what.isEmpty()) {
          throw new BadInputException(
              new Sources.Place(text, tokens.get(i).line()) + ": Yosys misreads " + what + REMEDY);
        }
      }
      if (options.assumes()
          && text.mentions("assume")
          && GUARDED_ASSUMPTION.matcher(text.file().text()).find()) {
        warnings.accept(
            text.file().name()
                + ": the assumptions under `ifndef SYNTHESIS or translate_off are left out");
      }
    }
  }
}
