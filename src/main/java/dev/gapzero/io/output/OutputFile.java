package dev.gapzero.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * A file that is written at the end of some work: checked before the work, and written whole or not
 * at all.
 */
public final class OutputFile {
  /** What goes into the file. */
  public interface Writing {
    void writeTo(Writer out) throws IOException;
  }

  /** The same as bytes. */
  public interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path path;

  /** Refuses now what would fail later, or would overwrite a file unasked. */
  public OutputFile(Path path, boolean overwrite) {
    this.path = path;
    requireFolder(path);
    if (Files.isRegularFile(path) && !overwrite) {
      throw new InputException(
          Place.of(path.toString()),
          "this file exists; choose another name, or add " + Control.FORCE + " to replace it");
    }
  }

  /** Refuses a name that is a folder, or that lies in none. */
  public static void requireFolder(Path path) {
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path) || folder == null) {
      throw new InputException(Place.of(path.toString()), "this is a folder; name a file in it");
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException(
          Place.of(path.toString()), "its folder does not exist; create " + folder + " first");
    }
  }

  public void write(String text) {
    write(out -> out.write(text));
  }

  public void write(Writing content) {
    writeBytes(
        bytes -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          content.writeTo(text);
          text.flush();
        });
  }

  public void writeBytes(Bytes content) {
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        // A pipe or a device must not be replaced.
        try (OutputStream out = Files.newOutputStream(path)) {
          content.writeTo(out);
        }
      } else {
        Path target = Files.exists(path) ? path.toRealPath() : path;
        replace(target, "." + ProcessHandle.current().pid() + ".tmp", false, content);
      }
    } catch (IOException e) {
      throw new MachineException(
          path
              + ": cannot write it ("
              + e.getMessage()
              + "); check the disk and the folder's permissions",
          e);
    }
  }

  /**
   * Writes a draft beside a file, and moves it over that file in one step.
   *
   * @param durable whether the draft is first flushed to the disk
   */
  public static void replace(Path target, String draftEnding, boolean durable, Bytes content)
      throws IOException {
    Path draft = target.resolveSibling(target.getFileName() + draftEnding);
    try {
      try (FileChannel channel =
          FileChannel.open(
              draft,
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE,
              StandardOpenOption.TRUNCATE_EXISTING)) {
        content.writeTo(Channels.newOutputStream(channel));
        if (durable) {
          channel.force(false);
        }
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
