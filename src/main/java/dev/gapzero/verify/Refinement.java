package dev.gapzero.verify;

import static dev.gapzero.verify.PseudoInverse.CUTOFF;
import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.linalg.Backtracking;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import java.util.stream.IntStream;

/**
 * Newton's method on the active face, from near a solution until only rounding error is left. Where
 * the Jacobian is singular it takes least-squares steps. It ends with the factors and the {@link
 * NewtonCorrection} at its last point.
 */
final class Refinement {
  /** Enough for a multiple root, to which the steps may converge only linearly. */
  private static final int MOST_STEPS = 100;

  private static final int MOST_MULTIPLICITY = 12;

  /** An estimate of a multiplicity counts if it is this near to a whole number. */
  private static final double NEARLY_WHOLE = 0.01;

  /** A point with a smaller backward error is near a solution. */
  private static final double NEAR = 1e-6;

  /** A point is clearly worse than another if its backward error is this many times as large. */
  private static final double WORSENED = 10;

  /** After a stall, least-squares steps ignore only the singular values below this. */
  private static final double LEAST_CUTOFF = 1e-11;

  /** After a step this short, which leaves this share of the residual, the factors are kept. */
  private static final double SHORT_STEP = 1e-7;

  private static final double FAST = 0.01;

  /** A step this short leaves the variables' sizes as they were. */
  private static final double LOCAL_STEP = 1e-3;

  /** A step that is not Newton's own is taken only if it leaves this share of the residual. */
  private static final double DECISIVE = 1e-3;

  /** A value has no correct digit if its correction is between these multiples of it. */
  private static final double LEAST_VANISHING_STEP = 1.0 / 32;

  private static final double MOST_VANISHING_STEP = 4;

  /** A value below this share of the step that led to it is that step's rounding error. */
  private static final double CANCELLED = 1e-9;

  private static final Backtracking WHOLE_OR_HALF = Backtracking.halving(0.5);

  final Residuals at;
  final ActiveFace face;
  final NewtonCorrection correction;

  /** Whether the last step failed to halve the residual. */
  boolean isStalled;

  private final Problem box;
  private final Residuals trial;
  private final Residuals best;
  private final int n;
  private final Work spent;
  private double leastError;

  Refinement(Residuals at, Work spent) {
    this.at = at;
    this.spent = spent;
    box = at.box;
    n = box.size();
    trial = at.sibling();
    best = at.sibling();
    face = new ActiveFace(box, spent);
    correction = new NewtonCorrection(at, face);
  }

  /**
   * Refines {@link #at}, where the rows are defined. False if no factors could be had.
   *
   * @param reach how far a variable may at first be moved to a bound that its row pushes it towards
   */
  boolean run(double reach) {
    leastError = Double.POSITIVE_INFINITY;
    boolean hasFactors = iterate(reach);
    if (leastError < NEAR && !(hasFactors && at.backwardError() <= WORSENED * leastError)) {
      // Steps across a kink or along a continuum have made the point worse than it once was.
      at.set(best);
      face.differentiate(at);
      face.choose(at, j -> 0);
      hasFactors = correction.factor(CUTOFF);
      correction.update();
    }
    return hasFactors;
  }

  private boolean iterate(double reach) {
    StallTest stalls = new StallTest();
    boolean factorsFit = false;
    double cutoff = CUTOFF;
    double[] lastStep = new double[n];
    for (int k = 0; ; k++) {
      if (!linearize(k == 0, reach, factorsFit, cutoff)) {
        return false;
      }
      keepIfBest();
      if (stalls.errorHasStalled(at.backwardError(), leastError < NEAR) || k >= MOST_STEPS) {
        return true;
      }
      if (zeroInsignificant()) {
        factorsFit = false;
        continue;
      }
      if (stalls.residualHasStalled() || isFinished() || spent.isOutOfTime()) {
        return true;
      }

      double before = face.norm(at.f);
      boolean moved = extrapolate(before, lastStep) || advance(before);
      lastStep = correction.step;
      if (!moved && correction.isRegular && correction.length() > SHORT_STEP) {
        // Beside a continuum the Jacobian is regular, but Newton's step runs along the continuum.
        correction.isRegular = false;
        if (!face.factorRegularized(
            Math.max(CUTOFF, Math.min(before, PseudoInverse.MOST_CUTOFF)))) {
          return false;
        }
        correction.update();
        moved = advance(before);
        factorsFit = false;
      } else {
        factorsFit = !moved || mayKeepFactors(before);
      }

      double contraction = face.norm(at.f) / before;
      stalls.recordStep(contraction);
      isStalled = !(contraction < 0.5);
      if (isStalled && !correction.isRegular && cutoff == CUTOFF && at.backwardError() > ROUNDING) {
        cutoff = LEAST_CUTOFF;
        factorsFit = false;
      } else if (!moved) {
        return true;
      }
    }
  }

  /** Chooses the face and finds the correction, with new factors unless the old ones serve. */
  private boolean linearize(boolean isFirst, double reach, boolean factorsFit, double cutoff) {
    if (!factorsFit) {
      face.differentiate(at);
    }
    boolean isNewFace = isFirst ? face.choose(at, j -> reach) : face.chooseAgain(at);
    if (isNewFace && !evaluate(at)) {
      return false;
    }
    if (isNewFace && !isFirst) {
      face.differentiate(at);
    }
    if ((isNewFace || !factorsFit) && !correction.factor(cutoff)) {
      return false;
    }
    correction.update();
    return true;
  }

  /** Among points at rounding level, the last is the best. */
  private void keepIfBest() {
    double error = Math.max(at.backwardError(), ROUNDING);
    if (error <= leastError) {
      leastError = error;
      best.set(at);
    }
  }

  private boolean isFinished() {
    return at.backwardError() <= ROUNDING && (!correction.isRegular || correction.isNegligible());
  }

  private boolean mayKeepFactors(double normBefore) {
    if (face.isAffine) {
      return correction.length() <= LOCAL_STEP;
    }
    boolean isFast = face.norm(at.f) <= FAST * normBefore || at.backwardError() <= ROUNDING;
    return correction.length() <= SHORT_STEP
        && isFast
        && (correction.isRegular || face.stillFits(at));
  }

  /**
   * Tries zero for the variables that have no correct digit. A row whose terms all tend to zero, as
   * in x² = 0, has a large backward error until they are exactly that.
   */
  private boolean zeroInsignificant() {
    boolean any = false;
    for (int j = 0; j < n; j++) {
      double x = Math.abs(at.x[j]);
      double step = Math.abs(correction.step[j]);
      double uncertainty = correction.uncertainty[j];
      boolean insignificant =
          x != 0
              && x <= Math.max(step / LEAST_VANISHING_STEP, uncertainty)
              && step <= Math.max(MOST_VANISHING_STEP * x, uncertainty)
              && box.lower()[j] <= 0
              && box.upper()[j] >= 0;
      trial.x[j] = insignificant || (x == 0 && step <= uncertainty) ? 0 : stepWithinBounds(j, 1);
      any |= insignificant;
    }
    double allowed = Math.max(ROUNDING, Math.min(NEAR, DECISIVE * at.backwardError()));
    return takeTrialIf(
        any && evaluate(trial) && trial.backwardError() <= allowed && holdsOnTheWay());
  }

  /**
   * Whether the rows hold about as well between a point that is near a solution and the trial
   * point. If not, the trial point is another root: beside a multiple root the uncertainty, which
   * is a linear estimate, can reach that far.
   */
  private boolean holdsOnTheWay() {
    double error = Math.max(at.backwardError(), ROUNDING);
    if (error >= NEAR) {
      return true;
    }
    Residuals between = at.sibling();
    face.chargeEvaluation();
    return between.moveTo(Vectors.between(at.x, trial.x))
        && between.backwardError() <= WORSENED * error;
  }

  /**
   * Towards a root of multiplicity m, each step is 1 - 1/m of the last, and m times the step goes
   * all the way (Schröder, 1870).
   */
  private boolean extrapolate(double norm, double[] lastStep) {
    double multiplicity = 1 / (1 - correction.length() / face.length(lastStep));
    double whole = Math.rint(multiplicity);
    return takeTrialIf(
        whole >= 2
            && whole <= MOST_MULTIPLICITY
            && Math.abs(multiplicity - whole) < NEARLY_WHOLE
            && tryStep(whole, false)
            && face.norm(trial.f) < DECISIVE * norm);
  }

  /** Takes the step, or half of it, if that lowers the residual. */
  private boolean advance(double norm) {
    double error = at.backwardError();
    return takeTrialIf(WHOLE_OR_HALF.from(1, share -> improves(share, norm, error)) > 0);
  }

  private boolean improves(double share, double norm, double backwardError) {
    boolean defined = tryStep(share, false);
    if (backwardError < NEAR && !(defined && trial.backwardError() < backwardError)) {
      // The step may have put rounding errors into rows whose terms were all exactly zero.
      defined = (tryStep(share, true) && face.norm(trial.f) < norm) || tryStep(share, false);
    }
    return defined && (face.norm(trial.f) < norm || reachesNewBound());
  }

  private boolean tryStep(double share, boolean keepsZeros) {
    for (int j = 0; j < n; j++) {
      trial.x[j] = keepsZeros && at.x[j] == 0 ? 0 : stepWithinBounds(j, share);
    }
    return evaluate(trial);
  }

  private boolean takeTrialIf(boolean isBetter) {
    if (isBetter) {
      at.set(trial);
    }
    return isBetter;
  }

  /** A short step that a bound cuts off leads to another face, whatever it does to this one. */
  private boolean reachesNewBound() {
    return correction.length() < LOCAL_STEP
        && IntStream.range(0, n)
            .filter(j -> trial.x[j] != at.x[j])
            .anyMatch(j -> trial.x[j] == box.pairLower()[j] || trial.x[j] == box.pairUpper()[j]);
  }

  /** A variable that the step cancels, to the accuracy of that step, becomes exactly zero. */
  private double stepWithinBounds(int j, double share) {
    double x = at.x[j] + share * correction.step[j];
    double clean = Math.abs(x) <= CANCELLED * Math.abs(correction.step[j]) ? 0 : x;
    return Math.max(box.lower()[j], Math.min(box.upper()[j], clean));
  }

  private boolean evaluate(Residuals point) {
    face.chargeEvaluation();
    return point.evaluate();
  }
}
