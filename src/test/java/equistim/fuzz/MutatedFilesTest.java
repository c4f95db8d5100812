package equistim.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A mutated file gives a result or a clean refusal, and nothing else. */
class MutatedFilesTest {
  private static final List<String> SPLICES =
      List.of(
          "99999999999999999999",
          "2147483647",
          "-1",
          "0",
          "\n",
          " ",
          "\\",
          "\"",
          "[",
          "]",
          "(",
          "$",
          "$end",
          "#",
          "'",
          "\0",
          "\u00ff");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Reader.class)
  void mutationsAreReadOrRefused(Reader reader) throws IOException {
    assertTrue(
        reader.accepts(reader.sample.getBytes(ISO_8859_1), folder), "the sample itself is valid");
    Random random = new Random(reader.name().hashCode());
    int refused = 0;
    for (int round = 0; round < 500; round++) {
      StringBuilder text = new StringBuilder(reader.sample);
      for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
        mutate(text, random);
      }
      refused +=
          assertDoesNotThrow(
                  () -> reader.accepts(text.toString().getBytes(ISO_8859_1), folder),
                  text.toString())
              ? 0
              : 1;
    }
    assertTrue(refused > 0 && refused < 500, refused + " were refused");
  }

  private static void mutate(StringBuilder text, Random random) {
    int from = random.nextInt(text.length());
    int to = Math.min(text.length(), from + 1 + random.nextInt(8));
    switch (random.nextInt(12)) {
      case 0 -> text.setLength(from);
      case 1, 2, 3 -> text.delete(from, to);
      case 4, 5 -> text.insert(random.nextInt(text.length()), text.substring(from, to));
      case 6, 7, 8 -> text.setCharAt(from, text.charAt(random.nextInt(text.length())));
      default ->
          text.replace(from, from + random.nextInt(2), SPLICES.get(random.nextInt(SPLICES.size())));
    }
  }
}
