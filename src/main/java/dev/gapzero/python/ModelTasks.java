package dev.gapzero.python;

import dev.gapzero.Gapzero;
import dev.gapzero.base.Deadline;
import dev.gapzero.io.ModelReader;
import dev.gapzero.io.ampl.script.ScriptHost;
import dev.gapzero.io.driver.AmplSolver;
import dev.gapzero.io.report.Sensitivities;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Progress;
import dev.gapzero.solve.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts the reading and the solving that Python asks for. */
public final class ModelTasks {
  private static final long MOMENT_NANOS = 50_000_000;

  private ModelTasks() {}

  /** The first file is the model, and the others are its data. */
  public static Task<Model> read(ModelReader reader, String[] files) {
    return Task.start(task -> reader.load(Path.of(files[0]), data(files)));
  }

  public static Task<Model> parse(ModelReader reader, String text) {
    return Task.start(task -> reader.load(text));
  }

  public static Task<List<String>> parametersInFiles(String[] files) {
    return Task.start(
        task -> ModelReader.defaults().declaredParameters(Path.of(files[0]), data(files)));
  }

  public static Task<List<String>> parametersInText(String text) {
    return Task.start(task -> ModelReader.defaults().declaredParameters(text));
  }

  private static List<Path> data(String[] files) {
    return Stream.of(files).skip(1).map(Path::of).toList();
  }

  public static Task<SolveReport> solve(
      Model model, Options options, List<String> sensitivities, boolean trace) {
    return Task.start(
        task -> {
          Options watched =
              options
                  .withCancellation(task::isCancelled)
                  .withProgress(
                      new Progress() {
                        @Override
                        public void searched(int solutions, double settled) {
                          task.advanceTo(settled);
                        }
                      });
          return report(model, trace ? watched.withTrace(task::say) : watched, sensitivities);
        });
  }

  /**
   * Solves on the calling thread, since for a small model waking another takes longer than the
   * solve. Returns null if it has not ended within a moment, during which Ctrl-C has to wait.
   */
  public static @Nullable SolveReport solveAtOnce(Model model, Options options) {
    long end = System.nanoTime() + MOMENT_NANOS;
    BooleanSupplier isLate = () -> System.nanoTime() - end > 0;
    try {
      SolveReport report =
          Deadline.within(isLate, () -> report(model, options.withCancellation(isLate), List.of()));
      return isLate.getAsBoolean() ? null : report;
    } catch (Deadline.Expired late) {
      return null;
    }
  }

  private static SolveReport report(Model model, Options options, List<String> sensitivities) {
    Result result = Gapzero.solve(model, options);
    return new SolveReport(
        result, Sensitivities.of(result, sensitivities, options.tolerance()), options.all());
  }

  /** Solves as for a modelling system, with options that are written as PATH's are. */
  public static Task<ScriptHost.SolveReply> solveForClient(Model model, String options) {
    return Task.start(
        task -> {
          Options base = Options.defaults().withCancellation(task::isCancelled);
          return new AmplSolver(options, base, note -> task.say("note: " + note), task::say)
              .solve(model);
        });
  }
}
