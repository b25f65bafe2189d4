package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.base.Numbers;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.linalg.Backtracking;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import dev.gapzero.model.soundness.Verdict;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A method's whole view of a solve: its problem, budget, random numbers, backend and trace, and the
 * verifier to which it offers points. It belongs to one thread.
 *
 * <p>{@link #on}, {@link #from} and {@link #stage} give narrower views that draw on the same
 * budget, so that one method can run another on a derived problem.
 */
@Internal
public final class Run {
  private final Solve solve;
  private final Problem problem;
  private final double[] start;
  private final UnaryOperator<double[]> toOriginal;
  private final String stage;
  private final long lastEvaluation;
  private final Work work;
  private boolean isDiagnosis;

  Run(
      Solve solve,
      Problem problem,
      double[] start,
      UnaryOperator<double[]> toOriginal,
      String stage,
      long lastEvaluation,
      Work work) {
    this.solve = solve;
    this.problem = problem;
    this.start = start;
    this.toOriginal = toOriginal;
    this.stage = stage;
    this.lastEvaluation = lastEvaluation;
    this.work = work;
  }

  /** A view of a problem derived from this one; {@code back} maps its points to this one's. */
  public Run on(Problem derived, double[] derivedStart, UnaryOperator<double[]> back) {
    return new Run(
        solve,
        derived,
        derivedStart,
        x -> toOriginal.apply(back.apply(x)),
        stage,
        lastEvaluation,
        work);
  }

  /** A view in which constraints have become multipliers, for methods that know boxes only. */
  public Run onKktForm() {
    Problem box = problem.kktForm();
    return box == problem ? this : on(box, problem.kktPoint(start), x -> x);
  }

  /** The same without the subgradients of kinks, for methods that know multipliers only. */
  public Run onOneSidedKktForm() {
    Problem box = problem.oneSidedKktForm();
    return box == problem ? this : on(box, Arrays.copyOf(start, box.size()), x -> x);
  }

  public Run from(double[] otherStart) {
    return new Run(solve, problem, otherStart.clone(), toOriginal, stage, lastEvaluation, work);
  }

  /** A named part of the search that may spend at most so many more evaluations. */
  public Run stage(String name, long evaluations) {
    return new Run(
        solve,
        problem,
        start,
        toOriginal,
        name,
        solve.budget.evaluations + Math.min(evaluations, evaluationsLeft()),
        work);
  }

  /** A view that may not continue once so much more {@link #work()} has been done. */
  public Run within(double amount) {
    return new Run(solve, problem, start, toOriginal, stage, lastEvaluation, work.within(amount));
  }

  /** A view for work that only explains the outcome. It goes on though the question is answered. */
  public Run diagnosis(String name, double amount) {
    Run view = stage(name, Long.MAX_VALUE).within(amount);
    view.isDiagnosis = true;
    return view;
  }

  /** The arithmetic of this solve's Newton steps and paths so far. */
  public Work work() {
    return work;
  }

  public Problem problem() {
    return problem;
  }

  /** Where to start, within the bounds, as a new array. */
  public double[] start() {
    return start.clone();
  }

  public Options options() {
    return solve.options;
  }

  public double tolerance() {
    return solve.options.tolerance();
  }

  public <T> T setting(Setting<T> setting) {
    String text = solve.options.settings().get(setting.name());
    return text == null ? setting.byDefault() : setting.parser().apply(text);
  }

  public SplittableRandom random() {
    return solve.random;
  }

  /** False once the budget is spent, or the question is answered. */
  public boolean mayContinue() {
    boolean answered =
        solve.findings.isComplete() || (!solve.options.all() && solve.findings.hasSolution());
    return (!answered || isDiagnosis) && evaluationsLeft() > 0 && work.mayContinue();
  }

  /** A line search that ends with this run. */
  public Backtracking backtracking(double shrink, double shortest) {
    return new Backtracking(shrink, shortest, this::mayContinue);
  }

  /** Whether the clock or the user has ended the solve. Any thread may ask. */
  public boolean isOutOfTime() {
    return solve.budget.isOutOfTime();
  }

  public long evaluationsLeft() {
    return Math.max(0, lastEvaluation - solve.budget.evaluations);
  }

  public long evaluations() {
    return solve.budget.evaluations;
  }

  /** Charges for points that were evaluated other than through this run. */
  public void countEvaluations(long points) {
    solve.budget.evaluations += points;
  }

  /** Counts an iteration that ended at a point with the given merit value. */
  public void iterated(double[] point, double merit) {
    iterated(() -> point, merit);
  }

  /** The same for a point that is worked out only if someone watches. */
  public void iterated(Supplier<double[]> point, double merit) {
    Budget budget = solve.budget;
    solve.history.add(stage, ++budget.iterations, budget.evaluations, merit);
    if (solve.options.progress() != Progress.IGNORED) {
      solve.options.progress().iterated(toOriginal.apply(point.get()), merit);
    }
    if (solve.options.trace() != null) {
      trace(
          () ->
              "iteration "
                  + budget.iterations
                  + ", evaluations "
                  + budget.evaluations
                  + ", merit "
                  + Numbers.show(merit, 4));
    }
  }

  /** The backend, opened at the first call and closed with the solve. */
  public Backend backend() {
    return solve.backend();
  }

  /** Compiles a program, with this problem's parameters set. It is closed with the solve. */
  public Kernel compile(Program program, long expectedPoints) {
    Kernel kernel = solve.keep(backend().compile(program, expectedPoints));
    kernel.setParameters(problem.parameters());
    return kernel;
  }

  /** Has the verifier judge a point of this view's problem, without recording it. */
  public Candidate judge(double[] point) {
    return solve.verifier.judge(toOriginal.apply(point));
  }

  /** The same for a point that is proved to be within a relative error of a root. */
  public Candidate judgeProved(double[] point, double error) {
    return solve.verifier.judgeProved(toOriginal.apply(point), error);
  }

  /**
   * Has the verifier judge a point, and keeps it if it is a solution or the best so far. A method
   * that ends without success should offer its best point. Verification is not charged.
   *
   * @return whether it is a solution
   */
  public boolean offer(double[] point) {
    return record(judge(point));
  }

  /** Offers a point that a search has converged to, which the verifier always refines. */
  public boolean offerConverged(double[] point) {
    return record(solve.verifier.judgeConverged(toOriginal.apply(point)));
  }

  private boolean record(Candidate candidate) {
    if (!candidate.isSolution() && !candidate.assessment().note().isEmpty()) {
      trace(() -> "no solution: " + candidate.assessment().note());
    }
    boolean counts = solve.findings.add(candidate);
    if (candidate.verdict().kind() == Verdict.Optimality.REFUTED) {
      note(candidate.verdict().note());
    }
    if (candidate.isSolution()) {
      trace(() -> "found a solution, residual " + Numbers.show(candidate.residual(), 2));
    }
    return counts;
  }

  public Findings findings() {
    return solve.findings;
  }

  public void trace(Supplier<String> line) {
    Consumer<String> trace = solve.options.trace();
    if (trace != null) {
      trace.accept(stage + ": " + line.get());
    }
  }

  /** Tells the user something with the result, such as why a method gave up. */
  public void note(String note) {
    solve.note(note);
  }
}
