package dev.gapzero.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.report.ResultPage;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A file that a command writes at its end: checked before the work, and written whole or not at
 * all.
 */
final class OutputFile {
  /** What goes into the file. */
  interface Writing {
    void writeTo(Writer out) throws IOException;
  }

  /** The same as bytes. */
  interface Bytes {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path path;

  /** Refuses now what would fail later, or would overwrite a file unasked. */
  OutputFile(Path path, boolean overwrite) {
    this.path = path;
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path) || folder == null) {
      throw new InputException(Place.of(path.toString()), "this is a folder; name a file in it");
    }
    if (!Files.isDirectory(folder)) {
      throw new InputException(
          Place.of(path.toString()), "its folder does not exist; create " + folder + " first");
    }
    if (Files.isRegularFile(path) && !overwrite) {
      throw new InputException(
          Place.of(path.toString()),
          "this file exists; choose another name, or add --force to replace it");
    }
  }

  /**
   * A report can be made again at will, so an earlier one is replaced unasked. No other file is.
   */
  static OutputFile forReport(Path path, boolean overwrite) {
    return new OutputFile(path, overwrite || ResultPage.isReport(path));
  }

  void write(Writing content) {
    writeBytes(
        bytes -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          content.writeTo(text);
          text.flush();
        });
  }

  void writeBytes(Bytes content) {
    try {
      if (Files.exists(path) && !Files.isRegularFile(path)) {
        write(content, path); // a pipe or a device must not be replaced
      } else {
        replace(content, Files.exists(path) ? path.toRealPath() : path);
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

  private static void replace(Bytes content, Path target) throws IOException {
    Path draft =
        target.resolveSibling(target.getFileName() + "." + ProcessHandle.current().pid() + ".tmp");
    try {
      write(content, draft);
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void write(Bytes content, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      content.writeTo(out);
    }
  }
}
