package dev.gapzero.method.enumeration.existence;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalJacobian;
import dev.gapzero.expr.interval.LinearEnclosure;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.contraction.LinearPruning;
import dev.gapzero.solve.Findings.Region;

/**
 * Proves that a degenerate solution x is the only one in a box.
 *
 * <p>At x, each unknown whose range touches a bound is exactly at it, and each row that can be zero
 * is exactly zero. Another solution x + d would then have rows J d, for some J in the interval
 * Jacobian. So d would solve a homogeneous linear complementarity problem, and every multiple of d
 * would too. It is enough, for each choice of cases, that linear pruning moves every side of a box
 * of directions inward. This asks less than a regular Jacobian in each case, which games lack.
 */
final class Isolation {
  private static final int MOST_PROGRAMS = 2000;

  private final Conditions conditions;
  private final Region box;
  private final LinearEnclosure directions;
  private final LinearPruning pruning;
  private int programsLeft;
  private boolean usedSupports;

  /** The evaluator must hold the rows' ranges over the box. */
  Isolation(Conditions conditions, IntervalEvaluator evaluator, Region box, int[] rows) {
    this.conditions = conditions;
    this.box = box;
    int n = conditions.size;
    programsLeft = Math.min(MOST_PROGRAMS, 2 + 100_000_000 / (n * n * n));
    directions = new LinearEnclosure(n, n);
    for (int i : rows) {
      Interval[] gradient = IntervalJacobian.row(evaluator, i);
      for (int j = 0; j < n; j++) {
        directions.middle()[i][j] = gradient[j].middle();
        directions.radius()[i][j] = gradient[j].reachFrom(gradient[j].middle());
      }
    }
    pruning = new LinearPruning(directions);
  }

  boolean holds(byte[] cases) {
    if (conditions.supports.isRedundant(cases)) {
      usedSupports = true;
      return true;
    }
    if (programsLeft-- <= 0) {
      return false;
    }
    if (allowsNoDirection(cases)) {
      return true;
    }
    for (int i = 0; i < cases.length; i++) {
      if (conditions.isOpen(i, cases[i])) {
        return holds(Cases.with(cases, i, Cases.ZERO))
            && holds(Cases.with(cases, i, cases[i] & ~Cases.ZERO));
      }
    }
    return false;
  }

  /** Whether the proof covers only solutions with basic multipliers. */
  boolean usedSupports() {
    return usedSupports;
  }

  private boolean allowsNoDirection(byte[] cases) {
    int n = cases.length;
    double[] units = new double[n];
    double[] rowLower = new double[n];
    double[] rowUpper = new double[n];
    for (int j = 0; j < n; j++) {
      Interval side = Regions.side(box, j);
      boolean moves = Cases.has(cases[j], Cases.ZERO) && !conditions.isPinned(j);
      units[j] = Math.max(1, side.magnitude());
      directions.columnLower()[j] = moves && !side.contains(conditions.lower[j]) ? -units[j] : 0;
      directions.columnUpper()[j] = moves && !side.contains(conditions.upper[j]) ? units[j] : 0;
      rowLower[j] = Cases.leastRow(cases[j]);
      rowUpper[j] = Cases.greatestRow(cases[j]);
    }
    boolean feasible = pruning.prune(n, rowLower, rowUpper, new boolean[n]);
    for (int j = 0; feasible && j < n; j++) {
      if (directions.columnLower()[j] <= -units[j] || directions.columnUpper()[j] >= units[j]) {
        return false;
      }
    }
    return feasible;
  }
}
