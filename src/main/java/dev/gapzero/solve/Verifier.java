package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Multipliers;
import dev.gapzero.model.Problem;
import dev.gapzero.model.soundness.PointCheck;
import dev.gapzero.model.soundness.Verdict;
import dev.gapzero.verify.Assessment;
import dev.gapzero.verify.SolutionRule;
import dev.gapzero.verify.Tolerance;

/**
 * Decides what is a solution, for every method. It evaluates all anew on the host. A solution's
 * first-order conditions pass the {@link SolutionRule} on the user's own problem, and the {@link
 * PointCheck} does not refute it.
 */
@Internal
public final class Verifier {
  private final Problem problem;
  private final Problem box;
  private final Tolerance tolerance;
  private final Work spent;

  private final SolutionRule rule;

  /** With a tolerance that the absolute residual must meet too. */
  public Verifier(Problem problem, double tolerance) {
    this(problem, new Tolerance(tolerance, true));
  }

  public Verifier(Problem problem, Tolerance tolerance) {
    this(problem, tolerance, new Work());
  }

  Verifier(Problem problem, Tolerance tolerance, Work spent) {
    this.problem = problem;
    this.tolerance = tolerance;
    this.spent = spent;
    box = problem.kktForm();

    rule = new SolutionRule(box, problem.size(), tolerance, spent);
  }

  /**
   * Judges the nearest point within the bounds. Multipliers that are not given are sought. A point
   * whose rows are within the tolerance is refined first, so a solution may differ from it.
   */
  public Candidate judge(double[] offered) {
    return candidate(rule.assess(complete(offered), false));
  }

  /** The same for a point that a search has converged to, which is always refined. */
  public Candidate judgeConverged(double[] offered) {
    return candidate(rule.assess(complete(offered), true));
  }

  /**
   * Takes a point that is proved to be within a relative error of a root, whatever its residual.
   */
  public Candidate judgeProved(double[] offered, double error) {
    return candidate(rule.assessProved(complete(offered), error));
  }

  private double[] complete(double[] offered) {
    return box.clamp(
        offered.length < box.size()
            ? Multipliers.append(problem, problem.clamp(offered))
            : offered);
  }

  private Candidate candidate(Assessment assessment) {
    double[] point = assessment.point();
    double[] rows = assessment.rows();
    double residual = box.residualNorm(point, rows);
    if (!assessment.isSolution()) {
      return new Candidate(point, rows, residual, false, Verdict.SOUND, assessment);
    }
    Verdict verdict = new PointCheck(problem, tolerance.value(), spent).judge(point);
    boolean refuted = verdict.kind() == Verdict.Optimality.REFUTED;
    return new Candidate(
        point, rows, refuted ? verdict.shortfall() : residual, !refuted, verdict, assessment);
  }
}
