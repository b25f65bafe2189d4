package dev.gapzero.method.enumeration.affine;

import dev.gapzero.expr.interval.Rounding;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * A copy of an {@link ExactDictionary} in doubles, whose pivots are a hundred times quicker. It
 * guides the search. The one thing that it decides is that a face is empty, and only by a Farkas
 * combination of the exact rows that holds with all rounding errors counted.
 */
final class RoundedDictionary {
  /** What became of fixing a variable. */
  enum Feasibility {
    SEEMS_FEASIBLE,
    PROVED_EMPTY,
    /** The face seems to be missed, or met, by no more than rounding. */
    NEAR_TIE,
    UNKNOWN
  }

  /** Rows and columns are scaled so that their entries are about 1. */
  static final double ZERO = 1e-9;

  private static final int SCALING_PASSES = 4;

  /** Beyond so many binary orders of magnitude, products might underflow. */
  private static final int WIDEST_RANGE = 300;

  /** The dictionary as it was rounded, in whose rows the combinations are checked. */
  private final RoundedDictionary origin;

  private final PivotBudget budget;
  private final int rows;
  private final int width;
  private final double[] entries;
  private final int[] basic;
  private final int[] nonbasic;

  /** For each variable its row, or minus its column. */
  private final int[] place;

  private final boolean[] fixed;
  private boolean inRange = true;

  RoundedDictionary(ExactDictionary exact, PivotBudget budget) {
    this.budget = budget;
    origin = this;
    BigInteger[][] kept = new BigInteger[exact.basic.length][];
    int[] variables = new int[kept.length];
    int count = 0;
    for (int r = 0; r < kept.length; r++) {
      kept[count] = exact.entries[r];
      variables[count] = exact.basic[r];
      count += exact.free[exact.basic[r]] ? 0 : 1;
    }
    rows = count;
    basic = Arrays.copyOf(variables, rows);
    nonbasic = exact.nonbasic.clone();
    width = nonbasic.length;
    entries = new double[rows * width];
    place = new int[exact.free.length];
    fixed = new boolean[place.length];
    Arrays.fill(fixed, true);
    for (int k = 1 - width; k < rows; k++) {
      int variable = k < 0 ? nonbasic[-k] : basic[k];
      place[variable] = k;
      fixed[variable] = false;
    }
    round(kept);
  }

  RoundedDictionary(RoundedDictionary other) {
    origin = other.origin;
    budget = other.budget;
    rows = other.rows;
    width = other.width;
    entries = other.entries.clone();
    basic = other.basic.clone();
    nonbasic = other.nonbasic.clone();
    place = other.place.clone();
    fixed = other.fixed.clone();
  }

  /** Scales by powers of two, which changes the variables' units and nothing else. */
  private void round(BigInteger[][] exact) {
    int[][] shifts = {new int[rows], new int[width]};
    for (int pass = 0; pass < 2 * SCALING_PASSES; pass++) {
      int[] own = shifts[pass % 2];
      for (int k = 0; k < own.length; k++) {
        int sum = 0;
        int count = 0;
        for (int other = 0; other < shifts[1 - pass % 2].length; other++) {
          BigInteger entry = pass % 2 == 0 ? exact[k][other] : exact[other][k];
          sum += entry.signum() == 0 ? 0 : entry.bitLength() + shifts[1 - pass % 2][other];
          count += Math.abs(entry.signum());
        }
        own[k] = -sum / Math.max(1, count);
      }
    }
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < width; c++) {
        BigInteger entry = exact[r][c];
        int shift = shifts[0][r] + shifts[1][c];
        int excess = Math.max(0, entry.bitLength() - 64);
        inRange &= entry.signum() == 0 || Math.abs(entry.bitLength() + shift) < WIDEST_RANGE;
        entries[r * width + c] = Math.scalb(entry.shiftRight(excess).doubleValue(), excess + shift);
      }
    }
  }

  /** A variable's value at the present vertex, in its scaled unit. */
  double value(int variable) {
    return fixed[variable] || place[variable] < 0 ? 0 : entries[place[variable] * width];
  }

  boolean isFixed(int variable) {
    return fixed[variable];
  }

  /** Lowers a variable to zero by the primal simplex method, and keeps it there. */
  Feasibility fixAtZero(int variable) {
    boolean done = fixed[variable];
    fixed[variable] = true;
    for (int step = 0; !done && place[variable] >= 0; step++) {
      int r = place[variable];
      int entering = steepestColumn(r, -1);
      if (entering < 0 && entries[r * width] > ZERO) {
        return provesEmpty(r) ? Feasibility.PROVED_EMPTY : Feasibility.UNKNOWN;
      }
      if (entering < 0) {
        int other = steepestColumn(r, 1);
        if (other > 0) {
          pivot(r, other);
        }
        return Feasibility.NEAR_TIE;
      }
      if (step > 4 * (rows + width)) {
        return Feasibility.UNKNOWN;
      }
      pivot(blockingRow(entering, r), entering);
    }
    return Feasibility.SEEMS_FEASIBLE;
  }

  /** Whether a basic variable is about zero. If none is, every variable can be positive. */
  boolean isDegenerate() {
    for (int r = 0; r < rows; r++) {
      if (entries[r * width] <= ZERO && !fixed[basic[r]]) {
        return true;
      }
    }
    return false;
  }

  /** Whether a variable seems to be above zero somewhere. It may go to another vertex. */
  boolean seemsPositive(int variable) {
    for (int step = 0; step < rows + width && !fixed[variable]; step++) {
      if (value(variable) > ZERO) {
        return true;
      }
      int entering = place[variable] < 0 ? -place[variable] : steepestColumn(place[variable], 1);
      int leaving = entering < 0 ? -1 : blockingRow(entering, -1);
      if (leaving < 0 || entries[leaving * width] > ZERO) {
        return entering > 0;
      }
      pivot(leaving, entering);
    }
    return false;
  }

  private int steepestColumn(int r, int sign) {
    int best = -1;
    double steepest = ZERO;
    for (int c = 1; c < width; c++) {
      double slope = sign * entries[r * width + c];
      if (slope > steepest && !fixed[nonbasic[c]]) {
        best = c;
        steepest = slope;
      }
    }
    return best;
  }

  /** Among rows that nearly tie, the preferred one wins, and else the one with the larger pivot. */
  private int blockingRow(int c, int preferred) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < rows; r++) {
      double rate = -entries[r * width + c];
      double room = Math.max(0, entries[r * width]) + (r == preferred ? -ZERO : ZERO) / 1000;
      if (rate > ZERO && (best < 0 || room < least * rate)) {
        best = r;
        least = room / rate;
      }
    }
    return best;
  }

  private void pivot(int r, int c) {
    int from = r * width;
    double inverse = -1 / entries[from + c];
    entries[from + c] = -1;
    for (int k = from; k < from + width; k++) {
      entries[k] *= inverse;
    }
    for (int at = 0; at < entries.length; at += width) {
      double factor = entries[at + c];
      if (at != from && factor != 0) {
        entries[at + c] = 0;
        for (int k = 0; k < width; k++) {
          entries[at + k] += factor * entries[from + k];
        }
      }
    }
    int entering = nonbasic[c];
    nonbasic[c] = basic[r];
    basic[r] = entering;
    place[entering] = r;
    place[nonbasic[c]] = -c;
    budget.spend(entries.length / 4 + 20);
  }

  /**
   * Row r says that a sum of terms that are not negative is zero, and one of them is a positive
   * constant. It is formed again from the original rows. Rounding would leave the other basic
   * variables with tiny coefficients of unknown sign, so a little of their own rows is added.
   */
  private boolean provesEmpty(int r) {
    boolean[] unbounded = unboundedRows();
    double[] coefficients = new double[place.length];
    double[] row = Arrays.copyOfRange(entries, r * width, (r + 1) * width);
    for (int i = 0; i < rows; i++) {
      double perturbation = i == r || unbounded[i] || fixed[basic[i]] ? 0 : ZERO;
      coefficients[basic[i]] = i == r ? -1 : perturbation;
      for (int c = 1; c < width && perturbation != 0; c++) {
        row[c] -= perturbation * entries[i * width + c];
      }
    }
    for (int c = 1; c < width; c++) {
      coefficients[nonbasic[c]] = row[c];
    }
    double[] sums = new double[width];
    double[] sizes = new double[width];
    for (int i = 0; i < rows; i++) {
      double weight = coefficients[origin.basic[i]];
      if (Math.abs(weight) > 1e-100 && (weight > 0 || fixed[origin.basic[i]])) {
        for (int c = 0; c < width; c++) {
          double term = weight * origin.entries[i * width + c];
          sums[c] -= term;
          sizes[c] += Math.abs(term);
        }
      }
    }
    budget.spend(entries.length / 2 + 20);
    double error = (rows + 8) * Rounding.EPSILON;
    boolean holds = origin.inRange && sums[0] > error * sizes[0];
    for (int c = 1; holds && c < width; c++) {
      holds = fixed[origin.nonbasic[c]] || (sums[c] >= error * sizes[c] && sizes[c] < 1e300);
    }
    return holds;
  }

  /** The rows that grow along an edge without end. No valid combination can use them. */
  private boolean[] unboundedRows() {
    boolean[] unbounded = new boolean[rows];
    for (int c = 1; c < width; c++) {
      boolean endless = !fixed[nonbasic[c]];
      for (int r = 0; endless && r < rows; r++) {
        endless = entries[r * width + c] >= -ZERO;
      }
      for (int r = 0; endless && r < rows; r++) {
        unbounded[r] |= entries[r * width + c] > ZERO;
      }
    }
    return unbounded;
  }
}
