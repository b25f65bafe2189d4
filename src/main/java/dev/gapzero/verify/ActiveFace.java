package dev.gapzero.verify;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.EquationPairing;
import dev.gapzero.linalg.Magnitudes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Submatrix;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Jacobian on a face: the variables that no bound holds, and their rows. Each row and variable
 * is measured in its own size, so nothing here depends on units. Shared sums are lifted for the
 * linear algebra alone, and vectors come and go in the problem's own unknowns.
 */
final class ActiveFace {
  private static final int LARGE = 200;

  /** The variables that a bound holds. Their rows are no equations. */
  final boolean[] held;

  private final Problem box;
  private final int n;
  private final Pattern whole;
  private final Interpreter jacobian;
  private final Work spent;
  private final double jacobianWork;
  private final double[] wholeSlopes;
  private final double[] slopes;
  private final double[] scaled;
  private final double[] work;

  /**
   * The matrix with its equations paired anew, the row at each place, and the place of each row.
   */
  private Submatrix paired;

  private EquationPairing pairing;
  private final int[] placeOf;
  private boolean mayPair;
  private final BitSet lacksSlope = new BitSet();
  private final BitSet misfits = new BitSet();

  /** The held variables, and those that with their rows touch nothing else on the face. */
  private final boolean[] out;

  private Magnitudes sizes = new Magnitudes(new double[0], new double[0]);
  private double[] lifted = {};
  private @Nullable PseudoInverse inverse;

  ActiveFace(Problem box, Work spent) {
    this.box = box;
    this.spent = spent;
    n = box.size();
    Structure structure = Lifting.of(box.structure());
    whole = SolutionRule.patternOf(structure);
    jacobian = new Interpreter(structure.jacobianTape(), box.parameters());
    jacobianWork = Work.SPARSE * structure.jacobianTape().cost();
    wholeSlopes = new double[whole.entries()];
    slopes = new double[whole.entries()];
    scaled = new double[whole.entries()];
    work = new double[whole.size()];
    out = new boolean[whole.size()];
    held = new boolean[n];
    IntStream.range(0, n)
        .filter(j -> box.structure().unknowns().get(j).isMisfit())
        .forEach(misfits::set);
    placeOf = IntStream.range(0, out.length).toArray();
    pairing =
        new EquationPairing(
            placeOf.clone(), DoubleStream.generate(() -> 1).limit(out.length).toArray());
    paired = Submatrix.of(whole, placeOf, placeOf);
    mayPair = out.length >= LARGE && IntStream.range(0, out.length).anyMatch(this::isEquation);
  }

  private boolean isEquation(int i) {
    return i >= n || box.isEquation(i);
  }

  /** On a large matrix, the user's order of equations must not decide the fill. */
  private void pair() {
    boolean[] isEquation = new boolean[out.length];
    IntStream.range(0, out.length).forEach(i -> isEquation[i] = isEquation(i));
    pairing = EquationPairing.of(whole, wholeSlopes, lifted, isEquation);
    paired = Submatrix.of(whole, pairing.rowAt(), placeOf);
    IntStream.range(0, out.length).forEach(i -> placeOf[pairing.rowAt()[i]] = i);
    mayPair = false;
  }

  /** A slope that is not finite becomes zero; the tests that follow do not trust the slopes. */
  void differentiate(Residuals at) {
    lifted = Lifting.extend(box, at.x);
    spent.add(jacobianWork);
    jacobian.evaluate(lifted, wholeSlopes);
    lacksSlope.clear();
    for (int i = 0; i < out.length; i++) {
      for (int k = whole.start(i); k < whole.start(i + 1); k++) {
        if (!Double.isFinite(wholeSlopes[k])) {
          wholeSlopes[k] = 0;
          lacksSlope.set(i);
        }
      }
    }
    weighMisfits(at);
    if (mayPair) {
      pair();
    }
    paired.gather(wholeSlopes, pairing.sign(), slopes);
  }

  /**
   * A misfit stays zero, so its column may be any generic one. With entries of the rows' own sizes,
   * the rounding error of large rows is not passed on to small ones, such as the tail of a queue.
   */
  private void weighMisfits(Residuals at) {
    if (misfits.isEmpty()) {
      return;
    }
    double least = DoubleStream.of(at.size).filter(size -> size > 0).min().orElse(1);
    for (int i = 0; i < n; i++) {
      for (int k = whole.start(i); k < whole.start(i + 1); k++) {
        if (misfits.get(whole.column(k))) {
          double weight = Math.scalb(wholeSlopes[k], -Math.getExponent(wholeSlopes[k]));
          wholeSlopes[k] = weight * Math.max(at.size[i], least);
        }
      }
    }
  }

  /** Differentiates at a point, and tells whether the last factors still fit the Jacobian there. */
  boolean stillFits(Residuals at) {
    double[] old = slopes.clone();
    differentiate(at);
    for (int k = 0; k < old.length; k++) {
      double change = Math.abs(slopes[k] - old[k]);
      if (scaled[k] != 0 && change * Math.abs(scaled[k] / old[k]) > 1e-6) {
        return false;
      }
    }
    return true;
  }

  /** A row of the face whose slopes were lost to overflow, or -1. */
  int rowWithoutSlopes(Residuals at) {
    return lacksSlope.stream()
        .filter(i -> i < n && countsRow(i) && at.rangeError[i] > 0)
        .findFirst()
        .orElse(-1);
  }

  /** The slope of a condition by its own variable. */
  double diagonal(int i) {
    Pattern pattern = paired.pattern();
    for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
      if (pattern.column(k) == i) {
        return slopes[k];
      }
    }
    return 0;
  }

  /** Takes the sizes, once {@link #held} is set. */
  void measure(Residuals at) {
    Pattern pattern = paired.pattern();
    Arrays.fill(out, true);
    for (int i = 0; i < out.length; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1) && !isHeld(i); k++) {
        if (!isHeld(pattern.column(k))) {
          out[i] = false;
          out[pattern.column(k)] = false;
        }
      }
    }
    double[] terms = SolutionRule.isAffine(box.structure()) ? at.size : at.wideSizes();
    Arrays.setAll(work, i -> pairing.rowAt()[i] < n ? terms[pairing.rowAt()[i]] : 0);
    sizes = Magnitudes.of(pattern, slopes, work, lifted, out);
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
    return !out[placeOf[i]];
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
      double entry = countsRow(i) ? f[i] / sizes.rows()[placeOf[i]] : 0;
      sum += entry * entry;
    }
    return Math.sqrt(sum);
  }

  /** Prepares Newton's corrections; false if the Jacobian is singular. */
  boolean factor() {
    return inverse().factorExactly(scaled, out);
  }

  /** Prepares corrections that ignore singular values below λ. */
  boolean factorRegularized(double lambda) {
    return inverse().factor(scaled, out, lambda);
  }

  private PseudoInverse inverse() {
    if (inverse == null) {
      inverse = new PseudoInverse(paired.pattern(), spent);
    }
    return inverse;
  }

  /** The step that makes the linearised rows zero where they now are f, by the last factors. */
  double[] correction(double[] f) {
    balance(f);
    inverse().solve(work);
    return unscaled();
  }

  /** The row that a correction fails most, if more than a share of the residual is left; or -1. */
  int unexplainedRow(double[] f, double share) {
    balance(f);
    double largest = Vectors.largest(work);
    Arrays.setAll(work, i -> largest > 0 ? work[i] / largest : 0);
    inverse().projectOffRange(work);
    int worst = 0;
    for (int i = 0; i < work.length; i++) {
      worst = !out[i] && (out[worst] || Math.abs(work[i]) > Math.abs(work[worst])) ? i : worst;
    }
    return !out[worst] && Math.abs(work[worst]) > share
        ? Math.min(pairing.rowAt()[worst], n - 1)
        : -1;
  }

  /** Puts minus the rows, each as a share of its size, in the order of the matrix. */
  private void balance(double[] f) {
    for (int i = 0; i < work.length; i++) {
      int row = pairing.rowAt()[i];
      work[i] = row >= n || out[i] ? 0 : -pairing.sign()[i] * f[row] / sizes.rows()[i];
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
    Arrays.setAll(step, j -> misfits.get(j) ? 0 : work[j] * variableSize(j));
    return step;
  }
}
