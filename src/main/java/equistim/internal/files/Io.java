package equistim.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import equistim.error.BadInputException;
import equistim.internal.limits.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;

/** File operations that fail with a message for the user. */
public final class Io {
  private Io() {}

  /** The failure to report when {@code verb} (such as "read") went wrong on a file. */
  public static BadInputException failure(String verb, Path file, IOException cause) {
    String why;
    if (cause instanceof NoSuchFileException) {
      why = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException
        || cause instanceof NotDirectoryException) {
      why = "a file is in the way";
    } else if (cause instanceof FileSystemException system && system.getReason() != null) {
      why = system.getReason();
    } else {
      why = String.valueOf(cause.getMessage());
    }
    return new BadInputException("cannot " + verb + " " + file + ": " + why);
  }

  /** The whole of a file that is within the size limit. It may be a pipe. */
  public static byte[] read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      Limits.FILE_SIZE.check(Files.size(file), file.toString());
      byte[] bytes = in.readNBytes(Limits.FILE_SIZE.most() + 1);
      Limits.FILE_SIZE.check(bytes.length, file.toString());
      return bytes;
    } catch (IOException e) {
      throw failure("read", file, e);
    }
  }

  /** A text that is packed into the jar, by its absolute name. */
  public static String resource(String name) {
    try (InputStream in = requireNonNull(Io.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Removes a scratch folder of our own, as far as that is possible. */
  public static void deleteTree(Path folder) {
    try (Stream<Path> entries = Files.walk(folder)) {
      entries.sorted(Comparator.reverseOrder()).forEach(entry -> entry.toFile().delete());
    } catch (IOException | UncheckedIOException alreadyGone) {
      // Whatever failure led here is the one to report.
    }
  }

  public static String hash(byte[] bytes) {
    return HexFormat.of().formatHex(sha256().digest(bytes));
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** The extension of a file's name in lower case, without the dot; empty if it has none. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }
}
