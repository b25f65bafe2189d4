package dev.gapzero.method.newton;

/**
 * For each finite bound a slack, which is the variable's distance from it, and a dual. At a
 * solution F equals the duals, and each slack times its dual is zero. Entry 2i belongs to variable
 * i's lower bound and 2i + 1 to its upper bound. All are in balanced units.
 */
final class BoundPairs {
  /** Whether a bound is finite and its variable not fixed, and the number of such bounds. */
  final boolean[] counts;

  final int count;
  final double[] slack;
  final double[] dual;

  private final BalancedSystem system;

  BoundPairs(BalancedSystem system) {
    this.system = system;
    counts = new boolean[2 * system.size];
    slack = new double[counts.length];
    dual = new double[counts.length];
    int found = 0;
    for (int b = 0; b < counts.length; b++) {
      counts[b] = Double.isFinite(bound(b)) && !system.bounds.isFixed(b / 2);
      found += counts[b] ? 1 : 0;
    }
    count = found;
  }

  /** Takes the slacks from an interior point, with duals that make the products about equal. */
  void start(Iterate at, double leastProduct) {
    double product = 0;
    for (int b = 0; b < counts.length; b++) {
      slack[b] =
          counts[b] ? inward(b) * (at.x[b / 2] - bound(b)) / system.scaling.unit()[b / 2] : 0;
      product += Math.min(slack[b], 1) * Math.abs(row(at, b / 2));
    }
    product = Math.max(product / count, leastProduct);
    for (int b = 0; b < counts.length; b++) {
      dual[b] = counts[b] ? Math.max(product / slack[b], inward(b) * row(at, b / 2)) : 0;
    }
  }

  /** By how much a row differs from some duals. */
  double residual(Iterate at, double[] duals, int i) {
    return system.bounds.isFixed(i) ? 0 : row(at, i) - duals[2 * i] + duals[2 * i + 1];
  }

  double row(Iterate at, int i) {
    return system.scaling.weight()[i] * at.f[i];
  }

  double bound(int b) {
    return b % 2 == 0 ? system.bounds.pairLower()[b / 2] : system.bounds.pairUpper()[b / 2];
  }

  /** The sign of a move that enlarges the slack. */
  static int inward(int b) {
    return b % 2 == 0 ? 1 : -1;
  }
}
