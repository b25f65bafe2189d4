package dev.gapzero.verify;

import dev.gapzero.expr.AbsorbedTerms;
import dev.gapzero.linalg.Vectors;
import java.util.Arrays;

/**
 * Newton's method on the part of the residual that rounding has absorbed. At a singular point, such
 * a part may be all that keeps the rows from holding: exp(-x) + y = 1 and y = 1 seem to hold at x =
 * 60. It is harmless if the variables can make up for it within their own rounding, or by steps
 * that converge, as they do to a multiple root.
 */
final class AbsorptionTest {
  static final int NONE = -1;

  /** The share of the absorbed part that a step may leave, by the linear model. */
  private static final double UNEXPLAINED = 1e-2;

  /** After so many steps, those towards a root of multiplicity up to 12 are below this share. */
  private static final int STEPS = 8;

  private static final double CONVERGED = 0.6;

  private AbsorptionTest() {}

  /**
   * A row that holds only by absorption, or {@link #NONE}. The refinement has regularised factors
   * at its point, before and after.
   */
  static int failingRow(Refinement newton) {
    int row = newton.face.rowWithoutSlopes(newton.at);
    row = row == NONE ? failingRow(newton, true) : row;
    return row == NONE ? failingRow(newton, false) : row;
  }

  private static int failingRow(Refinement newton, boolean countsConstants) {
    ActiveFace face = newton.face;
    Residuals point = newton.at.sibling();
    point.set(newton.at);
    double[] absorbed = absorbed(point, face, countsConstants);
    double[] firstStep = {};
    int row = NONE;
    int steps = 0;
    while (Vectors.largest(absorbed) > 0) {
      int unexplained = face.unexplainedRow(absorbed, UNEXPLAINED);
      if (unexplained != NONE) {
        return unexplained;
      }
      double[] step = face.correction(absorbed);
      firstStep = steps == 0 ? step : firstStep;
      double[] before = point.x.clone();
      boolean defined = point.moveTo(Vectors.along(point.x, 1 / AbsorbedTerms.MAGNIFICATION, step));
      double[] next =
          defined ? absorbed(point, face, countsConstants) : new double[absorbed.length];
      row = fallingRow(absorbed, next);
      if (row == NONE || !defined) {
        break;
      }
      if (steps == STEPS) {
        return keepsPace(firstStep, step, before, point.x) ? row : restore(newton);
      }
      steps++;
      absorbed = next;
      face.differentiate(point);
      face.measure(point);
      if (!face.factorRegularized(Refinement.LAMBDA)) {
        return row;
      }
    }
    return steps == 0 ? NONE : restore(newton);
  }

  private static int restore(Refinement newton) {
    newton.face.differentiate(newton.at);
    newton.face.measure(newton.at);
    return newton.face.factorRegularized(Refinement.LAMBDA) ? NONE : 0;
  }

  private static double[] absorbed(Residuals point, ActiveFace face, boolean countsConstants) {
    double[] parts = point.absorbedTerms(countsConstants);
    Arrays.setAll(parts, i -> face.countsRow(i) ? parts[i] : 0);
    return parts;
  }

  /** A row whose absorbed part the step has clearly lowered, so that it depends on the step. */
  private static int fallingRow(double[] before, double[] after) {
    for (int i = 0; i < before.length; i++) {
      if (Math.abs(after[i]) < 0.75 * Math.abs(before[i]) && after[i] != 0) {
        return i;
      }
    }
    return NONE;
  }

  /** Whether some variable that still moves has steps about as long as its first. */
  private static boolean keepsPace(double[] first, double[] last, double[] from, double[] to) {
    for (int j = 0; j < first.length; j++) {
      boolean moves = Math.abs(to[j] - from[j]) > 1e3 * Math.ulp(from[j]);
      if (moves && first[j] != 0 && last[j] / first[j] > CONVERGED) {
        return true;
      }
    }
    return false;
  }
}
