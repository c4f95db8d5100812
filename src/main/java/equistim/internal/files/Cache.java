package equistim.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.CodeSource;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Results that are kept in a folder, under a hash of all that they depend on. An entry appears by
 * an atomic rename, so processes need no lock; one that fails its checksum is made again. Nothing
 * that goes wrong here fails a run.
 */
public final class Cache {
  /**
   * An entry is data: it may hold our own value classes and plain collections, and nothing else.
   */
  private static final String ALLOWED =
      "equistim.internal.**;java.lang.*;java.math.BigInteger;java.util.ArrayList;java.util.CollSer;java.util.ImmutableCollections$*;!*";

  private final @Nullable Path folder;
  private final Consumer<String> warnings;

  public Cache(@Nullable Path folder, Consumer<String> warnings) {
    this.folder = folder;
    this.warnings = warnings;
  }

  public @Nullable Path folder() {
    return folder;
  }

  /** The entry for a key, or else the result of {@code make}, which then becomes the entry. */
  public <T extends Serializable> T get(
      String kind, Supplier<List<String>> key, Class<T> type, Supplier<T> make) {
    return get(kind, key, type, entry -> true, make);
  }

  /** The same for a result that depends on more than could be known before it was made. */
  public <T extends Serializable> T get(
      String kind,
      Supplier<List<String>> key,
      Class<T> type,
      Predicate<T> stillHolds,
      Supplier<T> make) {
    if (folder == null) {
      return make.get();
    }
    String name =
        kind + "-" + Io.hash((build() + '\0' + String.join("\0", key.get())).getBytes(UTF_8));
    Path file = folder.resolve(name);
    if (Files.exists(file)) {
      try {
        T entry = type.cast(read(file, name));
        if (stillHolds.test(entry)) {
          return entry;
        }
      } catch (IOException | ClassNotFoundException | RuntimeException damaged) {
        warnings.accept("the cache entry " + file + " is damaged, and is made again");
      }
    }
    T value = make.get();
    try {
      write(folder, name, value);
    } catch (IOException e) {
      warnings.accept(Io.failure("write to the cache", folder, e).getMessage());
    }
    return value;
  }

  /** The checksum is of the name and the content, and is verified before anything is decoded. */
  private static Object read(Path file, String name) throws IOException, ClassNotFoundException {
    try (FileChannel channel = FileChannel.open(file)) {
      InputStream raw = Channels.newInputStream(channel);
      long expected = new DataInputStream(raw).readLong();
      CheckedInputStream checked = new CheckedInputStream(raw, checksum(name));
      checked.transferTo(OutputStream.nullOutputStream());
      if (checked.getChecksum().getValue() != expected) {
        throw new IOException("wrong checksum");
      }
      channel.position(Long.BYTES);
      ObjectInputStream objects = new ObjectInputStream(new BufferedInputStream(raw, 1 << 16));
      objects.setObjectInputFilter(ObjectInputFilter.Config.createFilter(ALLOWED));
      return objects.readObject();
    }
  }

  private static void write(Path folder, String name, Serializable value) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path draft = folder.resolve("." + name + "-" + UUID.randomUUID());
    try (AtExit cleanUp = new AtExit(() -> draft.toFile().delete())) {
      try (FileChannel channel =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        CheckedOutputStream checked =
            new CheckedOutputStream(
                Channels.newOutputStream(channel.position(Long.BYTES)), checksum(name));
        ObjectOutputStream objects =
            new ObjectOutputStream(new BufferedOutputStream(checked, 1 << 16));
        objects.writeObject(value);
        objects.flush();
        channel.write(
            ByteBuffer.allocate(Long.BYTES).putLong(0, checked.getChecksum().getValue()), 0);
      }
      Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static CRC32 checksum(String name) {
    CRC32 checksum = new CRC32();
    checksum.update(name.getBytes(UTF_8));
    return checksum;
  }

  /** Tells builds of one version apart, by the size of the jar. */
  private static String build() {
    CodeSource source = Cache.class.getProtectionDomain().getCodeSource();
    return Version.NUMBER
        + " "
        + (source == null
            ? 0
            : new File(URLDecoder.decode(source.getLocation().getPath().replace("+", "%2B"), UTF_8))
                .length());
  }
}
