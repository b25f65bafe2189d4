package dev.gapzero.verify;

import dev.gapzero.linalg.Magnitudes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The linear system of a face: the variables that no bound holds, and their rows. Each row and
 * variable is measured in its own size, so nothing here depends on units. Vectors come and go in
 * the problem's own unknowns, without the sums that the {@link PairedJacobian} lifts.
 */
final class ActiveFace {
  /** A row this far from zero, as a share of its terms, puts its variable on the bound. */
  private static final double CLEAR_SIGN = 1e-4;

  /** It does so only from within this share of the variable's size. */
  private static final double NEAR_BOUND = 1e-4;

  /** Factors fit a Jacobian whose scaled entries have changed by no more than this. */
  private static final double UNCHANGED = 1e-6;

  final boolean isAffine;

  private final Problem box;
  private final int n;
  private final PairedJacobian jacobian;
  private final Work spent;
  private final double evaluationWork;
  private final double[] slopes;
  private final double[] scaled;
  private final double[] work;

  /** The variables that a bound holds. Their rows are no equations. */
  private final boolean[] held;

  /** The held variables, and those that with their rows touch nothing else on the face. */
  private final boolean[] out;

  private Magnitudes sizes = new Magnitudes(new double[0], new double[0]);
  private @Nullable PseudoInverse inverse;

  ActiveFace(Problem box, Work spent) {
    this.box = box;
    this.spent = spent;
    n = box.size();
    isAffine = box.structure().isAffine();
    evaluationWork = 3 * Work.SPARSE * box.structure().mapTape().cost();
    jacobian = new PairedJacobian(box, spent);
    slopes = jacobian.slopes;
    scaled = new double[slopes.length];
    work = new double[jacobian.size()];
    out = new boolean[jacobian.size()];
    held = new boolean[n];
  }

  /** Adds the work of evaluating the rows and their sizes once. */
  void chargeEvaluation() {
    spent.add(evaluationWork);
  }

  void differentiate(Residuals at) {
    jacobian.evaluate(at);
  }

  /** Differentiates at a point, and tells whether the last factors still fit the Jacobian there. */
  boolean stillFits(Residuals at) {
    double[] old = slopes.clone();
    differentiate(at);
    for (int k = 0; k < old.length; k++) {
      double change = Math.abs(slopes[k] - old[k]);
      if (scaled[k] != 0 && change * Math.abs(scaled[k] / old[k]) > UNCHANGED) {
        return false;
      }
    }
    return true;
  }

  /** A row of the face whose slopes were lost to overflow, or {@link Residuals#NONE}. */
  int rowWithoutSlopes(Residuals at) {
    return jacobian
        .rowsLackingSlopes()
        .filter(i -> countsRow(i) && at.rangeError[i] > 0)
        .findFirst()
        .orElse(Residuals.NONE);
  }

  /**
   * Holds the variables whose rows push them against a bound, and moves them onto it. A row that is
   * zero within rounding holds nothing, since it may be the end of a continuum.
   *
   * @param reach how far each variable may be moved
   * @return whether the face or the point has changed
   */
  boolean choose(Residuals at, IntToDoubleFunction reach) {
    boolean changed = false;
    for (int i = 0; i < n; i++) {
      double bound = at.f[i] > 0 ? box.pairLower()[i] : box.pairUpper()[i];
      double push = Math.abs(at.f[i]);
      boolean hold =
          at.isAt(i, bound)
              ? push > Tolerance.ROUNDING * at.size[i] || box.pairLower()[i] == box.pairUpper()[i]
              : bound >= box.lower()[i]
                  && bound <= box.upper()[i]
                  && Math.abs(at.x[i] - bound) < reach.applyAsDouble(i)
                  && push > CLEAR_SIGN * at.size[i]
                  && push >= Math.abs(jacobian.pattern().diagonal(i, slopes) * (at.x[i] - bound));
      double x = hold ? Math.max(box.lower()[i], Math.min(box.upper()[i], bound)) : at.x[i];
      changed |= hold != held[i] || at.x[i] != x;
      held[i] = hold;
      at.x[i] = x;
    }
    return changed;
  }

  /** The same once the variables have been measured, with a reach that is a share of each. */
  boolean chooseAgain(Residuals at) {
    return choose(at, j -> NEAR_BOUND * variableSize(j));
  }

  /** Takes the sizes, once the face is chosen. */
  void measure(Residuals at) {
    Pattern pattern = jacobian.pattern();
    Arrays.fill(out, true);
    for (int i = 0; i < out.length; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1) && !isHeld(i); k++) {
        if (!isHeld(pattern.column(k))) {
          out[i] = false;
          out[pattern.column(k)] = false;
        }
      }
    }
    double[] terms = isAffine ? at.size : at.wideSizes();
    Arrays.setAll(work, i -> jacobian.rowAt(i) < n ? terms[jacobian.rowAt(i)] : 0);
    sizes = Magnitudes.of(pattern, slopes, work, jacobian.lifted, out);
    for (int i = 0; i < out.length; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        int j = pattern.column(k);
        scaled[k] = out[i] || out[j] ? 0 : slopes[k] * sizes.variables()[j] / sizes.rows()[i];
      }
    }
  }

  private boolean isHeld(int i) {
    return i < n && held[i];
  }

  /** Whether no bound holds the variable, and yet no row of the face has it. */
  boolean isUndetermined(int j) {
    return out[j] && !held[j];
  }

  /** Whether a variable is part of the linear system. */
  boolean counts(int j) {
    return !out[j];
  }

  boolean countsRow(int i) {
    return !out[jacobian.placeOf(i)];
  }

  double variableSize(int j) {
    return sizes.variables()[j];
  }

  /** The largest entry of a step, as a share of its variable's size. */
  double length(double[] step) {
    return Vectors.largestRelative(step, sizes.variables());
  }

  /** The Euclidean norm of the face's rows, each as a share of its size. */
  double norm(double[] f) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double entry = countsRow(i) ? f[i] / sizes.rows()[jacobian.placeOf(i)] : 0;
      sum += entry * entry;
    }
    return Math.sqrt(sum);
  }

  /** Prepares Newton's corrections; false if the Jacobian is singular. */
  boolean factor() {
    return inverse().factorExactly(scaled, out);
  }

  /** Linearises at another point of the same face, and prepares regularised corrections there. */
  boolean factorRegularizedAt(Residuals at, double cutoff) {
    differentiate(at);
    measure(at);
    return factorRegularized(cutoff);
  }

  /** Prepares corrections that ignore singular values below the cutoff. */
  boolean factorRegularized(double cutoff) {
    return inverse().factor(scaled, out, cutoff);
  }

  private PseudoInverse inverse() {
    if (inverse == null) {
      inverse = new PseudoInverse(jacobian.pattern(), spent);
    }
    return inverse;
  }

  /** The step that makes the linearised rows zero where they now are f, by the last factors. */
  double[] correction(double[] f) {
    loadRightSide(f);
    inverse().solve(work);
    return unscaled();
  }

  /**
   * The row that a correction fails most, if more than a share of the residual is left; or none.
   */
  int unexplainedRow(double[] f, double share) {
    loadRightSide(f);
    double largest = Vectors.largest(work);
    Arrays.setAll(work, i -> largest > 0 ? work[i] / largest : 0);
    inverse().projectOffRange(work);
    int worst = 0;
    for (int i = 0; i < work.length; i++) {
      worst = !out[i] && (out[worst] || Math.abs(work[i]) > Math.abs(work[worst])) ? i : worst;
    }
    return !out[worst] && Math.abs(work[worst]) > share
        ? Math.min(jacobian.rowAt(worst), n - 1)
        : Residuals.NONE;
  }

  /** Puts minus the rows, each as a share of its size, in the order of the matrix. */
  private void loadRightSide(double[] f) {
    for (int i = 0; i < work.length; i++) {
      int row = jacobian.rowAt(i);
      work[i] = row >= n || out[i] ? 0 : -jacobian.signAt(i) * f[row] / sizes.rows()[i];
    }
  }

  /** The part of a direction along which the rows do not change, after regularised factors. */
  double[] nullComponent(double[] direction) {
    Arrays.setAll(work, j -> j >= n || held[j] ? 0 : direction[j] / variableSize(j));
    inverse().projectOnNullSpace(work);
    return unscaled();
  }

  private double[] unscaled() {
    double[] step = new double[n];
    Arrays.setAll(step, j -> jacobian.isMisfit(j) ? 0 : work[j] * variableSize(j));
    return step;
  }
}
