package dev.gapzero.io.ampl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.CommandParser.Flow;
import dev.gapzero.io.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the files of a model, and those that they include. */
final class Sources {
  final Execution execution;
  private final Workspace workspace;
  private final Deque<Path> open = new ArrayDeque<>();
  private int includes;

  Sources(Workspace workspace, Execution execution) {
    this.workspace = workspace;
    this.execution = execution;
  }

  void readText(String text) {
    new Script(new Lexer(AmplReader.TEXT, text), false, this, workspace).run();
  }

  /** Reads a file that the user named. */
  void readFile(Path file, boolean asData) {
    execution.beginFile();
    read(file, TextFiles.read(file), lexer -> new Script(lexer, asData, this, workspace).run());
  }

  void include(String name, boolean asData, Place place) {
    if (++includes > Limits.MOST_INCLUDES) {
      throw new InputException(
          place,
          "more than "
              + Limits.MOST_INCLUDES
              + " files are included, which is the limit; join some");
    }
    open(name, place, lexer -> new Script(lexer, asData, this, workspace).run());
  }

  /** Reads a file for a running command. A loop may do so any number of times. */
  Flow includeNow(String name, boolean asData, Place place) {
    workspace.scope.endStatement();
    open(name, place, lexer -> new Script(lexer, asData, this, workspace).run());
    return execution.hasStopped() ? Flow.STOP : Flow.NEXT;
  }

  /**
   * Hands a file's text to a parser. The file is sought beside the one that holds the command, then
   * in the working folder as AMPL does, and then among the standard files.
   */
  void open(String name, Place place, Consumer<Lexer> parser) {
    Path file;
    String text;
    try {
      Path named = Path.of(name);
      Path beside = Path.of(place.file()).resolveSibling(named);
      file = Files.exists(beside) || !Files.exists(named) ? beside : named;
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        throw new InputException(Place.of(name), "this is not a plain file; name one that is");
      }
      String standard = Files.exists(file) ? null : standardFile(name);
      if (standard != null) {
        workspace.notes.add(place, "there is no file " + name + ", so gapzero's own is used");
        parser.accept(new Lexer(name, standard));
        return;
      }
      text = TextFiles.read(file);
      for (Path outer : open) {
        if (Files.isSameFile(outer, file)) {
          throw new InputException(
              Place.of(name),
              "it is being read already, so the includes form a circle; remove one");
        }
      }
    } catch (InputException | InvalidPathException | IOException e) {
      throw new InputException(place, "cannot include " + e.getMessage(), e);
    }
    workspace.effort.spend(text.length(), place);
    read(file, text, parser);
  }

  /** The files that published scripts include, and that often do not travel with them. */
  private static @Nullable String standardFile(String name) throws IOException {
    if (!name.matches("\\w+")) {
      return null;
    }
    try (InputStream in = Sources.class.getResourceAsStream("include/" + name)) {
      return in == null ? null : new String(in.readAllBytes(), UTF_8);
    }
  }

  private void read(Path file, String text, Consumer<Lexer> parser) {
    open.addLast(file);
    try {
      parser.accept(new Lexer(file.toString(), text));
    } finally {
      open.removeLast();
    }
  }
}
