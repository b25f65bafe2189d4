package dev.gapzero.kernel.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The C files that are packed into the jar. */
public final class PackedSources {
  private PackedSources() {}

  /** The text of a file, named as in the source tree: {@code kernels/operations.h}. */
  public static String text(String path) {
    try (InputStream stream = PackedSources.class.getResourceAsStream("/dev/gapzero/" + path)) {
      return new String(Objects.requireNonNull(stream, path).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
