package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Polynomial;
import dev.gapzero.expr.exact.PolynomialExpansion;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.exact.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What follows exactly, by linear algebra on monomials, once some rows are known to be zero. */
public final class Identities {
  /**
   * A row may miss its range by this much, as its data may have been rounded by another program.
   */
  private static final double ROUNDING = 1e-9;

  private final @Nullable Real[] known;
  private final List<Polynomial> rows;
  private final Span zeros = new Span();

  /** The values of some unknowns are given, and null for the others. */
  public Identities(Conditions conditions, @Nullable Real[] known) {
    this.known = known;
    rows =
        PolynomialExpansion.of(
            conditions.box.structure().map(), conditions.box.parameters(), known);
  }

  /** Whether the rows that are zero fix a row at a value that its cases forbid. */
  public boolean contradicts(int row, int cases) {
    Rational value = zeros.reduce(rows.get(row)).value();
    return value != null
        && (value.toDouble() < Cases.leastRow(cases) - ROUNDING
            || value.toDouble() > Cases.greatestRow(cases) + ROUNDING);
  }

  public void assumeZero(int row) {
    zeros.add(rows.get(row));
  }

  public boolean isZero(int row) {
    return zeros.reduce(rows.get(row)).isZero();
  }

  /** An unknown's value, or null if it does not follow. */
  public @Nullable Rational valueOf(int unknown) {
    Real value = known[unknown];
    return value != null ? value.rational() : zeros.reduce(Polynomial.symbol(unknown)).value();
  }
}
