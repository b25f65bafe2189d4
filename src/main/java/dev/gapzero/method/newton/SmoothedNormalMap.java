package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Pattern;

/**
 * The homotopy H(y, τ) = λF(x) + (1 - λ)(x - a) + y - x, where λ = 1 / (1 + exp(-τ)), a is the
 * start, and x is a smooth projection of y on the bounds that sharpens as λ nears one.
 *
 * <p>Its zero is y = a at λ = 0, and at λ = 1 its zeros are those of Robinson's normal map. F is
 * evaluated within the bounds only. A path point holds y, measured from a in balanced units, then
 * τ.
 */
final class SmoothedNormalMap {
  /** How much of a length, or of a narrower range, the corners are rounded over at first. */
  private static final double SMOOTHING = 0.1;

  private final BalancedSystem system;
  private final int n;
  private final double[] origin;
  private final double[] length;
  private final double[] rowScale;
  private final double[] softness;
  private final Iterate point;
  private final double[] byY;
  private final double[] byLambda;
  private final double[] scaled;
  private final double[] lastColumn;
  private final double[] bordered;
  private final double[] shift;
  private final Lu lu;
  private double lambda;
  private double rest;

  /** Takes its units from the system, and its length from the residual at the origin. */
  SmoothedNormalMap(BalancedSystem system, Iterate start) {
    this.system = system;
    n = system.size;
    origin = start.x.clone();
    double typical = Math.max(start.merit / Math.sqrt(n), Double.MIN_NORMAL);
    length = new double[n];
    rowScale = new double[n];
    softness = new double[n];
    for (int i = 0; i < n; i++) {
      length[i] = typical * system.scaling.unit()[i];
      rowScale[i] = system.scaling.weight()[i] / typical;
      double range = system.bounds.upper()[i] - system.bounds.lower()[i];
      softness[i] = SMOOTHING * Math.min(length[i], range);
    }
    Pattern wider = system.pattern.bordered();
    point = new Iterate(n);
    byY = new double[n];
    byLambda = new double[n];
    scaled = new double[system.pattern.entries()];
    lastColumn = new double[n];
    bordered = new double[wider.entries()];
    shift = new double[n + 1];
    lu = Lu.of(wider, system.spent);
  }

  /** The point of the last evaluation. */
  Iterate point() {
    return point;
  }

  /** Writes H into the first n entries; false if F is undefined. */
  boolean evaluate(double[] path, double[] into) {
    lambda = 1 / (1 + Math.exp(-path[n]));
    rest = 1 / (1 + Math.exp(path[n]));
    for (int i = 0; i < n; i++) {
      project(i, origin[i] + length[i] * path[i]);
    }
    if (!system.evaluate(point)) {
      return false;
    }
    for (int i = 0; i < n; i++) {
      into[i] = lambda * beyondStart(i) + path[i];
    }
    return true;
  }

  /** Factors the Jacobian at the last evaluation, with one more row below it. */
  boolean factor(double[] lastRow) {
    system.differentiate(point.x);
    Pattern pattern = system.pattern;
    for (int i = 0; i < n; i++) {
      for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
        int j = pattern.column(k);
        scaled[k] = lambda * rowScale[i] * system.slopes[k] * byY[j] * length[j];
      }
      shift[i] = 1 - lambda * byY[i];
      double throughX =
          rowScale[i] * pattern.rowTimes(i, system.slopes, byLambda) - byLambda[i] / length[i];
      lastColumn[i] = (beyondStart(i) + lambda * throughX) * lambda * rest;
    }
    pattern.border(scaled, lastColumn, lastRow, bordered);
    return lu.factor(bordered, shift);
  }

  void solve(double[] b) {
    lu.solve(b);
  }

  /** F(x) - (x - a), so that H = λ · beyondStart + y - a. */
  private double beyondStart(int i) {
    return rowScale[i] * point.f[i] - (point.x[i] - origin[i]) / length[i];
  }

  /** The smoothing of Chen, Harker, Kanzow and Smale, written so that nothing cancels. */
  private void project(int i, double y) {
    double lower = system.bounds.lower()[i];
    double upper = system.bounds.upper()[i];
    double x = Math.max(lower, Math.min(upper, y));
    byY[i] = y >= lower && y < upper ? 1 : 0;
    byLambda[i] = 0;
    x += smoothCorner(i, y - lower, 1) + smoothCorner(i, y - upper, -1);
    point.x[i] = Math.max(lower, Math.min(upper, x));
  }

  /** What smoothing adds to ±max(0, s); its derivatives are added to those of x. */
  private double smoothCorner(int i, double s, double sign) {
    double width = 2 * softness[i] * rest;
    double root = Math.sqrt(s * s + width * width);
    if (!(root > 0 && root < Double.POSITIVE_INFINITY)) {
      return 0;
    }
    double excess = width * width / (2 * (root + Math.abs(s)));
    byY[i] += sign * (s < 0 ? excess : -excess) / root;
    byLambda[i] -= sign * softness[i] * width / root;
    return sign * excess;
  }
}
