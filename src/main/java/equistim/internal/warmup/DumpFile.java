package equistim.internal.warmup;

import equistim.error.BadInputException;
import equistim.internal.files.AtExit;
import equistim.internal.files.ChildProcess;
import equistim.internal.files.Io;
import equistim.internal.limits.Budget;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Opens a dump as VCD. An FST file, which is known by its content, is converted first. */
final class DumpFile {
  private static final long FST_HEADER_LENGTH = 329;
  private static final int FST_COMPRESSED = 0xfe000000;

  private DumpFile() {}

  /** {@code converter} is the program fst2vcd, if it is installed. */
  static <T> T read(
      Path file, Optional<Path> converter, Budget budget, Function<VcdTokens, T> reader) {
    try {
      if (!isFst(file)) {
        try (VcdTokens tokens = new VcdTokens(file, budget)) {
          return reader.apply(tokens);
        }
      }
      if (converter.isEmpty()) {
        throw new BadInputException(
            file
                + ": this is an FST file, and fst2vcd is not installed\n"
                + "  install GTKWave, which has it, or dump a VCD file");
      }
      return converted(file, converter.get(), budget, reader);
    } catch (IOException e) {
      throw Io.failure("read", file, e);
    }
  }

  private static <T> T converted(
      Path file, Path converter, Budget budget, Function<VcdTokens, T> reader) throws IOException {
    Path folder = Files.createTempDirectory("equistim-fst");
    // fst2vcd unpacks a compressed file beside its input, so it gets a link in a folder of ours.
    Path link = folder.resolve("dump.fst");
    Path text = folder.resolve("dump.vcd");
    Path log = folder.resolve("log");
    Runnable remove =
        () -> List.of(link, text, log, folder).forEach(path -> path.toFile().delete());
    try (AtExit exit = new AtExit(remove)) {
      Files.createSymbolicLink(link, file.toAbsolutePath());
      List<String> command =
          List.of(converter.toString(), "-f", link.toString(), "-o", text.toString());
      if (ChildProcess.run(command, folder, log, budget) != 0 || !Files.exists(text)) {
        throw new BadInputException(file + ": fst2vcd cannot read this FST file; is it cut off?");
      }
      try (VcdTokens tokens = new VcdTokens(text, file + " (as VCD)", budget)) {
        return reader.apply(tokens);
      }
    } finally {
      remove.run();
    }
  }

  private static boolean isFst(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      ByteBuffer head = ByteBuffer.wrap(in.readNBytes(1 + Long.BYTES));
      return head.limit() > Long.BYTES
          && (head.getInt(0) == FST_COMPRESSED
              || (head.get(0) == 0 && head.getLong(1) == FST_HEADER_LENGTH));
    }
  }
}
