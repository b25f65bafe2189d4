package dev.gapzero.io.format;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import java.util.List;

/** The operations of AMPL that a graph has no node for. Model files and .nl files share them. */
public final class Formulas {
  private Formulas() {}

  public static Expr equal(Expr a, Expr b) {
    return a.graph().binary(Op.EQUAL, a, b);
  }

  public static Expr not(Expr a) {
    return equal(a, a.graph().constant(0));
  }

  /** The second operand may be undefined where the first is false. */
  public static Expr and(Expr a, Expr b) {
    return a.choose(not(not(b)), a.graph().constant(0));
  }

  /** The second operand may be undefined where the first is true. */
  public static Expr or(Expr a, Expr b) {
    return a.choose(a.graph().constant(1), not(not(b)));
  }

  public static Expr isWhole(Expr a) {
    return equal(a, a.floor());
  }

  public static Expr ceiling(Expr a) {
    return a.negate().floor().negate();
  }

  /** {@code a less b}. */
  public static Expr excess(Expr a, Expr b) {
    return a.minus(b).max(0);
  }

  /** {@code a div b}. */
  public static Expr wholeQuotient(Expr a, Expr b) {
    return truncate(a.dividedBy(b), a.graph().constant(0));
  }

  public static Expr truncate(Expr a, Expr places) {
    return toPlaces(a, places, 0);
  }

  /** Halves are rounded away from zero. */
  public static Expr round(Expr a, Expr places) {
    return toPlaces(a, places, 0.5);
  }

  public static Expr precision(Expr a, Expr digits) {
    return a.choose(round(a, digits.minus(1).minus(a.abs().log10().floor())), a);
  }

  /** Uses whole powers of ten only, which are exact, and so divides for negative places. */
  private static Expr toPlaces(Expr a, Expr places, double shift) {
    Expr ten = a.graph().constant(10);
    Expr up = ten.pow(places.max(0));
    Expr down = ten.pow(places.negate().max(0));
    Expr size = a.abs().times(up).dividedBy(down).plus(shift).floor().times(down).dividedBy(up);
    return withSignOf(a, size);
  }

  public static Expr withSignOf(Expr a, Expr size) {
    return a.lessThan(0).choose(size.negate(), size);
  }

  /** The continuous function that is 0 at {@code zero}, with one slope more than breakpoints. */
  public static Expr piecewiseLinear(List<Expr> breakpoints, List<Expr> slopes, Expr x, Expr zero) {
    Sum sum = x.graph().sum().add(slopes.get(0).times(x.minus(zero)));
    for (int k = 0; k < breakpoints.size(); k++) {
      Expr point = breakpoints.get(k);
      sum.add(slopes.get(k + 1).minus(slopes.get(k)).times(x.max(point).minus(zero.max(point))));
    }
    return sum.build();
  }
}
