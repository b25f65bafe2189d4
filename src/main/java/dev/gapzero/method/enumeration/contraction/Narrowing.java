package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.expr.interval.Propagator;
import dev.gapzero.method.enumeration.conditions.Bound;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Identities;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The cell that a thread is working on, kept consistent under propagation and complementarity.
 * Methods that return false have proved that it holds no solution.
 */
public final class Narrowing {
  public final Conditions conditions;
  final Propagator propagator;
  public final byte[] cases;
  private final @Nullable Propagator definedness;

  Narrowing(Conditions conditions) {
    this.conditions = conditions;
    propagator = new Propagator(conditions.tape, conditions.box.parameters());
    cases = new byte[conditions.size];
    IntervalTape others = conditions.mustBeDefined;
    definedness = others == null ? null : new Propagator(others, conditions.box.parameters());
  }

  public boolean start(Subproblem cell) {
    propagator.start(cell.lower(), cell.upper());
    for (int i = 0; i < cases.length; i++) {
      if (!restrict(i, cell.cases()[i])) {
        return false;
      }
    }
    return settle() && keepDefined();
  }

  /** Narrows the cell to where the objectives have values, and settles it. */
  boolean keepDefined() {
    if (definedness == null) {
      return true;
    }
    double[] lower = new double[cases.length];
    double[] upper = new double[cases.length];
    copyBox(lower, upper);
    definedness.start(lower, upper);
    if (!definedness.requireAll() || !definedness.propagate()) {
      return false;
    }
    Arrays.setAll(lower, definedness::lower);
    Arrays.setAll(upper, definedness::upper);
    return narrow(lower, upper);
  }

  public double lower(int i) {
    return propagator.lower(i);
  }

  public double upper(int i) {
    return propagator.upper(i);
  }

  public Interval range(int i) {
    return new Interval(lower(i), upper(i));
  }

  public Interval row(int i) {
    return new Interval(
        propagator.lower(propagator.nodeOf(i)), propagator.upper(propagator.nodeOf(i)));
  }

  public boolean isOpen(int i) {
    return conditions.isOpen(i, cases[i]);
  }

  boolean hasOpenPair() {
    for (int i = 0; i < cases.length; i++) {
      if (isOpen(i)) {
        return true;
      }
    }
    return false;
  }

  public void copyBox(double[] lower, double[] upper) {
    for (int i = 0; i < cases.length; i++) {
      lower[i] = lower(i);
      upper[i] = upper(i);
    }
  }

  /** Intersects the cell with a box, and settles it. */
  public boolean narrow(double[] lower, double[] upper) {
    for (int i = 0; i < cases.length; i++) {
      if (!propagator.narrow(i, lower[i], upper[i])) {
        return false;
      }
    }
    return settle();
  }

  /** Leaves an unknown only the given cases. Call {@link #settle} afterwards. */
  boolean restrict(int i, int left) {
    cases[i] = (byte) left;
    if (left == Cases.LOWER || left == Cases.UPPER) {
      Bound bound = conditions.bound(i, left);
      if (!propagator.narrow(i, bound.range().lower(), bound.range().upper())) {
        return false;
      }
    }
    return left != 0
        && propagator.narrow(propagator.nodeOf(i), Cases.leastRow(left), Cases.greatestRow(left));
  }

  /** Propagates, and strikes out cases, until neither gives the other more to do. */
  public boolean settle() {
    do {
      if (!propagator.propagate()) {
        return false;
      }
      for (int i = 0; i < cases.length; i++) {
        int row = propagator.nodeOf(i);
        int left =
            conditions.possible(
                i, cases[i], lower(i), upper(i), propagator.lower(row), propagator.upper(row));
        if (left != cases[i] && !restrict(i, left)) {
          return false;
        }
      }
    } while (propagator.isStale());
    return true;
  }

  /**
   * Whether the cell's equations fix some row at a value that its cases forbid. Intervals cannot
   * see that x - y = 0 contradicts x - y ≥ 1 on an unbounded set, as the slopes might differ by a
   * hair.
   */
  boolean isRefutedExactly() {
    @Nullable Real[] known = new Real[cases.length];
    for (int j = 0; j < known.length; j++) {
      if (cases[j] == Cases.LOWER || conditions.isPinned(j)) {
        known[j] = conditions.lowerBounds[j].value();
      } else if (cases[j] == Cases.UPPER) {
        known[j] = conditions.upperBounds[j].value();
      } else if (range(j).isPoint() && range(j).isBounded()) {
        known[j] = Real.of(Rational.of(lower(j)));
      }
    }
    Identities identities = new Identities(conditions, known);
    for (int i = 0; i < known.length; i++) {
      if (cases[i] == Cases.ZERO) {
        if (identities.contradicts(i, Cases.ZERO)) {
          return true;
        }
        identities.assumeZero(i);
      }
    }
    for (int i = 0; i < known.length; i++) {
      if (cases[i] != Cases.ZERO && identities.contradicts(i, cases[i])) {
        return true;
      }
    }
    return false;
  }
}
