package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Workers;
import dev.gapzero.io.ampl.eval.Cursor;
import dev.gapzero.io.ampl.eval.Frame;
import dev.gapzero.io.ampl.eval.ModelGeneration;
import dev.gapzero.io.ampl.eval.ModelState;
import dev.gapzero.io.ampl.eval.Overrides;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.script.ScriptHost;
import dev.gapzero.io.ampl.script.Sources;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.format.Limits;
import dev.gapzero.model.Model;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reads a model and its data. */
public final class AmplReader {

  /** No table has a column for each entry of a larger parameter. */
  private static final int MOST_LISTED = 5000;

  private final Overrides overrides;
  private final Limits limits;

  /** The values beat the files, and the named parameters stay changeable at run time. */
  public AmplReader(List<Map.Entry<String, String>> values, List<String> parameters) {
    this(new Overrides(values, parameters), Limits.STANDARD);
  }

  AmplReader(Overrides overrides, Limits limits) {
    this.overrides = overrides;
    this.limits = limits;
  }

  public Model read(Path model, List<Path> data) {
    return generate(files(model, data), Place.of(model.toString()));
  }

  public Model parse(String text) {
    return generate(sources -> sources.readText(text), Place.of(Sources.TEXT));
  }

  /** Carries out a whole script. The data files are read just before its first solve. */
  public void run(Path script, List<Path> data, ScriptHost host) {
    onDeepStack(
        () -> {
          new Sources(newWorkspace(), host).runScript(script, data);
          return host;
        });
  }

  /**
   * The names of the declared parameters, and after them those of their first entries. They need
   * have no values.
   */
  public List<String> parameterNames(Path model, List<Path> data) {
    return onDeepStack(() -> parameterNames(files(model, data)));
  }

  public List<String> parameterNames(String text) {
    return onDeepStack(() -> parameterNames(sources -> sources.readText(text)));
  }

  private List<String> parameterNames(Consumer<Sources> reading) {
    Workspace workspace = newWorkspace();
    reading.accept(new Sources(workspace, null));
    List<Entity.Param> parameters = workspace.state.symbols.all(Entity.Param.class);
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

  private Model generate(Consumer<Sources> reading, Place place) {
    return onDeepStack(
        () -> {
          Workspace workspace = newWorkspace();
          Sources sources = new Sources(workspace, null);
          reading.accept(sources);
          sources.runToFirstSolve();
          return new ModelGeneration(workspace).run(place);
        });
  }

  private static Consumer<Sources> files(Path model, List<Path> data) {
    return sources -> {
      sources.readFile(model, false);
      data.forEach(file -> sources.readFile(file, true));
    };
  }

  private Workspace newWorkspace() {
    return new Workspace(new ModelState(), limits, overrides);
  }

  /**
   * Parsing and evaluation recurse, so they get a stack that holds the depth that the limits allow.
   */
  private static <T> T onDeepStack(Supplier<T> work) {
    Executor deepStack =
        task -> {
          Thread thread = new Thread(null, task, "gapzero-reader", Limits.STACK_BYTES);
          thread.setDaemon(true);
          thread.start();
        };
    return Workers.await(CompletableFuture.supplyAsync(work, deepStack));
  }
}
