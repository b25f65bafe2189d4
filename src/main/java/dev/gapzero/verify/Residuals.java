package dev.gapzero.verify;

import dev.gapzero.expr.AbsorbedTerms;
import dev.gapzero.expr.TermSizes;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A point of a box problem, its rows, and the sizes of their terms. */
final class Residuals {
  /** Stands for no row, or no variable. */
  static final int NONE = -1;

  /** Far below any value that means something, and far above underflow. */
  private static final double LEAST_VARIABLE = 1e-150;

  /** The sizes nearby are those that the rows have when the variables are off by this share. */
  private static final double SPREAD = 1e-6;

  /** A row has no digits if its rounding error is above this share of its reliable terms. */
  private static final double NO_DIGITS = 1e-3;

  final Problem box;
  final double[] x;
  final double[] f;
  final double[] size;

  /** What underflow or overflow leaves unknown of each row. */
  final double[] rangeError;

  private final TermSizes terms;

  Residuals(Problem box, TermSizes terms) {
    this.box = box;
    this.terms = terms;
    x = new double[box.size()];
    f = new double[x.length];
    size = new double[x.length];
    rangeError = new double[x.length];
  }

  /** Another point of the same problem. The two share one evaluator. */
  Residuals sibling() {
    return new Residuals(box, terms);
  }

  Residuals copy() {
    Residuals copy = sibling();
    copy.set(this);
    return copy;
  }

  /** Evaluates the rows at {@link #x}, and tells whether all are defined. */
  boolean evaluate() {
    return evaluate(0);
  }

  /** The same with the sizes that the rows have nearby, for tests that move away from the point. */
  boolean evaluateWidely() {
    return evaluate(SPREAD);
  }

  /** The sizes that the rows have nearby, which are what variables are measured by. */
  double[] wideSizes() {
    terms.evaluate(x, 0, SPREAD);
    double[] wide = new double[x.length];
    Arrays.setAll(wide, i -> Math.max(size[i], terms.size(i)));
    return wide;
  }

  private boolean evaluate(double spread) {
    terms.evaluate(x, 0, spread);
    boolean defined = true;
    for (int i = 0; i < x.length; i++) {
      f[i] = terms.value(i);
      size[i] = terms.size(i);
      rangeError[i] = terms.rangeError(i);
      defined &= Math.abs(f[i]) < Double.MAX_VALUE && Double.isFinite(x[i]);
    }
    if (IntStream.range(0, x.length).anyMatch(this::isNearUnderflow)) {
      allowForUnderflow(spread);
    }
    return defined;
  }

  private boolean isNearUnderflow(int i) {
    return size[i] < LEAST_VARIABLE && violation(i) > Tolerance.ROUNDING * size[i];
  }

  /**
   * Gives every variable a least size, so that x + exp(-1000) = 0 holds at x = 0, which is its root
   * to every digit. That is not done if it would leave some row without digits, as it would one
   * with the ratio of two such variables.
   */
  private void allowForUnderflow(double spread) {
    terms.evaluate(x, LEAST_VARIABLE, spread);
    if (rowWithoutDigits() == NONE) {
      Arrays.setAll(size, i -> isNearUnderflow(i) ? terms.size(i) : size[i]);
    }
  }

  boolean moveTo(double[] point) {
    System.arraycopy(point, 0, x, 0, x.length);
    return evaluate();
  }

  void set(Residuals other) {
    System.arraycopy(other.x, 0, x, 0, x.length);
    System.arraycopy(other.f, 0, f, 0, x.length);
    System.arraycopy(other.size, 0, size, 0, x.length);
    System.arraycopy(other.rangeError, 0, rangeError, 0, x.length);
  }

  /** Whether a variable is on a bound, which may itself have been rounded. */
  boolean isAt(int i, double bound) {
    return Math.abs(x[i] - bound) <= Tolerance.ROUNDING * Math.abs(x[i]);
  }

  /** A row whose rounding error hides the terms of it that are reliable, or {@link #NONE}. */
  int rowLostInRounding() {
    evaluate();
    return rowWithoutDigits();
  }

  /** See {@link TermSizes#reliableTerms}. */
  double[] reliableTerms() {
    evaluate();
    return terms.reliableTerms();
  }

  /** See {@link AbsorbedTerms}. */
  double[] absorbedTerms(boolean countsConstants) {
    evaluate();
    return AbsorbedTerms.of(terms, countsConstants);
  }

  private int rowWithoutDigits() {
    double[] reliable = terms.reliableTerms();
    for (int i = 0; i < x.length; i++) {
      double noise = Tolerance.ROUNDING * terms.size(i);
      boolean isHeld = Math.abs(f[i]) > noise && violation(i) == 0;
      if (!isHeld && reliable[i] > LEAST_VARIABLE && noise > NO_DIGITS * reliable[i]) {
        return i;
      }
    }
    return NONE;
  }

  /** By how much row i may miss zero, or the sign that its variable's bound allows. */
  double violation(int i) {
    double tooHigh = isAt(i, box.pairLower()[i]) ? 0 : f[i] + rangeError[i];
    double tooLow = isAt(i, box.pairUpper()[i]) ? 0 : rangeError[i] - f[i];
    return Math.max(0, Math.max(tooHigh, tooLow));
  }

  /** The violation as a share of the row's terms (Oettli and Prager, 1964). */
  double backwardError(int i) {
    double violation = violation(i);
    return violation == 0 ? 0 : violation / size[i];
  }

  /** The largest over all rows; infinite if one is undefined. */
  double backwardError() {
    double largest = 0;
    for (int i = 0; i < x.length; i++) {
      largest = Math.max(largest, Double.isFinite(f[i]) ? backwardError(i) : Double.NaN);
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }

  /** The row with the largest backward error. */
  int worstRow() {
    int worst = 0;
    for (int i = 0; i < x.length; i++) {
      worst = backwardError(i) > backwardError(worst) ? i : worst;
    }
    return worst;
  }

  String rowName(int i) {
    return box.structure().unknowns().get(i).rowName();
  }

  String name(int j) {
    return box.structure().unknowns().get(j).name();
  }
}
