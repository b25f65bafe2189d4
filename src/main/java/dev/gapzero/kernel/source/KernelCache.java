package dev.gapzero.kernel.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Compiled kernels on disk. It only ever saves time: whatever goes wrong with it, the kernel is
 * built afresh.
 *
 * <p>An entry is named by the SHA-256 of its key, and holds the SHA-256 of that name and the
 * binary, and then the binary. It appears by an atomic rename and is read whole before use, so runs
 * need no lock.
 */
public final class KernelCache {
  /** The version of the format is part of each name. */
  private static final String SUFFIX = ".kernel1";

  private static final long MOST_BYTES = 64L << 20;
  private static final int DIGEST_BYTES = 32;

  private final @Nullable Path folder;
  private final long mostBytes;

  KernelCache(@Nullable Path folder, long mostBytes) {
    this.folder = folder != null && CacheFolder.makePrivate(folder) ? folder : null;
    this.mostBytes = mostBytes;
  }

  /** The cache of the user who runs this process. */
  public static KernelCache forUser() {
    return new KernelCache(
        CacheFolder.locate(
            System.getenv(), System.getProperty("os.name"), System.getProperty("user.home")),
        MOST_BYTES);
  }

  /** Its folder, unless that is not private or not writable. */
  public Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }

  /**
   * The binary for a key, which is built and kept if it is not there.
   *
   * @param key all that the binary depends on: source, compiler, flags and device
   */
  public byte[] get(List<String> key, Supplier<byte[]> build) {
    Optional<byte[]> found = find(key);
    if (found.isPresent()) {
      return found.get();
    }
    byte[] binary = build.get();
    put(key, binary);
    return binary;
  }

  /** The binary for a key, if it is there and intact. */
  public Optional<byte[]> find(List<String> key) {
    if (folder == null) {
      return Optional.empty();
    }
    String name = name(key);
    Path file = folder.resolve(name);
    try {
      if (Files.size(file) > mostBytes) {
        return Optional.empty();
      }
      byte[] entry = Files.readAllBytes(file);
      int start = Math.min(DIGEST_BYTES, entry.length);
      byte[] binary = Arrays.copyOfRange(entry, start, entry.length);
      if (!Arrays.equals(Arrays.copyOf(entry, start), checksum(name, binary))) {
        return Optional.empty();
      }
      Files.setLastModifiedTime(file, FileTime.fromMillis(System.currentTimeMillis()));
      return Optional.of(binary);
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  /** Keeps a binary, and drops those that have gone unused the longest to make room. */
  public void put(List<String> key, byte[] binary) {
    if (folder == null) {
      return;
    }
    String name = name(key);
    try {
      // With the suffix of an entry, a draft that a killed run leaves behind is evicted in time.
      Path draft = Files.createTempFile(folder, "draft", SUFFIX);
      try {
        try (OutputStream stream = Files.newOutputStream(draft)) {
          stream.write(checksum(name, binary));
          stream.write(binary);
        }
        Files.move(draft, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      evict(folder);
    } catch (IOException ignored) {
      // A full disk costs the next run a compile, and nothing more.
    }
  }

  private void evict(Path from) throws IOException {
    record CachedFile(Path file, long bytes, FileTime used) {}
    List<CachedFile> entries = new ArrayList<>();
    long total = 0;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(from)) {
      for (Path file : files) {
        try {
          if (file.toString().endsWith(SUFFIX)) {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            entries.add(new CachedFile(file, facts.size(), facts.lastModifiedTime()));
            total += facts.size();
          }
        } catch (NoSuchFileException ignored) {
          // Another run has just evicted it.
        }
      }
    }
    entries.sort(Comparator.comparing(CachedFile::used));
    for (int oldest = 0; total > mostBytes; oldest++) {
      Files.deleteIfExists(entries.get(oldest).file);
      total -= entries.get(oldest).bytes;
    }
  }

  private static String name(List<String> key) {
    MessageDigest digest = sha256();
    for (String part : key) {
      byte[] bytes = part.getBytes(UTF_8);
      digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
      digest.update(bytes);
    }
    return HexFormat.of().formatHex(digest.digest()) + SUFFIX;
  }

  private static byte[] checksum(String name, byte[] binary) {
    MessageDigest digest = sha256();
    digest.update(name.getBytes(UTF_8));
    return digest.digest(binary);
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
