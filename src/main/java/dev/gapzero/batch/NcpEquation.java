package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.merit.FischerBurmeister;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One complementarity condition, restated as an equation for Newton's method, in its row's units.
 *
 * @param weight turns an entry of F's Jacobian into this row's entry
 * @param diagonal what the row has on its diagonal besides
 */
record NcpEquation(Expr value, UnaryOperator<Expr> weight, Expr diagonal) {
  /** Stands in for a bound that is infinite in some lanes only. Its square is finite. */
  private static final double FAR = 1e100;

  /** Keeps the slopes defined where both arguments vanish. */
  private static final double TINY = 1e-200;

  /** The natural residual. Its Newton step guesses the active set, and lands on bounds. */
  static NcpEquation natural(LaneProblem problem, int i, Expr f) {
    Expr residual = problem.residual(i, f);
    return onFace(
        problem, i, residual, residual == f ? problem.constant(1) : problem.equal(residual, f));
  }

  /** The row itself where the variable is free, and else a row that involves only the variable. */
  static NcpEquation onFace(LaneProblem problem, int i, Expr value, Expr free) {
    Expr zero = problem.constant(0);
    return new NcpEquation(
        value,
        entry -> free.choose(entry, zero),
        free.choose(zero, problem.scale(ReferenceScale.DISTANCE_WEIGHT, i)));
  }

  /** Billups's (1995) nesting of the Fischer-Burmeister function, which tolerates worse starts. */
  static NcpEquation fischerBurmeister(LaneProblem problem, int i, Expr f) {
    return new NcpEquation(f, entry -> entry, problem.constant(0))
        .bounded(problem, i, problem.pairLower, 1)
        .bounded(problem, i, problem.pairUpper, -1);
  }

  /** A smooth minimum of the slack and this if the sign is 1, and a maximum if it is -1. */
  private NcpEquation bounded(LaneProblem problem, int i, List<Expr> bounds, int sign) {
    if (bounds.get(i).isInfinite()) {
      return this;
    }
    Expr distanceWeight = problem.scale(ReferenceScale.DISTANCE_WEIGHT, i);
    Expr a = problem.slack(i, bounds).times(distanceWeight.times(sign)).min(FAR);
    Expr b = value.times(sign);
    FischerBurmeister phi = FischerBurmeister.of(a, b, TINY);
    Expr byA = phi.slope(a);
    Expr byB = phi.slope(b);
    Expr scale = weight.apply(byB);
    return new NcpEquation(
        phi.value().times(sign), scale::times, byA.times(distanceWeight).plus(byB.times(diagonal)));
  }
}
