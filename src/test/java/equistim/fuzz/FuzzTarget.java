package equistim.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Jazzer calls; see bin/fuzz. */
public final class FuzzTarget {
  private static Reader reader;
  private static Path folder;

  private FuzzTarget() {}

  /** Starts the corpus of a parser in a folder. */
  public static void main(String[] arguments) throws IOException {
    Files.write(
        Files.createDirectories(Path.of(arguments[1])).resolve("sample"),
        Reader.valueOf(arguments[0]).sample.getBytes(ISO_8859_1));
  }

  public static void fuzzerInitialize(String[] arguments) throws IOException {
    reader = Reader.valueOf(arguments[0]);
    folder = Files.createDirectories(Path.of("target/fuzz", arguments[0]));
  }

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    reader.accepts(bytes, folder);
  }
}
