package equistim.internal.rtl.sources;

import equistim.error.BadInputException;
import equistim.internal.text.Text;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** The macros and parameters of the options, checked so that each stays a mere value. */
public final class Overrides {
  public static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w$]*");
  private static final Pattern NUMBER =
      Pattern.compile("-?(\\d[\\d_]*(\\.\\d+)?|\\d*'[sS]?[bBoOdDhH][\\p{XDigit}_]+)");
  private static final Pattern STRING = Pattern.compile("\"[\\w./ +:-]*\"");

  private Overrides() {}

  /**
   * The parameters as Verilog. A bare word is taken for a string, since a shell eats the quotes.
   */
  public static Map<String, String> parameters(RtlOptions options) {
    Map<String, String> spelled = new LinkedHashMap<>();
    options
        .parameters()
        .forEach(
            (name, value) -> {
              String literal =
                  NUMBER.matcher(value).matches() || value.startsWith("\"")
                      ? value
                      : '"' + value + '"';
              if (!NAME.matcher(name).matches()
                  || !(NUMBER.matcher(literal).matches()
                      || (STRING.matcher(literal).matches() && !value.matches("\\d+[^.]*|")))) {
                throw new BadInputException(
                    "-G takes NAME=VALUE, with a Verilog number or a plain string, not "
                        + Text.quote(name + "=" + value));
              }
              spelled.put(name, literal);
            });
    return spelled;
  }

  /** The text of each macro, which is 1 where none was given. */
  public static Map<String, String> macros(RtlOptions options) {
    Map<String, String> texts = new LinkedHashMap<>();
    options
        .defines()
        .forEach(
            (name, value) -> {
              if (!NAME.matcher(name).matches()
                  || value.chars().anyMatch(Character::isISOControl)
                  || value.endsWith("\\")) {
                throw new BadInputException(
                    "-D takes NAME or NAME=TEXT on one line, not "
                        + Text.quote(name + "=" + value));
              }
              texts.put(name, value.isEmpty() ? "1" : value);
            });
    return texts;
  }
}
