package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Reads a model and its data. */
public final class AmplReader {
  static final String TEXT = "<text>";

  /** No table has a column for each entry of a larger parameter. */
  private static final int MOST_LISTED = 5000;

  private final Overrides overrides;
  private final Limits limits;

  public AmplReader(Overrides overrides) {
    this(overrides, Limits.STANDARD);
  }

  AmplReader(Overrides overrides, Limits limits) {
    this.overrides = overrides;
    this.limits = limits;
  }

  public Reading read(Path model, List<Path> data) {
    return onDeepStack(
        () -> new ModelGeneration(load(model, data)).run(Place.of(model.toString())));
  }

  public Reading parse(String text) {
    return onDeepStack(() -> new ModelGeneration(load(text)).run(Place.of(TEXT)));
  }

  /** Carries out a whole script. The data files are read just before its first solve. */
  public void run(Path script, List<Path> data, ScriptHost host) {
    onDeepStack(
        () -> {
          Sources sources = sources(new Workspace(limits, overrides), host);
          if (!data.isEmpty()) {
            sources.execution.awaitData(() -> data.forEach(file -> sources.readFile(file, true)));
          }
          try {
            sources.readFile(script, false);
            sources.execution.catchUp();
          } finally {
            sources.execution.tellNotes();
          }
          return sources;
        });
  }

  private Sources sources(Workspace workspace, @Nullable ScriptHost host) {
    Solves solves = new Solves(workspace, limits, overrides);
    return new Sources(workspace, new Execution(workspace, solves, host));
  }

  /**
   * The names of the declared parameters, and after them those of their first entries. They need
   * have no values.
   */
  public List<String> parameterNames(Path model, List<Path> data) {
    return onDeepStack(() -> parameterNames(load(model, data)));
  }

  public List<String> parameterNames(String text) {
    return onDeepStack(() -> parameterNames(load(text)));
  }

  private static List<String> parameterNames(Workspace workspace) {
    List<Entity.Param> parameters = workspace.scope.all(Entity.Param.class);
    List<String> names = new ArrayList<>(parameters.stream().map(param -> param.name).toList());
    for (Entity.Param param : parameters) {
      try {
        Cursor cursor = workspace.over(param.indexing, new Frame());
        for (int k = 0; k < MOST_LISTED && !param.indexing.isAbsent() && cursor.next(); k++) {
          names.add(cursor.key().after(param.name));
        }
      } catch (InputException setNotKnownYet) {
        // Its entries go unlisted. A real mistake is reported when the model is read.
      }
    }
    return names;
  }

  private Workspace load(String text) {
    Workspace workspace = new Workspace(limits, overrides);
    sources(workspace, null).readText(text);
    return workspace;
  }

  private Workspace load(Path model, List<Path> data) {
    Workspace workspace = new Workspace(limits, overrides);
    Sources sources = sources(workspace, null);
    sources.readFile(model, false);
    for (Path file : data) {
      sources.readFile(file, true);
    }
    return workspace;
  }

  /** Parsing and evaluation recurse, so they run where the limits, not the caller's stack, rule. */
  private static <T> T onDeepStack(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(null, task, "gapzero-reader", Limits.STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
