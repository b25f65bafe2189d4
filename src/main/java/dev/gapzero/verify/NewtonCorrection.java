package dev.gapzero.verify;

import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Newton's correction at a point of a face, and what it shows of that point's error. Where the
 * Jacobian is singular it is a least-squares correction.
 */
final class NewtonCorrection {
  /** The linear model is tested this many rounding errors away, where noise cannot decide it. */
  private static final double PROBE = 64;

  private static final int NOISE_SAMPLES = 2;

  /** Kantorovich's condition asks for a contraction of 1/4, which a double root just meets. */
  private static final double CONTRACTION = 1.0 / 8;

  /** A correction of up to this many times the {@link #uncertainty} may be rounding error. */
  private static final double NOISE = 4;

  /** A value may be a rounded zero if it is below this share of the size that its rows give it. */
  private static final double ROUNDED_ZERO = 1e3 * ROUNDING;

  double[] step = {};

  /** The change in each variable that rounding errors in the rows could make. */
  double[] uncertainty = {};

  /** Whether the Jacobian is regular and describes the rows as far as rounding errors reach. */
  boolean isRegular;

  private final Residuals at;
  private final Residuals trial;
  private final ActiveFace face;
  private final Problem box;
  private final int n;

  NewtonCorrection(Residuals at, ActiveFace face) {
    this.at = at;
    this.face = face;
    trial = at.sibling();
    box = at.box;
    n = box.size();
  }

  /**
   * Factors the face, which has been differentiated, and finds out whether it is regular.
   *
   * @param cutoff the singular values to ignore if it is not
   * @return false if no factors could be had
   */
  boolean factor(double cutoff) {
    face.measure(at);
    isRegular = face.factor() && estimateUncertainty(true);
    return isRegular || (face.factorRegularized(cutoff) && estimateUncertainty(false));
  }

  /** Finds the correction at the present point, by the last factors. */
  void update() {
    step = face.correction(at.f);
  }

  /** The largest entry of the correction, as a share of its variable's size. */
  double length() {
    return face.length(step);
  }

  /**
   * Solves for rounding errors of random sign (Kenney and Laub's statistical estimate, 1994), and
   * can test that the rows follow their linear model that far, on either side.
   */
  private boolean estimateUncertainty(boolean testsModel) {
    SplittableRandom random = new SplittableRandom(n);
    uncertainty = new double[n];
    double[] noise = new double[n];
    for (int sample = 0; sample < NOISE_SAMPLES; sample++) {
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
  private boolean followsLinearModel(double[] move) {
    double length = face.length(move);
    if (length == 0) {
      return true;
    }
    int sides = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      face.chargeEvaluation();
      if (trial.moveTo(Vectors.along(at.x, sign, move))) {
        double[] back = face.correction(Vectors.difference(trial.f, at.f));
        Arrays.setAll(back, j -> back[j] + (trial.x[j] - at.x[j]));
        if (!(face.length(back) <= CONTRACTION * length)) {
          return false;
        }
        sides++;
      }
      if (face.isAffine) {
        break;
      }
    }
    return sides > 0;
  }

  /** Whether the correction would change no digit that rounding leaves reliable. */
  boolean isNegligible() {
    return IntStream.range(0, n)
        .noneMatch(j -> Math.abs(step[j]) > Math.max(uncertainty[j] / 8, 2 * Math.ulp(at.x[j])));
  }

  /**
   * Whether each entry is within a share of its variable, or as small as rounding lets it be. The
   * correction counts only as far as the rows follow their linear model.
   */
  boolean isWithin(double tolerance) {
    boolean isNoise = true;
    for (int j = 0; j < n; j++) {
      if (Math.abs(step[j]) > NOISE * uncertainty[j] && box.lower()[j] < box.upper()[j]) {
        isNoise = false;
        if (!(Math.abs(step[j]) <= tolerance * ownSize(j))) {
          return false;
        }
      }
    }
    return isNoise || isFromRoundingOnly() || followsLinearModel(step);
  }

  /**
   * Whether every row is at rounding level, and the probes have tested the linear model further out
   * than the correction goes. In a large system some entries of the random {@link #uncertainty} are
   * near zero by chance, so a correction that is all noise may still exceed it there.
   */
  private boolean isFromRoundingOnly() {
    return at.backwardError() <= ROUNDING && length() <= NOISE * face.length(uncertainty);
  }

  /** The estimated largest relative error among the first so many variables. */
  double relativeError(int unknowns) {
    double largest = 0;
    for (int j = 0; j < unknowns; j++) {
      if (face.counts(j) && box.lower()[j] < box.upper()[j]) {
        largest = Math.max(largest, (Math.abs(step[j]) + uncertainty[j] / 2) / ownSize(j));
      }
    }
    return largest;
  }

  /** A variable that is zero, within rounding, takes its size from its rows. */
  private double ownSize(int j) {
    double x = Math.abs(at.x[j]);
    double fromRows = face.variableSize(j);
    return x == 0 || (x <= uncertainty[j] && x <= ROUNDED_ZERO * fromRows) ? fromRows : x;
  }
}
