package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;

/**
 * An interval whose ends are formulas, so that a backend can compute it for many boxes at once.
 *
 * <p>An end that comes out as NaN is unknown. Every operation passes that on, so a pole, an
 * overflow or ∞ - ∞ loses a bound and never makes a wrong one. Devices have no directed rounding,
 * so each result is moved outward by more than its error.
 */
record Ends(Expr lower, Expr upper) {
  /** More than underflow can lose, and large enough that no subnormal number slows the kernel. */
  static final double UNDERFLOW = 1e-290;

  /** Room for the rounding of an arithmetic operation, and for that of the widening itself. */
  private static final double SPARE_ULPS = 2;

  static Ends between(Expr a, Expr b) {
    return new Ends(a.min(b), a.max(b));
  }

  @SuppressWarnings("ReferenceEquality") // Equal formulas are one object.
  boolean isPoint() {
    return lower == upper;
  }

  /** Moves outward two values that are each off by at most so many units in the last place. */
  Ends widened(double ulps) {
    double error = (ulps + SPARE_ULPS) * Rounding.EPSILON;
    return new Ends(
        lower.graph().sum().add(lower).add(-error, lower.abs()).add(-UNDERFLOW).build(),
        lower.graph().sum().add(upper).add(error, upper.abs()).add(UNDERFLOW).build());
  }

  /** The values of an operation at both ends, not yet widened. */
  Ends apply(Op op) {
    return new Ends(lower.graph().unary(op, lower), lower.graph().unary(op, upper));
  }

  /** The extremes of an operation at the four corners, not yet widened. */
  Ends corners(Op op, Ends other) {
    return other.from(op, lower).hull(other.from(op, upper));
  }

  private Ends from(Op op, Expr first) {
    return between(first.graph().binary(op, first, lower), first.graph().binary(op, first, upper));
  }

  Ends times(Ends other) {
    return corners(Op.MUL, other).widened(0);
  }

  /** The quotients; unknown if the divisor holds zero. */
  Ends over(Ends divisor) {
    Expr one = lower.graph().constant(1);
    Ends inverse = new Ends(one.dividedBy(divisor.upper), one.dividedBy(divisor.lower));
    // The inverse of a huge divisor may be subnormal, and have lost two bits.
    return corners(Op.MUL, inverse.unknownIf(divisor.holdsZero())).widened(4);
  }

  Ends plus(double number) {
    return new Ends(lower.plus(number), upper.plus(number)).widened(0);
  }

  Ends plus(Ends other) {
    return new Ends(lower.plus(other.lower), upper.plus(other.upper)).widened(0);
  }

  Ends negate() {
    return new Ends(upper.negate(), lower.negate());
  }

  /** The intersection, in which an unknown limit does not count. */
  Ends meet(Ends limits) {
    return new Ends(
        lower.graph().binary(Op.OR_ELSE, lower.max(limits.lower), lower),
        lower.graph().binary(Op.OR_ELSE, upper.min(limits.upper), upper));
  }

  Expr magnitude() {
    return upper.max(lower.negate());
  }

  Expr middle() {
    return lower.graph().sum().add(0.5, lower).add(0.5, upper).build();
  }

  /** More than the distance from the {@link #middle} to either end, by at least a margin. */
  Expr radius(double margin) {
    Sum radius = lower.graph().sum().add(0.5, upper).add(-0.5, lower);
    return radius.add(4 * Rounding.EPSILON, magnitude()).add(margin + UNDERFLOW).build();
  }

  Ends hull(Ends other) {
    return new Ends(lower.min(other.lower), upper.max(other.upper));
  }

  /** The part within some limits. */
  Ends within(Interval limits) {
    return new Ends(
        Double.isFinite(limits.lower()) ? lower.max(limits.lower()) : lower,
        Double.isFinite(limits.upper()) ? upper.min(limits.upper()) : upper);
  }

  Ends swapped() {
    return new Ends(upper, lower);
  }

  Ends abs() {
    return new Ends(lower.max(upper.negate()).max(0), magnitude());
  }

  /** 1 if it holds zero, else 0. */
  Expr holdsZero() {
    return lower.max(upper.negate()).atMost(0);
  }

  /** This where a condition is 0, and the other interval where it is not. */
  Ends unless(Expr condition, Ends other) {
    return new Ends(condition.choose(other.lower, lower), condition.choose(other.upper, upper));
  }

  Ends unknownIf(Expr condition) {
    Expr unknown = lower.graph().constant(Double.NaN);
    return unless(condition, new Ends(unknown, unknown));
  }

  /** 0 only if no phase + k · period lies in the interval. */
  Expr mayHold(double phase, double period) {
    Expr from = lower.minus(phase).times(1 / period);
    Expr to = upper.minus(phase).times(1 / period);
    Expr slack = from.abs().max(to.abs()).plus(1).times(16 * Rounding.EPSILON);
    return from.minus(slack).atMost(to.plus(slack).floor());
  }
}
