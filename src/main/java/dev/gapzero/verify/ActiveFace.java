package dev.gapzero.verify;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.LeastSquares;
import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Magnitudes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Jacobian on a face: the variables that no bound holds, and their rows. Each row and variable
 * is measured in its own size, so nothing here depends on units. Shared sums are lifted for the
 * linear algebra alone, and vectors come and go in the problem's own unknowns.
 */
final class ActiveFace {
  /** The variables that a bound holds. Their rows are no equations. */
  final boolean[] held;

  private final Problem box;
  private final int n;
  private final Pattern pattern;
  private final Interpreter jacobian;
  private final Work spent;
  private final double jacobianWork;
  private final double[] slopes;
  private final double[] scaled;
  private final double[] work;

  /** The held variables, and those that with their rows touch nothing else on the face. */
  private final boolean[] out;

  private Magnitudes sizes = new Magnitudes(new double[0], new double[0]);
  private double[] lifted = {};
  private @Nullable Lu lu;
  private @Nullable LeastSquares leastSquares;
  private boolean isRegularized;

  ActiveFace(Problem box, Work spent) {
    this.box = box;
    this.spent = spent;
    n = box.size();
    Structure structure = Lifting.of(box.structure());
    pattern = SolutionRule.patternOf(structure);
    jacobian = new Interpreter(structure.jacobianTape(), box.parameters());
    jacobianWork = Work.SPARSE * structure.jacobianTape().cost();
    slopes = new double[pattern.entries()];
    scaled = new double[pattern.entries()];
    work = new double[pattern.size()];
    out = new boolean[pattern.size()];
    held = new boolean[n];
  }

  /** A slope that is not finite becomes zero; the tests that follow do not trust the slopes. */
  void differentiate(Residuals at) {
    lifted = Lifting.extend(box, at.x);
    spent.add(jacobianWork);
    jacobian.evaluate(lifted, slopes);
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = Double.isFinite(slopes[k]) ? slopes[k] : 0;
    }
  }

  double diagonal(int i) {
    for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
      if (pattern.column(k) == i) {
        return slopes[k];
      }
    }
    return 0;
  }

  /** Takes the sizes, once {@link #held} is set. */
  void measure(Residuals at) {
    Arrays.fill(out, true);
    for (int i = 0; i < out.length; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1) && !isHeld(i); k++) {
        if (!isHeld(pattern.column(k))) {
          out[i] = false;
          out[pattern.column(k)] = false;
        }
      }
    }
    sizes = Magnitudes.of(pattern, slopes, Arrays.copyOf(at.size, out.length), lifted, out);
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

  /** Whether row and variable i are part of the linear system. */
  boolean counts(int i) {
    return !out[i];
  }

  double rowSize(int i) {
    return sizes.rows()[i];
  }

  double variableSize(int j) {
    return sizes.variables()[j];
  }

  /** The largest entry of a step, as a share of its variable's size. */
  double length(double[] step) {
    double largest = 0;
    for (int j = 0; j < n; j++) {
      largest = Math.max(largest, Math.abs(step[j]) / variableSize(j));
    }
    return largest;
  }

  /** The Euclidean norm of the face's rows, each as a share of its size. */
  double norm(double[] f) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double entry = out[i] ? 0 : f[i] / rowSize(i);
      sum += entry * entry;
    }
    return Math.sqrt(sum);
  }

  /** Prepares Newton's corrections; false if the Jacobian is singular. */
  boolean factor() {
    if (lu == null) {
      lu = Lu.of(pattern, spent);
    }
    isRegularized = false;
    Arrays.setAll(work, i -> out[i] ? Lu.LEFT_OUT : 0);
    return lu.factor(scaled, work);
  }

  /** Prepares least-squares corrections, which ignore singular values below λ. */
  boolean factorRegularized(double lambda) {
    if (leastSquares == null) {
      leastSquares = new LeastSquares(pattern, spent);
    }
    isRegularized = true;
    return leastSquares.factor(scaled, lambda, out, out);
  }

  /** The step that makes the linearised rows zero where they now are f, by the last factors. */
  double[] correction(double[] f) {
    Arrays.setAll(work, i -> i >= n || out[i] ? 0 : -f[i] / rowSize(i));
    if (isRegularized && leastSquares != null) {
      leastSquares.solve(work);
    } else if (lu != null) {
      lu.solve(work);
    }
    return unscaled();
  }

  /** The part of a direction along which the rows do not change, after regularised factors. */
  double[] nullComponent(double[] direction) {
    Arrays.setAll(work, j -> j >= n || held[j] ? 0 : direction[j] / variableSize(j));
    if (isRegularized && leastSquares != null) {
      leastSquares.projectOnNullSpace(scaled, work);
    }
    return unscaled();
  }

  private double[] unscaled() {
    double[] step = new double[n];
    Arrays.setAll(step, j -> work[j] * variableSize(j));
    return step;
  }
}
