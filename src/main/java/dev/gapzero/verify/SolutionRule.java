package dev.gapzero.verify;

import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import dev.gapzero.verify.Assessment.Conclusion;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a point solves a box problem. It is first refined by Newton's method, and then:
 *
 * <ol>
 *   <li>Every row is defined there.
 *   <li>Backward error: each row holds to the tolerance, relative to the size of its own terms.
 *   <li>Forward error: Newton's correction on the active face is within the tolerance of each
 *       variable's own size, or as small as rounding lets it be.
 *   <li>Where the Jacobian cannot show that, intervals do not exclude a root nearby and Newton's
 *       steps do not run off. The accuracy is then unknown.
 *   <li>The absolute residual is within the tolerance, unless that is the default one and rounding
 *       puts it out of reach.
 * </ol>
 *
 * <p>Only the last step depends on units. One thread uses it at a time.
 */
public final class SolutionRule {
  /** A larger relative error is worth a note. */
  private static final double NOTABLE_ERROR = 1e-6;

  /** With a larger relative error no digit is right, and the Jacobian counts as singular. */
  private static final double MOST_ERROR = 0.1;

  /** How many more steps at rounding level may be tried, for a smaller absolute residual. */
  private static final int ROUNDING_TRIES = 4;

  /** A variable runs off if a refinement that fails has enlarged it by this factor. */
  private static final double GROWN = 1.01;

  /** How far a variable is moved to see whether it has room: by this share, or from zero so far. */
  private static final double NUDGE = 1e-9;

  private static final double NUDGE_FROM_ZERO = 1e-99;

  private final Problem box;
  private final int unknowns;
  private final Tolerance tolerance;
  private final Work spent;

  private final Interpreter map;
  private final Residuals at;
  private @Nullable Refinement refinement;

  /** The error concerns the first {@code unknowns} variables; the others are multipliers. */
  public SolutionRule(Problem box, int unknowns, Tolerance tolerance, Work spent) {
    this.box = box;
    this.unknowns = unknowns;
    this.tolerance = tolerance;
    this.spent = spent;
    map = box.mapInterpreter();
    at = new Residuals(box, box.termSizes());
  }

  /**
   * Assesses a point within the bounds.
   *
   * @param isConverged whether a search has converged to it. If not, it is refined only if each row
   *     is within the tolerance already, absolutely or relative to its terms.
   */
  public Assessment assess(double[] point, boolean isConverged) {
    if (!at.moveTo(point)) {
      return assessment(point, Double.POSITIVE_INFINITY, Judgement.INACCURATE);
    }
    double backward = at.backwardError();
    boolean seemsSolved = IntStream.range(0, point.length).allMatch(this::seemsToHold);
    if (!isConverged && !seemsSolved) {
      return assessment(point, backward, Judgement.INACCURATE);
    }
    if (refinement == null) {
      refinement = new Refinement(at, spent);
    }
    double reach = isConverged ? 0 : 2 * tolerance.value();
    if (!refinement.run(reach) || !(at.backwardError() <= tolerance.relative())) {
      return assessment(
          point,
          backward,
          seemsSolved
              ? explainSmallResidual(point).as(Conclusion.INACCURATE)
              : Judgement.INACCURATE);
    }
    Judgement judgement = judgeForwardError(refinement);
    if (judgement.kind() != Conclusion.SOLUTION) {
      return assessment(point, backward, judgement);
    }
    int excluded = IntervalExclusion.excludedNoisyRow(at, refinement.face, tolerance.relative());
    return excluded == Residuals.NONE
        ? withAbsoluteResidual(judgement)
        : assessment(point, backward, Judgement.holdsNowhereNear(at.rowName(excluded)));
  }

  /**
   * Accepts a point that is proved to be within a relative error of a root, if F is defined there.
   */
  public Assessment assessProved(double[] point, double error) {
    double[] rows = map.evaluate(point);
    double residual = box.residualNorm(point, rows);
    String note =
        residual > tolerance.value()
            ? "a solution is proved, though rounding leaves its residual above the tolerance"
            : "";
    Conclusion kind = Double.isFinite(residual) ? Conclusion.SOLUTION : Conclusion.INACCURATE;
    return new Assessment(point, rows, kind, 0, error, note);
  }

  private boolean seemsToHold(int i) {
    return at.backwardError(i) <= tolerance.relative()
        || Math.abs(box.residual(i, at.x[i], at.f[i])) <= tolerance.value();
  }

  /** Says why a residual within the tolerance means nothing, after a refinement that failed. */
  private Judgement explainSmallResidual(double[] point) {
    for (int j = 0; j < unknowns; j++) {
      boolean grew = Math.abs(at.x[j]) > GROWN * Math.abs(point[j]);
      if (grew && box.residualNorm(at.x, at.f) <= tolerance.value()) {
        return Judgement.fades(at.name(j));
      }
    }
    at.moveTo(point);
    return Judgement.holdsNowhereNear(at.rowName(at.worstRow()));
  }

  /** Steps 3 and 4. */
  private Judgement judgeForwardError(Refinement newton) {
    NewtonCorrection correction = newton.correction;
    if (correction.isRegular || newton.face.isAffine) {
      tryOtherRoundings(newton);
    }
    double error = correction.relativeError(unknowns);
    if (!(correction.isRegular && correction.isWithin(tolerance.value()) && error < MOST_ERROR)) {
      return SingularPoint.judge(newton, unknowns, tolerance.relative(), spent);
    }
    for (int j = 0; j < unknowns; j++) {
      if (newton.face.isUndetermined(j) && hasRoom(j)) {
        return Judgement.notIsolated(at.name(j));
      }
    }
    return error <= Math.max(NOTABLE_ERROR, tolerance.value())
        ? Judgement.solution(error, "")
        : Judgement.illConditioned(error);
  }

  /** Whether a variable that is in no row of the face can move without breaking another row. */
  private boolean hasRoom(int j) {
    Residuals moved = at.sibling();
    for (int sign : new int[] {1, -1}) {
      System.arraycopy(at.x, 0, moved.x, 0, at.x.length);
      moved.x[j] += sign * (at.x[j] == 0 ? NUDGE_FROM_ZERO : NUDGE * at.x[j]);
      boolean inside = moved.x[j] >= box.lower()[j] && moved.x[j] <= box.upper()[j];
      if (inside && moved.evaluate() && moved.backwardError() <= tolerance.relative()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Further steps at rounding level often give the last digit, and can bring a large row's residual
   * within the tolerance.
   */
  private void tryOtherRoundings(Refinement newton) {
    Residuals trial = at.copy();
    double least = box.residualNorm(at.x, at.f);
    for (int k = 0; k < ROUNDING_TRIES && least > 0; k++) {
      double[] next = box.clamp(Vectors.along(trial.x, 1, newton.face.correction(trial.f)));
      for (int j = 0; j < next.length; j++) {
        // A value that is exactly zero, or on a bound, has all its digits.
        double x = trial.x[j];
        next[j] = x == 0 || x == box.lower()[j] || x == box.upper()[j] ? x : next[j];
      }
      if (!trial.moveTo(next) || trial.backwardError() > ROUNDING) {
        return;
      }
      if (box.residualNorm(trial.x, trial.f) < least) {
        least = box.residualNorm(trial.x, trial.f);
        at.set(trial);
        newton.correction.update();
      } else if (least <= tolerance.value()) {
        return;
      }
    }
  }

  /** Step 5. */
  private Assessment withAbsoluteResidual(Judgement solution) {
    double[] x = at.x.clone();
    double[] rows = map.evaluate(x);
    for (int i = 0; i < x.length; i++) {
      boolean tooLarge = !(Math.abs(box.residual(i, x[i], rows[i])) <= tolerance.value());
      if (tooLarge && (!Double.isFinite(rows[i]) || at.backwardError(i) > 2 * ROUNDING)) {
        return assessment(x, rows, at.backwardError(), Judgement.INACCURATE);
      }
    }
    double residual = box.residualNorm(x, rows);
    return assessment(
        x,
        rows,
        at.backwardError(),
        residual <= tolerance.value()
            ? solution
            : solution.limitedByRounding(residual, tolerance.isGiven()));
  }

  private Assessment assessment(double[] point, double backward, Judgement judgement) {
    return assessment(point, map.evaluate(point), backward, judgement);
  }

  private static Assessment assessment(
      double[] point, double[] rows, double backward, Judgement judgement) {
    return new Assessment(
        point, rows, judgement.kind(), backward, judgement.error(), judgement.note());
  }
}
