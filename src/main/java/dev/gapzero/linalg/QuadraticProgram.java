package dev.gapzero.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Minimises ½xᵀGx + cᵀx over a polyhedron, for a positive definite G, by the dual active-set method
 * of Goldfarb and Idnani (1983). Redundant rows and degenerate vertices are allowed.
 *
 * <p>Each solve starts from the active set and the factors of the last, and allocates nothing. One
 * thread uses it at a time.
 */
public final class QuadraticProgram {
  /** A violation below this share of the sizes involved is rounding. */
  private static final double ROUNDING = 0x1p-48;

  /** A violation below this share is not taken as proof that the set is empty. */
  private static final double DOUBTFUL = 1e-10;

  /** The squared sine below which a normal counts as a combination of the active ones. */
  private static final double DEPENDENT = 1e-22;

  /** A dual that changes by less than this share of the fastest is taken not to change. */
  private static final double LEAST_RATE = 1e-12;

  /** The factors are made anew after so many changes, before rounding can build up in them. */
  private static final int MOST_CHANGES = 500;

  private final Polyhedron set;
  private final int n;
  private final int m;
  private final ActiveBasis basis;
  private final double[] scales;

  /** Constraint k is row k, and m + i the bounds on unknown i. */
  private final int[] active;

  /** For each constraint: 1 if its upper side is active, -1 if its lower, else 0. */
  private final int[] sides;

  private final boolean[] ignored;
  private final double[] duals;
  private final double[] transformed;
  private final double[] work;
  private double size;
  private int changes;

  /** For G = I, which makes it a projection. */
  public QuadraticProgram(Polyhedron set) {
    this(set, new ActiveBasis(set.size(), identity(set.size())));
  }

  /** For a G given by rows. It must pass {@link #isPositiveDefinite}. */
  public QuadraticProgram(Polyhedron set, double[] hessian) {
    this(set, new ActiveBasis(set.size(), cholesky(set.size(), hessian)));
  }

  private QuadraticProgram(Polyhedron set, ActiveBasis basis) {
    this.set = set;
    this.basis = basis;
    n = set.size();
    m = set.rows();
    scales = new double[m];
    active = new int[n];
    sides = new int[m + n];
    ignored = new boolean[m + n];
    duals = new double[n];
    transformed = new double[n];
    work = new double[n];
    forget();
  }

  /** Whether a symmetric matrix, given by rows, is positive definite. */
  public static boolean isPositiveDefinite(int n, double[] matrix) {
    return new CholeskyDecompositionInner_DDRM(true)
        .decompose(DMatrixRMaj.wrap(n, n, matrix.clone()));
  }

  /** Makes the next solve start cold, and take in normals that were overwritten. */
  public void forget() {
    basis.clear();
    Arrays.fill(sides, 0);
    changes = 0;
    for (int row = 0; row < m; row++) {
      scales[row] = set.scale(row);
    }
  }

  /** Writes the minimiser to x. It lies within the bounds exactly. */
  public Optimum minimize(double[] c, double[] x) {
    if (set.hasCrossedBounds()) {
      return Optimum.INFEASIBLE;
    }
    if (changes > MOST_CHANGES) {
      forget();
    }
    Optimum outcome = search(c, x);
    if (outcome != Optimum.FOUND) {
      forget();
    }
    return outcome;
  }

  /** A row's λ in Gx + c + Σλa = 0, which holds for unknowns strictly between their bounds. */
  public double multiplier(int row) {
    for (int k = 0; sides[row] != 0 && k < basis.count(); k++) {
      if (active[k] == row) {
        return set.isEquality()[row] ? sides[row] * duals[k] : Math.max(0, duals[k]);
      }
    }
    return 0;
  }

  private Optimum search(double[] c, double[] x) {
    Arrays.fill(ignored, false);
    resume(c, x);
    for (int steps = 0; steps < 50 + 10 * (m + n) && Double.isFinite(size); steps++) {
      int violated = mostViolated(x);
      if (violated < 0) {
        return clampToBounds(x);
      }
      if (!enforce(violated, x)) {
        return Optimum.INFEASIBLE;
      }
    }
    return Optimum.FAILED;
  }

  /** Minimises on the last active set, less the constraints whose multipliers are now negative. */
  private void resume(double[] c, double[] x) {
    for (int k = basis.count() - 1; k >= 0; k--) {
      if (Double.isInfinite(limit(active[k], sides[active[k]]))) {
        drop(k);
      }
    }
    for (int worst = solveOnActiveSet(c); worst >= 0; worst = solveOnActiveSet(c)) {
      drop(worst);
    }
    Arrays.fill(x, 0);
    basis.addColumns(0, 1, work, x);
    size = Vectors.largest(x);
  }

  /** Leaves J⁻¹x in {@code work}, and returns the position of the most negative dual, if any. */
  private int solveOnActiveSet(double[] c) {
    int count = basis.count();
    basis.transform(c, 0, -1, transformed);
    for (int k = 0; k < n; k++) {
      work[k] = k < count ? sides[active[k]] * limit(active[k], sides[active[k]]) : transformed[k];
    }
    basis.solveTransposed(work);
    for (int k = 0; k < count; k++) {
      duals[k] = transformed[k] - work[k];
    }
    basis.solve(duals);
    int worst = -1;
    for (int k = 0; k < count; k++) {
      if (duals[k] < (worst < 0 ? 0 : duals[worst]) && !isEquality(active[k])) {
        worst = k;
      }
    }
    return worst;
  }

  private int mostViolated(double[] x) {
    size = Math.max(size, Vectors.largest(x));
    int worst = -1;
    double largest = ROUNDING * size;
    for (int k = 0; k < m + n; k++) {
      if (sides[k] == 0 && !ignored[k]) {
        double distance = Math.abs(miss(k, x)) / (k < m ? scales[k] : 1);
        if (distance > largest) {
          largest = distance;
          worst = k;
        }
      }
    }
    return worst;
  }

  /** Moves x onto a violated constraint, dropping others on the way; false if that cannot be. */
  private boolean enforce(int constraint, double[] x) {
    double miss = miss(constraint, x);
    int side = miss > 0 ? 1 : -1;
    double violation = Math.abs(miss);
    double dual = 0;
    while (true) {
      int count = basis.count();
      double free = transformNormal(constraint, side);
      if (free == 0 && dual == 0 && isDoubtful(constraint, violation)) {
        ignored[constraint] = true;
        return true;
      }
      int blocking = firstDualToVanish();
      double partial =
          blocking < 0 ? Double.POSITIVE_INFINITY : Math.max(0, duals[blocking]) / work[blocking];
      boolean reaches = free > 0 && violation / free <= partial;
      if (!reaches && blocking < 0) {
        return false;
      }
      double step = reaches ? violation / free : partial;
      for (int k = 0; k < count; k++) {
        duals[k] -= step * work[k];
      }
      dual += step;
      if (free > 0) {
        basis.addColumns(count, -step, transformed, x);
        violation -= step * free;
      }
      if (reaches) {
        basis.add(transformed);
        active[count] = constraint;
        sides[constraint] = side;
        duals[count] = dual;
        return true;
      }
      drop(blocking);
    }
  }

  /**
   * Splits a normal into the active normals' weights, left in {@code work}, and a part outside
   * their span, whose squared length is returned.
   */
  private double transformNormal(int constraint, int side) {
    if (constraint < m) {
      basis.transform(set.normals(), constraint * n, side, transformed);
    } else {
      basis.transformAxis(constraint - m, side, transformed);
    }
    double whole = 0;
    double free = 0;
    for (int k = 0; k < n; k++) {
      double square = transformed[k] * transformed[k];
      whole += square;
      free += k < basis.count() ? 0 : square;
    }
    System.arraycopy(transformed, 0, work, 0, basis.count());
    basis.solve(work);
    return free > DEPENDENT * whole ? free : 0;
  }

  private int firstDualToVanish() {
    double largest = 0;
    for (int k = 0; k < basis.count(); k++) {
      largest = Math.max(largest, Math.abs(work[k]) * scale(active[k]));
    }
    int first = -1;
    for (int k = 0; k < basis.count(); k++) {
      if (work[k] * scale(active[k]) > LEAST_RATE * largest
          && !isEquality(active[k])
          && (first < 0 || duals[k] * work[first] < duals[first] * work[k])) {
        first = k;
      }
    }
    return first;
  }

  private boolean isDoubtful(int constraint, double violation) {
    return violation <= scale(constraint) * (DOUBTFUL * size + ROUNDING);
  }

  private void drop(int position) {
    sides[active[position]] = 0;
    int after = basis.count() - position - 1;
    System.arraycopy(active, position + 1, active, position, after);
    System.arraycopy(duals, position + 1, duals, position, after);
    basis.remove(position);
    changes++;
  }

  private Optimum clampToBounds(double[] x) {
    for (int i = 0; i < n; i++) {
      int side = sides[m + i];
      x[i] =
          side != 0
              ? limit(m + i, side)
              : Math.max(limit(m + i, -1), Math.min(limit(m + i, 1), x[i]));
    }
    return Double.isFinite(size) ? Optimum.FOUND : Optimum.FAILED;
  }

  /** Positive above a constraint's upper side, negative below its lower side, else zero. */
  private double miss(int constraint, double[] x) {
    if (constraint < m) {
      double excess = set.excess(constraint, x);
      if (Double.isNaN(excess)) {
        size = Double.NaN;
      }
      return excess > 0 || set.isEquality()[constraint] ? excess : 0;
    }
    int i = constraint - m;
    return x[i] > set.upper()[i] ? x[i] - set.upper()[i] : Math.min(0, x[i] - set.lower()[i]);
  }

  private double limit(int constraint, int side) {
    return constraint < m
        ? set.limits()[constraint]
        : side > 0 ? set.upper()[constraint - m] : set.lower()[constraint - m];
  }

  private double scale(int constraint) {
    return constraint < m ? scales[constraint] : 1;
  }

  private boolean isEquality(int constraint) {
    return constraint < m && set.isEquality()[constraint];
  }

  private static double[] identity(int n) {
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      matrix[i * n + i] = 1;
    }
    return matrix;
  }

  private static double[] cholesky(int n, double[] matrix) {
    DMatrixRMaj factor = DMatrixRMaj.wrap(n, n, matrix.clone());
    if (!new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
      throw new IllegalArgumentException("the matrix is not positive definite");
    }
    return factor.data;
  }
}
