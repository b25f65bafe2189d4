package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Workers;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.method.Methods;
import dev.gapzero.method.enumeration.AllSolutions;
import dev.gapzero.method.enumeration.Enumerator;
import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.model.Problem;
import dev.gapzero.model.soundness.Soundness;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Findings;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Solve;
import dev.gapzero.solve.Status;
import dev.gapzero.solve.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Solves one row as a single solve would. Threads may share it. */
final class RowSolver {
  /** A reference point is only a help, so its search gives up after so many evaluations. */
  private static final long BRIEF_EVALUATIONS = 2000;

  private final Plan plan;
  private final Options options;

  RowSolver(Plan plan, Options options) {
    this.plan = plan;
    this.options = options;
  }

  /**
   * Tries the guess if there is one, and then the model's own start.
   *
   * @return the solution in the coordinates of the KKT form, or null if there is none
   */
  double @Nullable [] solve(
      ChunkResults results, int row, double @Nullable [] guess, SweepListener listener) {
    return solve(
        results, row, listener, () -> search(results.chunk().scenario(row), guess, options));
  }

  /** Finds all solutions of some rows, whose searches begin together. */
  void enumerate(
      ChunkResults results,
      int from,
      int to,
      ProofBatcher batcher,
      Workers threads,
      SweepListener listener) {
    @Nullable Problem[] problems = new Problem[to - from];
    @Nullable OpenSubtrees[] frontiers = new OpenSubtrees[to - from];
    List<OpenSubtrees> shared = new ArrayList<>();
    for (int k = 0; k < problems.length; k++) {
      requireNotCancelled();
      try {
        problems[k] = problem(results.chunk().scenario(from + k));
        frontiers[k] = AllSolutions.rootOf(problems[k]);
      } catch (InputException invalid) {
        problems[k] = null;
        results.reject(from + k, String.valueOf(invalid.getMessage()));
        listener.advanced(1);
      }
      if (frontiers[k] != null) {
        shared.add(frontiers[k]);
      }
    }
    batcher.advance(shared);
    threads.forEach(
        problems.length,
        (worker, k) -> {
          Problem problem = problems[k];
          if (problem != null) {
            var unused = solve(results, from + k, listener, () -> resume(problem, frontiers[k]));
          }
        });
  }

  private Solve.Ending resume(Problem problem, @Nullable OpenSubtrees frontier) {
    Method method = Methods.choose(options, problem);
    if (frontier == null || !(method instanceof Enumerator enumerator)) {
      return run(method, problem, problem.start(), options);
    }
    // A named backend is opened for each solve, which takes longer than the rest of a finished
    // search.
    Options own = frontier.isSearched() ? options.withBackend("auto") : options;
    return run(enumerator.resuming(frontier), problem, problem.start(), own);
  }

  private double @Nullable [] solve(
      ChunkResults results, int row, SweepListener listener, Supplier<Solve.Ending> search) {
    long started = System.nanoTime();
    double[] solution = null;
    try {
      solution = enter(results, row, search.get());
    } catch (InputException invalid) {
      results.reject(row, String.valueOf(invalid.getMessage()));
    }
    if (results.status(row) == RowStatus.NOT_FOUND) {
      listener.gaveUp(System.nanoTime() - started);
    }
    listener.advanced(1);
    return solution;
  }

  /** The same for a scenario that is no row. */
  double @Nullable [] solveBriefly(double[] scenario, double @Nullable [] guess) {
    Options brief =
        options.withMaxEvaluations(Math.min(options.maxEvaluations(), BRIEF_EVALUATIONS));
    try {
      List<Findings.Found> found = search(scenario, guess, brief).findings().solutions();
      return found.isEmpty() ? null : found.get(0).candidate().point();
    } catch (InputException noProblem) {
      return null;
    }
  }

  private Solve.Ending search(double[] scenario, double @Nullable [] guess, Options limits) {
    Problem problem = problem(scenario);
    Method method = Methods.choose(limits, problem);
    Solve.Ending ending =
        run(method, problem, guess == null ? problem.start() : problem.clamp(guess), limits);
    boolean unsatisfying =
        ending.status() == Status.NOT_FOUND
            || ending.findings().solutions().stream()
                .anyMatch(f -> f.candidate().isOnlyStationary());
    if (guess == null || !unsatisfying) {
      return ending;
    }
    Solve.Ending cold = run(method, problem, problem.start(), limits);
    return ending.status() == Status.SOLVED && cold.status() != Status.SOLVED ? ending : cold;
  }

  /** Marks a row as invalid if a value is missing or not allowed, or if its bounds cross. */
  boolean rejects(ChunkResults results, int row) {
    try {
      var unused = new Problem(plan.structure, plan.checked(results.chunk().scenario(row)));
      return false;
    } catch (InputException invalid) {
      results.reject(row, String.valueOf(invalid.getMessage()));
      return true;
    }
  }

  /** Has the verifier judge a point that a lane has converged to. */
  boolean confirm(ChunkResults results, int row, double[] point) {
    requireNotCancelled();
    Problem problem;
    try {
      problem = problem(results.chunk().scenario(row));
    } catch (InputException reportedBySolve) {
      return false;
    }
    Candidate candidate = new Verifier(problem, options.accuracy()).judgeConverged(point);
    if (!candidate.isSolution() || candidate.isOnlyStationary()) {
      return false;
    }
    results.statuses[row] = RowStatus.SOLVED;
    results.numbers.setPoint(row, numbers(problem, candidate));
    return true;
  }

  private double @Nullable [] enter(ChunkResults results, int row, Solve.Ending ending) {
    Problem problem = ending.problem();
    results.statuses[row] =
        switch (ending.status()) {
          case SOLVED -> RowStatus.SOLVED;
          case NO_SOLUTION -> RowStatus.NO_SOLUTION;
          case NOT_FOUND -> RowStatus.NOT_FOUND;
          case LIMIT -> RowStatus.LIMIT;
          case INTERRUPTED -> throw new CancellationException();
        };
    Findings findings = ending.findings();
    List<Findings.Found> found = findings.solutions();
    List<ChunkResults.ListedSolution> entries =
        found.stream()
            .map(
                f ->
                    new ChunkResults.ListedSolution(
                        numbers(problem, f.candidate()),
                        f.proved(),
                        f.candidate().isOnlyStationary()))
            .toList();
    results.listings[row] = new ChunkResults.SolutionListing(entries, findings.isComplete());
    if (found.isEmpty()) {
      Candidate best = findings.best();
      results.numbers.set(0, row, best == null ? Double.NaN : best.residual());
      return null;
    }
    return found.get(0).candidate().point();
  }

  /** Completes a row that passed the batched check by its derivatives. */
  void differentiate(ChunkResults results, int row, double[] point) {
    requireNotCancelled();
    double[] numbers = new double[plan.width()];
    results.numbers.getPoint(row, numbers);
    addDerivatives(numbers, point, plan.parametersOf(results.chunk().scenario(row)));
    results.numbers.setPoint(row, numbers);
    results.statuses[row] = RowStatus.SOLVED;
  }

  private Problem problem(double[] scenario) {
    Problem problem = new Problem(plan.structure, plan.checked(scenario));
    Soundness.check(problem, options.tolerance());
    return problem;
  }

  private Solve.Ending run(Method method, Problem problem, double[] start, Options limits) {
    Solve.Ending ending = Solve.run(method, problem, start, limits);
    requireNotCancelled(); // A list that was cut short must not pass for the row's.
    return ending;
  }

  private void requireNotCancelled() {
    if (plan.isCancelled()) {
      throw new CancellationException();
    }
  }

  private double[] numbers(Problem problem, Candidate solution) {
    double[] numbers = new double[plan.width()];
    numbers[0] = solution.residual();
    double[] values =
        new Interpreter(plan.valueTape, problem.parameters()).evaluate(solution.point());
    System.arraycopy(values, 0, numbers, 1, values.length);
    addDerivatives(numbers, solution.point(), problem.parameters());
    return numbers;
  }

  private void addDerivatives(double[] numbers, double[] point, double[] parameters) {
    if (plan.sensitivity != null) {
      int at = 1 + plan.values.size();
      for (double[] derivatives : plan.sensitivity.at(point, parameters, options.tolerance())) {
        System.arraycopy(derivatives, 0, numbers, at, derivatives.length);
        at += derivatives.length;
      }
    }
  }
}
