package dev.gapzero.solve;

import dev.gapzero.base.Deadline;
import dev.gapzero.base.Internal;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.model.Problem;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One method applied to one problem: the state behind its {@link Run}s, from start to outcome. */
@Internal
public final class Solve {
  /** How a solve ended, still without names. */
  public record Ending(
      Problem problem,
      Status status,
      String method,
      String backend,
      long iterations,
      long evaluations,
      double seconds,
      Findings findings,
      History history,
      List<String> notes) {}

  private static final int MOST_IMPROVEMENTS = 50;
  private static final int MOST_NOTES_ON_SOLUTIONS = 3;

  final Options options;
  final Budget budget;
  final Verifier verifier;
  final Findings findings;
  final History history = new History();
  final SplittableRandom random;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Kernel> kernels = new ArrayList<>();
  private @Nullable Backend backend;

  private Solve(Problem problem, Options options) {
    this.options = options;
    budget = new Budget(options);
    verifier = new Verifier(problem, options.accuracy(), budget.work);
    findings = new Findings(problem.size());
    random = new SplittableRandom(options.seed());
  }

  /** Runs a method from a start that lies within the bounds. */
  public static Ending run(Method method, Problem problem, double[] start, Options options) {
    return run(method, problem, start, options, List.of());
  }

  /** The same, with notes on the problem that the outcome is to carry. */
  public static Ending run(
      Method method, Problem problem, double[] start, Options options, List<String> notes) {
    Solve solve = new Solve(problem, options);
    notes.forEach(solve::note);
    try {
      solve.search(method, problem, start);
      return solve.ending(method, problem);
    } finally {
      solve.release();
    }
  }

  private void search(Method method, Problem problem, double[] start) {
    if (!options.backendChoice(this::note).name().equals("auto")) {
      backend(); // A backend that the user named must work, even if the method has no use for it.
    }
    Run run =
        new Run(this, problem, start, x -> x, method.name(), options.maxEvaluations(), budget.work);
    if (problem.size() > 0) {
      try {
        Deadline.within(budget::isOutOfTime, () -> searchFully(method, run));
      } catch (Deadline.Expired passed) {
        run.trace(() -> "stopped while preparing the formulas");
      }
      findings.fallBackOnStationary();
    }
    run.trace(() -> budget.work.factorizations() + " factorisations in all");
    if (findings.best() == null && !findings.isComplete()) {
      run.offer(start);
    }
  }

  private Findings searchFully(Method method, Run run) {
    method.solve(run);
    if (!options.all()) {
      followBetterChoices(method, run);
    }
    return findings;
  }

  /** Goes on from a player's better choice, for as long as that leads to new stationary points. */
  private void followBetterChoices(Method method, Run run) {
    for (int k = 0; k <= MOST_IMPROVEMENTS; k++) {
      Candidate stationary = findings.setAsideStationary();
      double[] better = stationary == null ? null : stationary.verdict().better();
      if (better == null || k == MOST_IMPROVEMENTS || !run.mayContinue()) {
        break;
      }
      run.trace(() -> "that point is only stationary; going on from the better choice");
      method.solve(run.from(run.problem().clamp(better)));
    }
    if (findings.passOverStationary() && run.mayContinue()) {
      method.searchFurther(run);
    }
  }

  private Ending ending(Method method, Problem problem) {
    Status stop = budget.stop();
    Status status =
        findings.hasSolution()
            ? Status.SOLVED
            : findings.isComplete() ? Status.NO_SOLUTION : stop != null ? stop : Status.NOT_FOUND;
    if (status == Status.SOLVED && options.all() && !findings.isComplete() && stop != null) {
      note(
          (stop == Status.LIMIT ? "a limit ended the search" : "the search was interrupted")
              + ", so the list may be incomplete");
    }
    findings.solutions().stream()
        .map(Findings.Found::candidate)
        .flatMap(found -> Stream.of(found.verdict().note(), found.assessment().note()))
        .filter(note -> !note.isEmpty())
        .distinct()
        .limit(MOST_NOTES_ON_SOLUTIONS)
        .forEach(this::note);
    Candidate best = findings.best();
    if (!findings.hasSolution() && best != null && !best.assessment().note().isEmpty()) {
      note(best.assessment().note());
    }
    return new Ending(
        problem,
        status,
        method.name(),
        backend == null ? "java" : backend.name(),
        budget.iterations,
        budget.evaluations,
        budget.seconds(),
        findings,
        history,
        List.copyOf(notes));
  }

  Backend backend() {
    if (backend == null) {
      backend = Backends.open(options.backendChoice(this::note));
    }
    return backend;
  }

  Kernel keep(Kernel kernel) {
    kernels.add(kernel);
    return kernel;
  }

  synchronized void note(String note) {
    notes.add(note);
  }

  private void release() {
    kernels.forEach(Kernel::close);
    if (backend != null) {
      backend.close();
    }
  }
}
