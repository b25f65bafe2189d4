package dev.gapzero.io.sweep;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.text.FileKinds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * What the checkpoint of a file of rows and that of a summary share: their names, and the reasons
 * not to go on.
 */
final class CheckpointFiles {
  static final String ROWS_TITLE = "gapzero sweep checkpoint ";
  static final String SUMMARY_TITLE = "gapzero summary checkpoint ";

  private CheckpointFiles() {}

  static Path beside(Path output) {
    return output.resolveSibling(output.getFileName() + ".checkpoint");
  }

  /**
   * Refuses to replace a file that starts with none of the titles. A crash may have cut a title
   * short.
   */
  static void requireOwn(Path file, String... titles) {
    if (Files.exists(file) && Stream.of(titles).noneMatch(title -> hasTitle(file, title))) {
      throw new InputException(
          Place.of(file.toString()), "the checkpoint would replace this file; move it");
    }
  }

  private static boolean hasTitle(Path file, String title) {
    try {
      return Files.isRegularFile(file) && title.startsWith(FileKinds.opening(file, title.length()));
    } catch (IOException unreadable) {
      return false;
    }
  }

  static InputException missing(Path output) {
    return startAgain(output, "cannot resume, as " + beside(output) + " is missing;");
  }

  static InputException damaged(Path file) {
    return startAgain(file, "this checkpoint is damaged, or from a later gapzero;");
  }

  /** The change is as {@link SweepIdentity#changeSince} gives it. */
  static InputException changed(Path file, String change) {
    return startAgain(file, "cannot resume, as " + change + " changed; undo that, or");
  }

  static InputException startAgain(Path file, String reason) {
    return new InputException(
        Place.of(file.toString()), reason + " use " + Control.FORCE + " to start again");
  }

  static MachineException unwritable(Path file, Exception cause) {
    return new MachineException(
        file
            + ": cannot write it ("
            + cause.getMessage()
            + "); free some space or mend the permissions, then repeat the command with "
            + Control.RESUME,
        cause);
  }
}
