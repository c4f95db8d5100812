package equistim.internal.circuit;

import equistim.internal.files.Io;
import equistim.internal.files.TextFile;
import java.util.Set;
import java.util.regex.Pattern;

/** Spells a name as a SystemVerilog identifier. */
public final class Identifiers {
  private static final Pattern SIMPLE = Pattern.compile("[A-Za-z_][\\w$]*");

  /** What ends an escaped identifier, or what a preprocessor would act on inside one. */
  private static final Pattern UNSAFE = Pattern.compile("[^!-~]|[`\"\\\\]|/(?=[/*])");

  private static final Set<String> KEYWORDS =
      Set.copyOf(TextFile.words(Io.resource("/equistim/keywords.txt")));

  private Identifiers() {}

  public static boolean isSimple(String name) {
    return SIMPLE.matcher(name).matches() && !KEYWORDS.contains(name);
  }

  /** The name with an underscore for each character that no identifier can hold. */
  public static String safe(String name) {
    return name.isEmpty() ? "_" : UNSAFE.matcher(name).replaceAll("_");
  }

  /** The name as an identifier, escaped if need be. */
  public static String of(String name) {
    return isSimple(name) ? name : "\\" + safe(name) + " ";
  }
}
