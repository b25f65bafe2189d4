package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.method.Methods;
import dev.gapzero.model.Problem;
import dev.gapzero.model.soundness.Soundness;
import dev.gapzero.model.soundness.Verdict;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Findings;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Solve;
import dev.gapzero.solve.Status;
import dev.gapzero.solve.Verifier;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Solves one row as a single solve would. Threads may share it. */
final class RowSolver {
  /** An anchor is only a help, so its search gives up after so many evaluations. */
  private static final long BRIEF_EVALUATIONS = 2000;

  private final Plan plan;
  private final Options options;
  private final Tape restrictions;

  RowSolver(Plan plan, Options options) {
    this.plan = plan;
    this.options = options;
    restrictions = new Tape(plan.restrictions.stream().map(Restriction::holds).toList());
  }

  /**
   * Tries the guess if there is one, and then the model's own start.
   *
   * @return the solution in the coordinates of the KKT form, or null if there is none
   */
  double @Nullable [] solve(
      ChunkResults answers, int row, double @Nullable [] guess, SweepListener watcher) {
    long started = System.nanoTime();
    double[] solution = null;
    try {
      solution = enter(answers, row, search(answers.chunk().scenario(row), guess, options));
    } catch (InputException unfit) {
      answers.reject(row, String.valueOf(unfit.getMessage()));
    }
    if (answers.status(row) == RowStatus.NOT_FOUND) {
      watcher.gaveUp(System.nanoTime() - started);
    }
    watcher.advanced(1);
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
    Solve.Ending outcome =
        run(problem, guess == null ? problem.start() : problem.clamp(guess), limits);
    boolean wanting =
        outcome.status() == Status.NOT_FOUND
            || outcome.findings().solutions().stream()
                .anyMatch(f -> isOnlyStationary(f.candidate()));
    if (guess == null || !wanting) {
      return outcome;
    }
    Solve.Ending cold = run(problem, problem.start(), limits);
    return outcome.status() == Status.SOLVED && cold.status() != Status.SOLVED ? outcome : cold;
  }

  /** Marks a row as invalid if a value is missing or not allowed, or if its bounds cross. */
  boolean rejects(ChunkResults answers, int row) {
    try {
      var unused = new Problem(plan.structure, checked(answers.chunk().scenario(row)));
      return false;
    } catch (InputException unfit) {
      answers.reject(row, String.valueOf(unfit.getMessage()));
      return true;
    }
  }

  /** All parameters of a scenario. Throws an {@link InputException} if the model forbids them. */
  double[] checked(double[] scenario) {
    for (int column = 0; column < scenario.length; column++) {
      if (Double.isNaN(scenario[column])) {
        throw new InputException("it has no number for " + plan.names().get(column));
      }
    }
    double[] parameters = plan.parametersOf(scenario);
    double[] holds = new Interpreter(restrictions, parameters).evaluate(new double[0]);
    for (int k = 0; k < holds.length; k++) {
      if (holds[k] != 1) {
        throw new InputException(plan.restrictions.get(k).message());
      }
    }
    return parameters;
  }

  /** Has the verifier judge a point that a lane has converged to. */
  boolean confirm(ChunkResults answers, int row, double[] point) {
    requireNotCancelled();
    Problem problem;
    try {
      problem = problem(answers.chunk().scenario(row));
    } catch (InputException reportedBySolve) {
      return false;
    }
    Candidate candidate = new Verifier(problem, options.accuracy()).judgeConverged(point);
    if (!candidate.isSolution() || isOnlyStationary(candidate)) {
      return false;
    }
    answers.statuses[row] = RowStatus.SOLVED;
    answers.numbers.setPoint(row, numbers(problem, candidate));
    return true;
  }

  private static boolean isOnlyStationary(Candidate candidate) {
    return candidate.verdict().kind() == Verdict.Optimality.STATIONARY;
  }

  private double @Nullable [] enter(ChunkResults answers, int row, Solve.Ending outcome) {
    Problem problem = outcome.problem();
    answers.statuses[row] =
        switch (outcome.status()) {
          case SOLVED -> RowStatus.SOLVED;
          case NO_SOLUTION -> RowStatus.NO_SOLUTION;
          case NOT_FOUND -> RowStatus.NOT_FOUND;
          case LIMIT -> RowStatus.LIMIT;
          case INTERRUPTED -> throw new CancellationException();
        };
    Findings findings = outcome.findings();
    List<Findings.Found> found = findings.solutions();
    List<ChunkResults.ListedSolution> entries =
        found.stream()
            .map(
                f ->
                    new ChunkResults.ListedSolution(
                        numbers(problem, f.candidate()),
                        f.proved(),
                        isOnlyStationary(f.candidate())))
            .toList();
    answers.listings[row] = new ChunkResults.SolutionListing(entries, findings.isComplete());
    if (found.isEmpty()) {
      Candidate best = findings.best();
      answers.numbers.set(0, row, best == null ? Double.NaN : best.residual());
      return null;
    }
    return found.get(0).candidate().point();
  }

  /** Completes a row that passed the batched check by its derivatives. */
  void differentiate(ChunkResults answers, int row, double[] point) {
    requireNotCancelled();
    double[] numbers = new double[plan.width()];
    answers.numbers.getPoint(row, numbers);
    addDerivatives(numbers, point, plan.parametersOf(answers.chunk().scenario(row)));
    answers.numbers.setPoint(row, numbers);
    answers.statuses[row] = RowStatus.SOLVED;
  }

  private Problem problem(double[] scenario) {
    Problem problem = new Problem(plan.structure, checked(scenario));
    Soundness.check(problem, options.tolerance());
    return problem;
  }

  private Solve.Ending run(Problem problem, double[] start, Options limits) {
    Solve.Ending outcome = Solve.run(Methods.choose(limits, problem), problem, start, limits);
    requireNotCancelled(); // A list that was cut short must not pass for the row's.
    return outcome;
  }

  private void requireNotCancelled() {
    if (options.cancelled().getAsBoolean() || Thread.currentThread().isInterrupted()) {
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
