package dev.gapzero.verify;

import static dev.gapzero.verify.PseudoInverse.CUTOFF;
import static dev.gapzero.verify.Residuals.NONE;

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
  /** The share of the absorbed part that a step may leave, by the linear model. */
  private static final double UNEXPLAINED = 1e-2;

  /** After so many steps, those towards a root of multiplicity up to 12 are below this share. */
  private static final int STEPS = 8;

  private static final double CONVERGED = 0.6;

  /** An absorbed part depends on a step that leaves less than this share of it. */
  private static final double FALLEN = 0.75;

  /** A variable has moved if it has changed by more than so many units in its last place. */
  private static final double MOVED = 1e3;

  private AbsorptionTest() {}

  /**
   * A row that holds only by absorption, or {@link Residuals#NONE}. The face must have regularised
   * factors at the point, and has them again if there is no such row.
   */
  static int failingRow(Residuals at, ActiveFace face) {
    int row = face.rowWithoutSlopes(at);
    row = row == NONE ? failingRow(at, face, true) : row;
    return row == NONE ? failingRow(at, face, false) : row;
  }

  private static int failingRow(Residuals at, ActiveFace face, boolean countsConstants) {
    Residuals point = at.copy();
    double[] absorbed = absorbed(point, face, countsConstants);
    double[] firstStep = {};
    int steps = 0;
    while (Vectors.largest(absorbed) > 0) {
      int unexplained = face.unexplainedRow(absorbed, UNEXPLAINED);
      if (unexplained != NONE) {
        return unexplained;
      }
      double[] step = face.correction(absorbed);
      firstStep = steps == 0 ? step : firstStep;
      double[] before = point.x.clone();
      if (!point.moveTo(Vectors.along(point.x, 1 / AbsorbedTerms.MAGNIFICATION, step))) {
        break;
      }
      double[] next = absorbed(point, face, countsConstants);
      int row = fallingRow(absorbed, next);
      if (row == NONE || (steps == STEPS && !isStillLong(firstStep, step, before, point.x))) {
        break;
      }
      if (steps++ == STEPS || !face.factorRegularizedAt(point, CUTOFF)) {
        return row;
      }
      absorbed = next;
    }
    // Without factors the later tests would show nothing, so the point is refused by its first row.
    return steps == 0 || face.factorRegularizedAt(at, CUTOFF) ? NONE : 0;
  }

  private static double[] absorbed(Residuals point, ActiveFace face, boolean countsConstants) {
    double[] parts = point.absorbedTerms(countsConstants);
    Arrays.setAll(parts, i -> face.countsRow(i) ? parts[i] : 0);
    return parts;
  }

  /** A row whose absorbed part the step has clearly lowered, but not removed. */
  private static int fallingRow(double[] before, double[] after) {
    for (int i = 0; i < before.length; i++) {
      if (Math.abs(after[i]) < FALLEN * Math.abs(before[i]) && after[i] != 0) {
        return i;
      }
    }
    return NONE;
  }

  /** Whether some variable that still moves has steps about as long as its first. */
  private static boolean isStillLong(double[] first, double[] last, double[] from, double[] to) {
    for (int j = 0; j < first.length; j++) {
      boolean moves = Math.abs(to[j] - from[j]) > MOVED * Math.ulp(from[j]);
      if (moves && first[j] != 0 && last[j] / first[j] > CONVERGED) {
        return true;
      }
    }
    return false;
  }
}
