package dev.gapzero.method.enumeration.existence;

import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.solve.Findings.Region;
import java.util.List;

/**
 * That a box holds exactly one solution.
 *
 * @param point the solution, up to rounding
 * @param enclosure a much smaller box that holds it
 * @param exact the problem's own unknowns as fractions, or empty if they are not known so
 * @param basicOnly whether solutions without basic multipliers are not ruled out; see {@code
 *     Supports}
 */
public record Proof(
    Region box, double[] point, Region enclosure, List<Rational> exact, boolean basicOnly) {

  /**
   * The largest relative error of the first so many entries. One that may be 0 counts as of size 1.
   */
  public double error(int unknowns) {
    double error = Rounding.EPSILON / 2;
    for (int j = 0; j < unknowns; j++) {
      Interval side = Regions.side(enclosure, j);
      error = Math.max(error, side.width() / (side.contains(0) ? 1 : side.abs().lower()));
    }
    return error;
  }

  /** Whether both are certainly of one solution, though perhaps with different multipliers. */
  public boolean agreesWith(Proof other) {
    return Regions.holds(box, other.enclosure)
        || Regions.holds(other.box, enclosure)
        || (!exact.isEmpty() && exact.equals(other.exact));
  }
}
