package dev.gapzero.io.ampl.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Folding;
import dev.gapzero.io.ampl.eval.DataAssignments;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.parse.Lexer;
import dev.gapzero.io.ampl.parse.Scope;
import dev.gapzero.io.ampl.parse.ScriptContext;
import dev.gapzero.io.ampl.parse.StatementParser;
import dev.gapzero.io.ampl.syntax.DataListener;
import dev.gapzero.io.format.Limits;
import dev.gapzero.io.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the files of a model, and those that they include. */
public final class Sources implements ScriptContext {
  /** Stands for the file's name in messages about a model that was given as a text. */
  public static final String TEXT = "<text>";

  private final Execution execution;
  private final Scope scope;
  private final DataListener data;
  private final Workspace workspace;
  private final Deque<Path> open = new ArrayDeque<>();
  private int includes;

  /** Without a host, only the model of the first solve counts. */
  public Sources(Workspace workspace, @Nullable ScriptHost host) {
    this.workspace = workspace;
    execution = new Execution(workspace, host);
    // The first release's fingerprints rest on rounded constants, and on sums merged into each row.
    boolean sharesSums = workspace.graph.folding() != Folding.ROUNDED;
    scope = new Scope(workspace.state.symbols, workspace.limits.nesting(), sharesSums);
    data = new DataAssignments(workspace.state, execution::dataGiven);
  }

  public void readText(String text) {
    run(new Lexer(TEXT, text), false);
  }

  /** Runs the commands that have waited for the data, up to the first solve. */
  public void runToFirstSolve() {
    execution.runWaitingCommands();
  }

  /** Carries out a whole script. The data files are read just before its first solve. */
  public void runScript(Path script, List<Path> dataFiles) {
    if (!dataFiles.isEmpty()) {
      execution.awaitData(() -> dataFiles.forEach(file -> readFile(file, true)));
    }
    try {
      readFile(script, false);
      execution.catchUp();
    } finally {
      execution.passOnNotes();
    }
  }

  @Override
  public boolean runsWhole() {
    return execution.runsWhole();
  }

  @Override
  public boolean isPastSolve() {
    return execution.isPastSolve();
  }

  private void run(Lexer lexer, boolean asData) {
    new Script(new StatementParser(lexer, asData, scope, this, data), this, execution).run();
  }

  /** Reads a file that the user named. */
  public void readFile(Path file, boolean asData) {
    execution.beginFile();
    read(file, TextFiles.read(file), lexer -> run(lexer, asData));
  }

  void include(String name, boolean asData, Place place) {
    if (++includes > Limits.MOST_INCLUDES) {
      throw new InputException(
          place,
          "more than "
              + Limits.MOST_INCLUDES
              + " files are included, which is the limit; join some");
    }
    open(name, place, lexer -> run(lexer, asData));
  }

  /** Reads a file for a running command. A loop may do so any number of times. */
  Flow includeNow(String name, boolean asData, Place place) {

    open(name, place, lexer -> run(lexer, asData));
    return execution.hasStopped() ? Flow.STOP : Flow.NEXT;
  }

  /**
   * The file is sought beside the one that holds the command, then in the working folder as AMPL
   * does, and then among the standard files.
   */
  @Override
  public void open(String name, Place place, Consumer<Lexer> parser) {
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
    workspace.budget.spend(text.length(), place);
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
