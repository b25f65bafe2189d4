package dev.gapzero.method.enumeration;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Polynomial;
import dev.gapzero.expr.exact.PolynomialExpansion;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.exact.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What follows exactly, by linear algebra on monomials, once some rows are known to be zero. */
final class Identities {
  private final @Nullable Real[] known;
  private final List<Polynomial> rows;
  private final Span zeros = new Span();

  /** The values of some unknowns are given, and null for the others. */
  Identities(Conditions conditions, @Nullable Real[] known) {
    this.known = known;
    rows =
        PolynomialExpansion.of(
            conditions.box.structure().map(), conditions.box.parameters(), known);
  }

  /**
   * Whether a cell's equations fix some row at a value that its cases forbid. Intervals cannot see
   * that x - y = 0 contradicts x - y ≥ 1 on an unbounded set, as the slopes might differ by a hair.
   */
  static boolean refute(Narrowing cell) {
    @Nullable Real[] known = new Real[cell.cases.length];
    for (int j = 0; j < known.length; j++) {
      if (cell.cases[j] == Cases.LOWER || cell.conditions.isPinned(j)) {
        known[j] = cell.conditions.lowerBounds[j].value();
      } else if (cell.cases[j] == Cases.UPPER) {
        known[j] = cell.conditions.upperBounds[j].value();
      } else if (cell.range(j).isPoint() && cell.range(j).isBounded()) {
        known[j] = Real.of(Rational.of(cell.lower(j)));
      }
    }
    Identities identities = new Identities(cell.conditions, known);
    for (int i = 0; i < known.length; i++) {
      if (cell.cases[i] == Cases.ZERO) {
        if (identities.contradicts(i, Cases.ZERO)) {
          return true;
        }
        identities.assumeZero(i);
      }
    }
    for (int i = 0; i < known.length; i++) {
      if (cell.cases[i] != Cases.ZERO && identities.contradicts(i, cell.cases[i])) {
        return true;
      }
    }
    return false;
  }

  /** A value that data rounded by another program could explain is no contradiction. */
  private boolean contradicts(int row, int cases) {
    Rational value = zeros.reduce(rows.get(row)).value();
    return value != null
        && (value.toDouble() < Cases.leastRow(cases) - 1e-9
            || value.toDouble() > Cases.greatestRow(cases) + 1e-9);
  }

  void assumeZero(int row) {
    zeros.add(rows.get(row));
  }

  boolean isZero(int row) {
    return zeros.reduce(rows.get(row)).isZero();
  }

  /** An unknown's value, or null if it does not follow. */
  @Nullable Rational valueOf(int unknown) {
    Real value = known[unknown];
    return value != null ? value.rational() : zeros.reduce(Polynomial.symbol(unknown)).value();
  }
}
