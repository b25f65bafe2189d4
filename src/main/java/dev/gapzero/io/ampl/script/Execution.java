package dev.gapzero.io.ampl.script;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a script's commands run, and where they stop.
 *
 * <p>With a {@link ScriptHost} the whole script is carried out. Without one the aim is the model
 * that the script solves first: the commands wait until all data is read, so that a model file may
 * fix an entry whose set comes in a data file, and then they run until one reaches a {@code solve}.
 */
final class Execution {
  /** A file that the user named, with all that it includes. */
  private static final class Phase {
    /** Whether the parser has passed a command that holds a {@code solve}. */
    boolean pastSolve;

    boolean stopped;

    /** Takes back the data that was given after that command. */
    final List<Runnable> laterData = new ArrayList<>();
  }

  final Map<String, String> options = new HashMap<>();
  final Solves solves;
  final ScriptValues values;
  final Workspace workspace;
  private final @Nullable ScriptHost host;
  private final List<Runnable> waitingCommands = new ArrayList<>();
  private final Set<String> notesGiven = new HashSet<>();
  private Phase phase = new Phase();
  private boolean waiting;
  private Runnable pendingData = () -> {};

  Execution(Workspace workspace, @Nullable ScriptHost host) {
    this.workspace = workspace;
    solves = new Solves(workspace);
    values = new ScriptValues(this);
    workspace.state.evaluateScriptValuesBy(values);
    this.host = host;
    waiting = host == null;
  }

  boolean runsWhole() {
    return host != null;
  }

  /** A file that the user named counts in full, even if the one before it ended with a solve. */
  void beginFile() {
    phase = host == null ? new Phase() : phase;
  }

  /** Makes the commands wait until the first solve, before which some data files are read. */
  void awaitData(Runnable reading) {
    waiting = true;
    pendingData = reading;
  }

  /** Reads the awaited data, and runs the commands that have waited for it. */
  void catchUp() {
    if (host != null && waiting) {
      Runnable reading = pendingData;
      pendingData = () -> {};
      reading.run();
      waiting = false;
      runWaitingCommands();
    }
  }

  void runWaitingCommands() {
    List<Runnable> commands = List.copyOf(waitingCommands);
    waitingCommands.clear();
    commands.forEach(Runnable::run);
  }

  boolean isPastSolve() {
    return phase.pastSolve;
  }

  /** Whether the rest of the text is to be left unread. */
  boolean hasStopped() {
    return phase.stopped || (host != null && host.isInterrupted());
  }

  /** Runs a command, now or in its turn. If the script has stopped by then, the other is run. */
  void submit(Supplier<Flow> command, Runnable ifStopped) {
    Phase own = phase;
    Runnable guarded =
        () -> {
          phase = own;
          if (own.stopped) {
            ifStopped.run();
          } else {
            boolean before = waiting;
            waiting = false; // for the commands of a file that this one reads
            own.stopped |= command.get() == Flow.STOP;
            waiting = before;
          }
        };
    if (waiting) {
      waitingCommands.add(guarded);
    } else {
      guarded.run();
    }
  }

  /** Comes before a command that holds a solve. Data between two solves is for the second. */
  void approachSolve() {
    catchUp();
    List<Runnable> undo = List.copyOf(phase.laterData);
    phase.laterData.clear();
    submit(() -> Flow.NEXT, () -> undo.forEach(Runnable::run));
    phase.pastSolve = true;
  }

  /** Keeps the way to take back a value from a data statement, if it may be for a later solve. */
  void dataGiven(Runnable undo) {
    if (host == null && phase.pastSolve) {
      phase.laterData.add(undo);
    }
  }

  /** A variable or a row that is declared after the first solve is no part of its model. */
  void declared(Token keyword, Entity entity) {
    workspace.state.markChanged();
    if (host == null && phase.pastSolve) {
      submit(
          () -> Flow.NEXT,
          () -> {
            workspace.state.symbols.remove(entity);
            workspace.notes.passOverChange(keyword.place(), "the declaration of " + entity.name);
          });
    }
  }

  Flow solve(Token keyword) {
    if (host == null) {
      workspace.notes.passOver(keyword);
      return Flow.STOP;
    }
    passOnNotes();
    solves.solve(host, options, keyword.place());
    return host.isInterrupted() ? Flow.STOP : Flow.NEXT;
  }

  void print(String text) {
    if (host != null) {
      host.print(text);
    }
  }

  /** The value of {@code $name}. */
  String option(String name, Place place) {
    if (!options.containsKey(name)) {
      workspace.notes.add(place, "the script has not set this option, so it is taken as empty");
    }
    return options.getOrDefault(name, "");
  }

  /** The value of an option that shapes the output. */
  int wholeOption(String name, int byDefault, Place place) {
    String text = options.getOrDefault(name, "");
    Double value = text.isEmpty() ? Double.valueOf(byDefault) : Numerals.parse(text);
    if (value == null) {
      throw new InputException(place, "the option " + name + " is '" + text + "'; give a number");
    }
    return value.intValue();
  }

  /** Passes on the notes that the host has not been given yet. */
  void passOnNotes() {
    for (String note : workspace.notes.take()) {
      if (host != null && notesGiven.add(note)) {
        host.note(note);
      }
    }
  }
}
