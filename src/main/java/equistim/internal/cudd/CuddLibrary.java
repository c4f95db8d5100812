package equistim.internal.cudd;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the native CUDD library: the one that {@code EQUISTIM_CUDD} names, or the jar's own. */
public final class CuddLibrary {
  private static final String VARIABLE = "EQUISTIM_CUDD";
  private static Optional<String> problem = Optional.empty();
  private static boolean tried;

  private CuddLibrary() {}

  /** Why CUDD cannot be used on this machine, with the fix; empty if it can. */
  public static synchronized Optional<String> problem() {
    if (!tried) {
      tried = true;
      try {
        Cudd.Cudd_Quit(Cudd.Cudd_Init(0, 0, 2, 2, 0));
      } catch (LinkageError e) {
        String named = System.getenv(VARIABLE);
        String cause =
            String.valueOf(e.getMessage()).lines().limit(2).collect(Collectors.joining(" "));
        problem =
            Optional.of(
                "cannot load CUDD"
                    + (named == null ? "" : " from " + VARIABLE + "=" + named)
                    + ": "
                    + cause
                    + "\n"
                    + "  The bundled library needs x86-64 Linux with glibc 2.29, macOS or Windows,"
                    + " and a temporary folder that allows execution.\n"
                    + "  Build CUDD 3 with --enable-shared, and set "
                    + VARIABLE
                    + " to its libcudd.so.");
      }
    }
    return problem;
  }

  static NativeLibrary load() {
    if (Native.POINTER_SIZE != Long.BYTES) {
      throw new UnsatisfiedLinkError("this Java is not a 64-bit one");
    }
    String named = System.getenv(VARIABLE);
    if (named != null && !named.isEmpty()) {
      return NativeLibrary.getInstance(named);
    }
    String system = Platform.isMac() ? "mac" : Platform.isWindows() ? "windows" : "linux";
    String suffix = Platform.isMac() ? ".dylib" : Platform.isWindows() ? ".dll" : ".so";
    String processor = Platform.isIntel() ? "x64" : Platform.isARM() ? "arm64" : Platform.ARCH;
    String resource = "/nativelib/cudd/" + system + "/" + processor + "/libaddlib-cudd" + suffix;
    try (InputStream in = CuddLibrary.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new UnsatisfiedLinkError("none is bundled for " + system + " on " + processor);
      }
      Path file = Files.createTempFile("equistim-cudd", suffix);
      try {
        Files.write(file, in.readAllBytes());
        return NativeLibrary.getInstance(file.toAbsolutePath().toString());
      } finally {
        if (!file.toFile().delete()) {
          file.toFile().deleteOnExit();
        }
      }
    } catch (IOException e) {
      throw new UnsatisfiedLinkError("cannot unpack it: " + e);
    }
  }
}
