package dev.gapzero.io.driver;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Numbers;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.script.ScriptHost.SolveReply;
import dev.gapzero.model.Model;
import dev.gapzero.model.soundness.Soundness;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Progress;
import dev.gapzero.solve.Result;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** One solve for a modelling system: PATH's options go in, and PATH's result codes come out. */
public final class AmplSolver {
  public static final int SOLVED = 0;
  private static final int PROVED_INFEASIBLE = 201;
  private static final int MAJOR_ITERATION_LIMIT = 400;
  private static final int CUMULATIVE_LIMIT = 401;
  private static final int TIME_LIMIT = 402;
  private static final int INTERRUPTED = 403;
  public static final int REFUSED = 500;
  private static final int NOT_FOUND = 510;
  private static final int ONLY_STATIONARY = 520;

  private final AmplOptions given;
  private final Options options;
  private final Consumer<String> notes;
  private final long majorLimit;
  private final long iterationLimit;
  private final AtomicLong iterations = new AtomicLong();

  /** The options are written as in {@code gapzero_options}, and beat those of the base. */
  public AmplSolver(String text, Options base, Consumer<String> notes, Consumer<String> trace) {
    this(new AmplOptions(text, List.of()), base, notes, trace);
  }

  public AmplSolver(
      AmplOptions given, Options base, Consumer<String> notes, Consumer<String> trace) {
    this.given = given;
    Options plain = given.applyTo(base);
    options = given.flag("trace", false) ? plain.withTrace(trace) : plain;
    this.notes = given.flag("output", true) ? notes : note -> {};
    majorLimit = given.limit("major_iteration_limit");
    iterationLimit = Math.min(majorLimit, given.limit("cumulative_iteration_limit"));
  }

  /** The number of the objective that is asked for, from 1, or 0 for none. */
  public long objective() {
    return given.objective();
  }

  /** The same, of options that are written as in {@code gapzero_options}. */
  public static long objectiveIn(String text) {
    return new AmplOptions(text, List.of()).objective();
  }

  /** Solves a model, or throws an {@link InputException} if it is refused. */
  public SolveReply solve(Model model) {
    if (!given.passedOver().isEmpty()) {
      notes.accept(
          "these options of PATH are passed over: " + String.join(", ", given.passedOver()));
    }
    Options watched =
        options.withCancellation(
            () -> iterations.get() >= iterationLimit || options.cancelled().getAsBoolean());
    if (iterationLimit < Long.MAX_VALUE) {
      watched =
          watched.withProgress(
              new Progress() {
                @Override
                public void iterated(double[] point, double merit) {
                  iterations.incrementAndGet();
                }
              });
    }
    Result result = Gapzero.solve(model, watched);
    result.notes().forEach(notes);
    return describe(result);
  }

  /** Carries out a script's {@code solve} at a place, under the script's options. */
  public static SolveReply solveInScript(
      Model model,
      Map<String, String> scriptOptions,
      Place place,
      Options base,
      Consumer<String> notes,
      Consumer<String> trace) {
    String solver = scriptOptions.getOrDefault("solver", "").replaceFirst(".*[/\\\\]", "");
    // The options of any other solver would mean nothing here.
    String name = solver.equals("path") || solver.equals("pathampl") ? solver : "gapzero";
    try {
      AmplSolver one =
          new AmplSolver(AmplOptions.variables(name, scriptOptions), base, notes, trace);
      if (one.objective() != 1) {
        throw new InputException("objno has no effect in a script; use the command objective");
      }
      return one.solve(model);
    } catch (InputException refusal) {
      throw new InputException(place, "cannot solve: " + refusal.getMessage(), refusal);
    }
  }

  private SolveReply describe(Result result) {
    int code = codeOf(result);
    List<String> lines = new ArrayList<>();
    lines.add(
        switch (code) {
          case SOLVED -> "Solution found.";
          case PROVED_INFEASIBLE -> "Infeasible: it is proved that there is no solution.";
          case MAJOR_ITERATION_LIMIT, CUMULATIVE_LIMIT -> "Iteration or evaluation limit.";
          case ONLY_STATIONARY -> "The first-order conditions hold, but a better point exists.";
          case TIME_LIMIT -> "Time limit.";
          case INTERRUPTED -> "Interrupted.";
          default -> "No solution found, though there may be one; try another start, or bounds.";
        });
    Optional<Point> point = result.solutions().stream().findFirst().or(result::best);
    lines.add(
        result.iterations()
            + " iterations, "
            + result.evaluations()
            + " evaluations"
            + point.map(p -> ", residual " + Numbers.show(p.residual(), 2)).orElse(""));
    result
        .best()
        .ifPresent(
            best -> lines.add("Worst rows: " + String.join(", ", best.worstRows().keySet())));
    if (code != SOLVED) {
      // Clients show the message, and hide the log.
      Set<String> reasons = new LinkedHashSet<>(result.outcome().notes());
      if (code == PROVED_INFEASIBLE) {
        Soundness.explainFailure(result.formulation().structure()).ifPresent(reasons::add);
      }
      lines.addAll(reasons);
    }
    return new SolveReply(code, String.join("\n", lines), point.orElse(null));
  }

  private int codeOf(Result result) {
    return switch (result.status()) {
      case SOLVED -> result.solution().onlyStationary() ? ONLY_STATIONARY : SOLVED;
      case NO_SOLUTION -> PROVED_INFEASIBLE;
      case NOT_FOUND -> NOT_FOUND;
      case LIMIT ->
          result.evaluations() >= options.maxEvaluations() ? CUMULATIVE_LIMIT : TIME_LIMIT;
      case INTERRUPTED ->
          iterations.get() >= majorLimit
              ? MAJOR_ITERATION_LIMIT
              : iterations.get() >= iterationLimit ? CUMULATIVE_LIMIT : INTERRUPTED;
    };
  }
}
