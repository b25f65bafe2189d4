package dev.gapzero.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Tells files apart by their names and their first bytes. */
public final class FileKinds {
  private FileKinds() {}

  /** Whether a file's name has an ending such as {@code .nl}, in any case. */
  public static boolean hasExtension(Path file, String extension) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
  }

  /** Whether a name is {@code -}, which stands for standard input or output. */
  public static boolean isStandardStream(Path path) {
    return path.toString().equals("-");
  }

  /**
   * Whether it is a standard stream, or exists and is no plain file, so that it cannot be read
   * twice.
   */
  public static boolean isStream(Path path) {
    return isStandardStream(path) || (Files.exists(path) && !Files.isRegularFile(path));
  }

  /** Up to so many of a file's first bytes, as one character each. */
  public static String opening(Path file, int bytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(bytes), StandardCharsets.ISO_8859_1);
    }
  }

  public static boolean startsWith(Path file, String opening) throws IOException {
    return opening(file, opening.length()).equals(opening);
  }
}
