package dev.gapzero.io.text;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * Reads text in UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark. Every
 * line end arrives as {@code \n}. A file that cannot be opened is an {@link InputException}.
 */
public final class TextFiles {
  /** The largest file that is read whole. */
  public static final int MOST_BYTES = 256 << 20;

  private static final int MOST_NEIGHBOURS = 1000;

  private TextFiles() {}

  /** The whole text of a file of at most {@link #MOST_BYTES}. */
  public static String read(Path file) {
    return decode(bytes(file));
  }

  /** The text of a file of any size, as a stream that the caller closes. */
  public static Reader open(Path file) {
    try {
      return new DecodingReader(stream(file));
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The bytes of a file of at most {@link #MOST_BYTES}. */
  public static byte[] bytes(Path file) {
    try (InputStream in = stream(file)) {
      // A pipe has no size, so the count of bytes read is checked too.
      if (Files.size(file) <= MOST_BYTES) {
        byte[] bytes = in.readNBytes(MOST_BYTES + 1);
        if (bytes.length <= MOST_BYTES) {
          return bytes;
        }
      }
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    throw new InputException(
        Place.of(file.toString()),
        "the file is larger than the limit of "
            + (MOST_BYTES >> 20)
            + " MB; check that it is the file you meant, or split it");
  }

  public static String decode(byte[] bytes) {
    StringWriter text = new StringWriter(bytes.length);
    try (Reader reader = new DecodingReader(new ByteArrayInputStream(bytes))) {
      reader.transferTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static InputStream stream(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(Place.of(file.toString()), "this is a folder; name a file in it");
    }
    return Files.newInputStream(file);
  }

  private static InputException unreadable(Path file, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file" + similarName(file);
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission to read the file is denied";
    } else {
      reason = "the file cannot be read: " + cause.getMessage();
    }
    return new InputException(Place.of(file.toString()), reason, cause);
  }

  private static String similarName(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null) {
      return "";
    }
    try (Stream<Path> neighbours = Files.list(folder)) {
      return Spelling.didYouMean(
          String.valueOf(file.getFileName()),
          neighbours.limit(MOST_NEIGHBOURS).map(p -> p.getFileName().toString()).sorted().toList());
    } catch (IOException | UncheckedIOException e) {
      return "; its folder cannot be found or read";
    }
  }
}
