package dev.gapzero.verify;

import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.linalg.Backtracking;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Newton's method on the active face, from near a solution until only rounding error is left. Where
 * the Jacobian is singular it takes least-squares steps. It ends with the factors at its last
 * point, and with what they show of that point's error.
 */
final class Refinement {
  /** Enough for a multiple root, to which the steps may converge only linearly. */
  private static final int MOST_STEPS = 100;

  /**
   * Steps in which the backward error must halve. It does not where the residual only fades, nor
   * while the terms of a row are on their way to zero, which takes longer.
   */
  private static final int FADING_STEPS = 10;

  private static final int VANISHING_STEPS = 25;

  private static final int MOST_MULTIPLICITY = 12;

  /** Steps in a row that may pass without halving the residual. */
  private static final int PATIENCE = 3;

  /** Least-squares steps ignore singular values below this, and after a stall below the next. */
  static final double LAMBDA = 1e-7;

  private static final double LEAST_LAMBDA = 1e-11;

  /** A step this short leaves the Jacobian as good as it was. */
  private static final double SHORT_STEP = 1e-7;

  /** A row this far from zero, as a share of its terms, puts its variable on the bound. */
  private static final double CLEAR_SIGN = 1e-4;

  /** It does so only from within this share of the variable's size. */
  private static final double NEAR_BOUND = 1e-4;

  /** The linear model is tested this many rounding errors away, where noise cannot decide it. */
  private static final double PROBE = 64;

  /** Kantorovich's condition asks for a contraction of 1/4, which a double root just meets. */
  private static final double CONTRACTION = 1.0 / 8;

  private static final Backtracking WHOLE_OR_HALF = Backtracking.halving(0.5);

  final Residuals at;
  final ActiveFace face;

  /** Newton's correction at the last point, and the change that rounding errors could make. */
  double[] step = {};

  double[] uncertainty = {};

  /** Whether the Jacobian is regular and describes the rows as far as rounding errors reach. */
  boolean isRegular;

  /** Whether the last step failed to halve the residual. */
  boolean isStalled;

  private final Problem box;
  private final Residuals trial;
  private final Residuals best;
  private double leastError;
  private final int n;
  private final Work spent;

  private final double evaluationWork;
  private final boolean isAffine;

  Refinement(Residuals at, Work spent) {
    this.at = at;
    this.spent = spent;
    box = at.box;
    n = box.size();
    trial = at.sibling();
    best = at.sibling();
    face = new ActiveFace(box, spent);
    evaluationWork = 3 * Work.SPARSE * box.structure().mapTape().cost();
    isAffine = SolutionRule.isAffine(box.structure());
  }

  /**
   * Refines {@link #at}, where the rows are defined. False if no factors could be had.
   *
   * @param reach how far a variable may at first be moved to a bound that its row pushes it towards
   */
  boolean run(double reach) {
    leastError = Double.POSITIVE_INFINITY;
    boolean hasFactors = iterate(reach);
    if (leastError < 1e-6 && !(hasFactors && at.backwardError() <= 10 * leastError)) {
      // Steps across a kink or along a continuum have made the point worse than it once was.
      at.set(best);
      face.differentiate(at);
      chooseFace(0, false);
      hasFactors = linearize(false, LAMBDA);
      step = face.correction(at.f);
    }
    return hasFactors;
  }

  private boolean iterate(double reach) {
    boolean fresh = false;
    double lambda = LAMBDA;
    int setbacks = 0;
    double milestone = Double.POSITIVE_INFINITY;
    int lastGain = 0;
    double[] last = new double[n];
    double target = Double.POSITIVE_INFINITY;
    for (int k = 0, idle = 0; ; k++) {
      boolean isStale = !fresh;
      if (isStale) {
        face.differentiate(at);
      }
      boolean isNewFace = chooseFace(k == 0 ? reach : 0, k > 0);
      if (isNewFace && !evaluate(at)) {
        return false;
      }
      if ((isStale || isNewFace) && !linearize(isNewFace && k > 0, lambda)) {
        return false;
      }
      step = face.correction(at.f);
      if (Math.max(at.backwardError(), ROUNDING) <= leastError) {
        leastError = Math.max(at.backwardError(), ROUNDING);
        best.set(at);
      }
      if (at.backwardError() < milestone / 2) {
        milestone = at.backwardError();
        lastGain = k;
      }
      if (k - lastGain > (at.backwardError() > 0.05 ? VANISHING_STEPS : FADING_STEPS)) {
        return true;
      }
      if (leastError < 1e-6 && at.backwardError() > 1e-2 && ++setbacks > PATIENCE) {
        return true;
      }
      if (k < MOST_STEPS && zeroInsignificant()) {
        fresh = false;
        continue;
      }
      if (k >= MOST_STEPS || idle > PATIENCE || isFinished() || spent.isOutOfTime()) {
        return true;
      }
      double before = face.norm(at.f);
      boolean moved = extrapolate(before, last) || advance(before);
      last = step;
      if (!moved && isRegular && face.length(step) > SHORT_STEP) {
        // Beside a continuum the Jacobian is regular, but Newton's step runs along the continuum.
        isRegular = false;
        if (!face.factorRegularized(Math.max(LAMBDA, Math.min(before, 1e-3)))) {
          return false;
        }
        step = face.correction(at.f);
        moved = advance(before);
        fresh = false;
      } else {
        boolean isFast = face.norm(at.f) <= 0.01 * before || at.backwardError() <= ROUNDING;
        boolean isShort = face.length(step) <= (isAffine ? 1e-3 : SHORT_STEP);
        fresh = !moved || (isShort && (isAffine || (isFast && (isRegular || face.stillFits(at)))));
      }
      double gain = face.norm(at.f) / before;
      isStalled = !(gain < 0.5);
      target = Math.min(target, 1) * gain;
      idle = target < 0.5 ? 0 : idle + 1;
      target = target < 0.5 ? 1 : target;
      if (!isRegular && !(gain < 0.5) && lambda == LAMBDA && at.backwardError() > ROUNDING) {
        lambda = LEAST_LAMBDA;
        fresh = false;
      } else if (!moved) {
        return true;
      }
    }
  }

  /** Whether all rows are at rounding level, and another step would change no digit that counts. */
  private boolean isFinished() {
    if (at.backwardError() > ROUNDING) {
      return false;
    }
    for (int j = 0; j < n && isRegular; j++) {
      if (Math.abs(step[j]) > Math.max(uncertainty[j] / 8, 2 * Math.ulp(at.x[j]))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Holds the variables whose rows push them against a bound. A row that is zero within rounding
   * holds nothing, since it may be the end of a continuum. Tells whether anything changed.
   */
  private boolean chooseFace(double reach, boolean hasSizes) {
    boolean changed = false;
    for (int i = 0; i < n; i++) {
      double bound = at.f[i] > 0 ? box.pairLower()[i] : box.pairUpper()[i];
      double push = Math.abs(at.f[i]);
      boolean hold =
          at.isAt(i, bound)
              ? push > ROUNDING * at.size[i] || box.pairLower()[i] == box.pairUpper()[i]
              : bound >= box.lower()[i]
                  && bound <= box.upper()[i]
                  && Math.abs(at.x[i] - bound)
                      < (hasSizes ? NEAR_BOUND * face.variableSize(i) : reach)
                  && push > CLEAR_SIGN * at.size[i]
                  && push >= Math.abs(face.diagonal(i) * (at.x[i] - bound));
      double x = hold ? Math.max(box.lower()[i], Math.min(box.upper()[i], bound)) : at.x[i];
      changed |= hold != face.held[i] || at.x[i] != x;
      face.held[i] = hold;
      at.x[i] = x;
    }
    return changed;
  }

  /** Factors the face, and finds out whether it is regular. */
  boolean linearize(boolean differentiate, double lambda) {
    if (differentiate) {
      face.differentiate(at);
    }
    face.measure(at);
    isRegular = face.factor() && estimateUncertainty(true);
    return isRegular || (face.factorRegularized(lambda) && estimateUncertainty(false));
  }

  /**
   * Solves for rounding errors of random sign (Kenney and Laub's statistical estimate, 1994), and
   * can test that the rows follow their linear model that far, on either side.
   */
  private boolean estimateUncertainty(boolean testsModel) {
    SplittableRandom random = new SplittableRandom(n);
    uncertainty = new double[n];
    double[] noise = new double[n];
    for (int sample = 0; sample < 2; sample++) {
      for (int i = 0; i < n; i++) {
        double weight = random.nextDouble(0.5, 1) * (random.nextBoolean() ? 1 : -1);
        noise[i] = PROBE * ROUNDING * at.size[i] * weight;
      }
      double[] move = face.correction(noise);
      Arrays.setAll(uncertainty, j -> Math.max(uncertainty[j], Math.abs(move[j]) / PROBE));
      if (testsModel && !followsLinearModel(move)) {
        return false;
      }
    }
    return true;
  }

  /** Deuflhard's test: the simplified Newton correction after a move undoes that move. */
  boolean followsLinearModel(double[] move) {
    double length = face.length(move);
    if (length == 0) {
      return true;
    }
    int sides = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int j = 0; j < n; j++) {
        trial.x[j] = at.x[j] + sign * move[j];
      }
      if (evaluate(trial)) {
        double[] change = new double[n];
        Arrays.setAll(change, i -> trial.f[i] - at.f[i]);
        double[] back = face.correction(change);
        Arrays.setAll(back, j -> back[j] + (trial.x[j] - at.x[j]));
        if (!(face.length(back) <= CONTRACTION * length)) {
          return false;
        }
        sides++;
      }
      if (isAffine) {
        break;
      }
    }
    return sides > 0;
  }

  /**
   * Tries zero for the variables that have no correct digit. A row whose terms all tend to zero, as
   * in x² = 0, has a large backward error until they are exactly that.
   */
  private boolean zeroInsignificant() {
    double before = at.backwardError();
    boolean any = false;
    for (int j = 0; j < n; j++) {
      boolean insignificant =
          at.x[j] != 0
              && Math.abs(at.x[j]) <= Math.max(32 * Math.abs(step[j]), uncertainty[j])
              && Math.abs(step[j]) <= Math.max(4 * Math.abs(at.x[j]), uncertainty[j])
              && box.lower()[j] <= 0
              && box.upper()[j] >= 0;
      trial.x[j] =
          insignificant || (at.x[j] == 0 && Math.abs(step[j]) <= uncertainty[j])
              ? 0
              : stepWithinBounds(j, 1);
      any |= insignificant;
    }
    double allowed = Math.max(ROUNDING, Math.min(1e-6, 1e-3 * before));
    if (any && evaluate(trial) && trial.backwardError() <= allowed) {
      at.set(trial);
      return true;
    }
    return false;
  }

  /**
   * Towards a root of multiplicity m, each step is 1 - 1/m of the last, and m times the step goes
   * all the way (Schröder, 1870).
   */
  private boolean extrapolate(double norm, double[] last) {
    double multiplicity = 1 / (1 - face.length(step) / face.length(last));
    double whole = Math.rint(multiplicity);
    if (whole >= 2
        && whole <= MOST_MULTIPLICITY
        && Math.abs(multiplicity - whole) < 0.01
        && tryStep(whole, false)
        && face.norm(trial.f) < 1e-3 * norm) {
      at.set(trial);
      return true;
    }
    return false;
  }

  /** Takes the step, or half of it, if that lowers the residual. */
  private boolean advance(double norm) {
    double before = at.backwardError();
    if (WHOLE_OR_HALF.from(1, share -> improves(share, norm, before)) == 0) {
      return false;
    }
    at.set(trial);
    return true;
  }

  private boolean improves(double share, double norm, double backwardError) {
    boolean defined = tryStep(share, false);
    if (backwardError < 1e-6 && !(defined && trial.backwardError() < backwardError)) {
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

  /** A short step that a bound cuts off leads to another face, whatever it does to this one. */
  private boolean reachesNewBound() {
    boolean isShort = face.length(step) < 1e-3;
    for (int j = 0; j < n && isShort; j++) {
      boolean onBound = trial.x[j] == box.pairLower()[j] || trial.x[j] == box.pairUpper()[j];
      if (onBound && trial.x[j] != at.x[j]) {
        return true;
      }
    }
    return false;
  }

  /** A variable that the step cancels, to the accuracy of that step, becomes exactly zero. */
  private double stepWithinBounds(int j, double share) {
    double x = at.x[j] + share * step[j];
    double clean = Math.abs(x) <= 1e-9 * Math.abs(step[j]) ? 0 : x;
    return Math.max(box.lower()[j], Math.min(box.upper()[j], clean));
  }

  boolean evaluate(Residuals point) {
    charge();
    return point.evaluate();
  }

  /** Adds the work of one evaluation. */
  void charge() {
    spent.add(evaluationWork);
  }
}
