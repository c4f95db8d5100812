package equistim.internal.limits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/** Reads the memory of this process, native memory included where the system tells it. */
public final class Memory {
  private Memory() {}

  /** Resident bytes now; without {@code /proc}, the Java heap in use. */
  public static long resident() {
    Runtime runtime = Runtime.getRuntime();
    return status("self", "VmRSS:").orElse(runtime.totalMemory() - runtime.freeMemory());
  }

  /** Resident bytes of another process, or 0 where the system does not tell. */
  public static long resident(ProcessHandle process) {
    return status(Long.toString(process.pid()), "VmRSS:").orElse(0);
  }

  /** The most bytes that were ever resident. */
  public static OptionalLong peak() {
    return status("self", "VmHWM:");
  }

  /** The most bytes that another process has had resident, or 0 where the system does not tell. */
  public static long peak(ProcessHandle process) {
    return status(Long.toString(process.pid()), "VmHWM:").orElse(0);
  }

  /** A size as people write it, such as {@code 512 MB}. */
  public static String describe(long bytes) {
    return bytes >= 1L << 30 && bytes % (1L << 30) == 0
        ? (bytes >> 30) + " GB"
        : (bytes >> 20) + " MB";
  }

  private static OptionalLong status(String process, String key) {
    try {
      for (String line : Files.readAllLines(Path.of("/proc", process, "status"), ISO_8859_1)) {
        if (line.startsWith(key)) {
          String kilobytes = line.substring(key.length(), line.length() - "kB".length());
          return OptionalLong.of(Long.parseLong(kilobytes.strip()) << 10);
        }
      }
      return OptionalLong.empty();
    } catch (IOException noProcFileSystem) {
      return OptionalLong.empty();
    }
  }
}
