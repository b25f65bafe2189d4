package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.TermSizes;
import java.util.Arrays;

/**
 * What a method solves: a {@link Structure} with values for its parameters, and so with numbers for
 * bounds. Immutable; callers must not write to the arrays that it returns.
 *
 * <p>See {@link Unknown} for the two ranges: search within {@link #lower()} and {@link #upper()},
 * and build residuals and merit functions from {@link #pairLower()} and {@link #pairUpper()}.
 */
@Internal
public final class Problem {
  private final Structure structure;
  private final double[] parameters;
  private final double[] lower;
  private final double[] upper;
  private final double[] pairLower;
  private final double[] pairUpper;
  private final double[] start;

  /** Throws {@link InputException} if the parameters leave some unknown no room. */
  public Problem(Structure structure, double[] parameters) {
    this.structure = structure;
    this.parameters = parameters.clone();
    int n = structure.size();
    lower = new double[n];
    upper = new double[n];
    pairLower = new double[n];
    pairUpper = new double[n];
    start = new double[n];
    double[] ranges = structure.ranges(parameters);
    structure.starts().forEach((i, value) -> ranges[5 * i + 4] = value);
    for (int i = 0, at = 0; i < n; i++) {
      lower[i] = ranges[at++];
      upper[i] = ranges[at++];
      pairLower[i] = ranges[at++];
      pairUpper[i] = ranges[at++];
      start[i] = Math.max(lower[i], Math.min(upper[i], ranges[at++]));
      check(i);
    }
  }

  private void check(int i) {
    Unknown unknown = structure.unknowns().get(i);
    if (!(lower[i] <= upper[i])
        || lower[i] == Double.POSITIVE_INFINITY
        || upper[i] == Double.NEGATIVE_INFINITY) {
      throw new InputException(
          unknown.place(),
          noRoom(unknown.name(), lower[i], upper[i])
              + "; correct its declaration or its condition "
              + unknown.rowName());
    }
    if (!Double.isFinite(start[i])) {
      throw new InputException(
          unknown.place(), unknown.name() + " starts at " + start[i] + "; give it a finite start");
    }
  }

  static String noRoom(String name, double lower, double upper) {
    return "the bounds on "
        + name
        + " leave no room: it must be at least "
        + Numbers.show(lower)
        + " and at most "
        + Numbers.show(upper);
  }

  public Structure structure() {
    return structure;
  }

  public int size() {
    return lower.length;
  }

  public double[] parameters() {
    return parameters;
  }

  public double[] lower() {
    return lower;
  }

  public double[] upper() {
    return upper;
  }

  public double[] pairLower() {
    return pairLower;
  }

  public double[] pairUpper() {
    return pairUpper;
  }

  /** The model's own start, moved into the bounds. */
  public double[] start() {
    return start;
  }

  /** A new interpreter of F. */
  public Interpreter mapInterpreter() {
    return new Interpreter(structure.mapTape(), parameters);
  }

  /** A new interpreter of the Jacobian's entries, in the order of {@link Structure#pattern}. */
  public Interpreter jacobianInterpreter() {
    return new Interpreter(structure.jacobianTape(), parameters);
  }

  /** A new evaluator of F with the sizes of its terms. */
  public TermSizes termSizes() {
    return new TermSizes(structure.mapTape(), parameters);
  }

  /** Whether row i complements no bound, so that it must be zero. */
  public boolean isEquation(int i) {
    return Double.isInfinite(pairLower[i]) && Double.isInfinite(pairUpper[i]);
  }

  public boolean isBounded() {
    for (int i = 0; i < lower.length; i++) {
      if (!Double.isFinite(lower[i]) || !Double.isFinite(upper[i])) {
        return false;
      }
    }
    return true;
  }

  /** The nearest point within the bounds, as a new array. */
  public double[] clamp(double[] x) {
    double[] inside = new double[lower.length];
    for (int i = 0; i < inside.length; i++) {
      inside[i] = Math.max(lower[i], Math.min(upper[i], x[i]));
    }
    return inside;
  }

  /**
   * Entry i of the natural residual x - Π(x - F) on the box, written as a median so that F is not
   * lost in rounding beside a large x. It is NaN unless x and F are finite.
   */
  public double residual(int i, double x, double f) {
    return Double.isFinite(f) && Double.isFinite(x)
        ? Math.max(x - pairUpper[i], Math.min(f, x - pairLower[i]))
        : Double.NaN;
  }

  /** The largest entry of the natural residual on the box, or infinity if one is undefined. */
  public double residualNorm(double[] x, double[] f) {
    double largest = 0;
    for (int i = 0; i < lower.length; i++) {
      largest = Math.max(largest, Math.abs(residual(i, x[i], f[i])));
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }

  /**
   * A point of the KKT form that begins with the given values, which are the unknowns and perhaps
   * more. Missing multipliers are zero, and missing subgradients are the slopes at that point.
   */
  public double[] kktPoint(double[] given) {
    int firstWeight = size() + structure.constraints().size();
    double[] point = Arrays.copyOf(given, structure.kktForm().size());
    if (given.length < point.length && firstWeight < point.length) {
      double[] weights =
          new Interpreter(KktForm.of(structure).estimates(), parameters).evaluate(given);
      for (int k = 0; k < weights.length; k++) {
        point[firstWeight + k] = Double.isFinite(weights[k]) ? weights[k] : 0;
      }
    }
    return point;
  }

  /** The KKT form without subgradients: these unknowns, and a multiplier for each constraint. */
  public Problem oneSidedKktForm() {
    return structure.kind() == ProblemClass.BOX
        ? this
        : new Problem(structure.passStartsTo(KktForm.oneSided(structure)), parameters);
  }

  /** The same problem on a box, as {@link Structure#kktForm()} describes it. */
  public Problem kktForm() {
    Structure box = structure.kktForm();
    return box == structure ? this : new Problem(box, parameters);
  }
}
