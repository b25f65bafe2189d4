package dev.gapzero.expr.interval;

import static dev.gapzero.expr.interval.Interval.ONE;
import static dev.gapzero.expr.interval.Interval.ZERO;
import static dev.gapzero.expr.interval.Interval.point;

import dev.gapzero.expr.Op;

/**
 * A thick plane around one operation: {@code a op b = s · a + t · b + e} for some s, t and e in the
 * three intervals. The slopes are as thin as rounding allows. The remainder shrinks with the square
 * of the operands' widths.
 */
record Plane(Interval first, Interval second, Interval remainder) {
  /** Below this relative width, a secant's slope is mostly rounding error. */
  private static final double SHORTEST_SECANT = 1e-6;

  /**
   * The plane over the operands' ranges, or the flat one if that is no worse.
   *
   * @param aFixed whether the first operand is a constant, which rounding may have given some width
   * @param result the operation's own range, which may be narrower than its image
   */
  static Plane around(
      Op op, Interval a, boolean aFixed, Interval b, boolean bFixed, Interval result) {
    Plane tilted =
        switch (op) {
          case MUL ->
              bFixed ? new Plane(b, ZERO, ZERO) : aFixed ? new Plane(ZERO, a, ZERO) : product(a, b);
          case DIV -> bFixed ? new Plane(ONE.dividedBy(b), ZERO, ZERO) : quotient(a, b, result);
          case MAX -> larger(a, b);
          case MIN -> larger(a.negate(), b.negate()).negated();
          case ABS -> absolute(a);
          case FLOOR, LESS, LESS_EQUAL, EQUAL -> flat(result);
          default -> function(op, a, b, bFixed, flat(result));
        };
    boolean limits =
        Double.isFinite(tilted.remainder.lower()) || Double.isFinite(tilted.remainder.upper());
    return limits && tilted.first.isBounded() && tilted.second.isBounded() ? tilted : flat(result);
  }

  private static Plane function(Op op, Interval a, Interval b, boolean bFixed, Plane flat) {
    if (!a.isBounded() || !b.isBounded() || !Images.isContinuous(op, a, b, flat.remainder)) {
      return flat;
    }
    Plane tilted = op.arity() == 1 || bFixed ? curve(op, a, b) : meanValue(op, a, b);
    double thickness = tilted.remainder.width();
    return thickness < flat.remainder.width() || thickness < Images.of(op, a, b).width()
        ? tilted
        : flat;
  }

  static Plane flat(Interval result) {
    return new Plane(ZERO, ZERO, result);
  }

  private Plane negated() {
    return new Plane(first, second, remainder.negate());
  }

  /** Without bounds, a plane through a corner still limits the product on one side. */
  private static Plane product(Interval a, Interval b) {
    boolean bounded = a.isBounded() && b.isBounded();
    double a0 = bounded ? a.middle() : Math.max(a.lower(), Math.min(a.upper(), 0));
    double b0 = bounded ? b.middle() : Math.max(b.lower(), Math.min(b.upper(), 0));
    IntervalSum rest = new IntervalSum().add(a.plus(-a0), b.plus(-b0)).add(-a0, -a0, b0, b0);
    return new Plane(point(b0), point(a0), rest.total());
  }

  /** Solves the plane around a = q · b for the quotient q, which works across a pole too. */
  private static Plane quotient(Interval a, Interval b, Interval q) {
    Plane product = product(q, b);
    return a.isEmpty() || product.first.contains(0)
        ? flat(q)
        : new Plane(
            ONE.dividedBy(product.first),
            product.second.dividedBy(product.first).negate(),
            product.remainder.dividedBy(product.first).negate());
  }

  /** With d = a - b, max(a, b) = θa + (1 - θ)b + max((1 - θ)d, -θd). */
  private static Plane larger(Interval a, Interval b) {
    Interval d = a.minus(b);
    double share =
        d.lower() >= 0 ? 1 : d.upper() <= 0 ? 0 : d.isBounded() ? d.upper() / d.width() : 0.5;
    Interval rest = ONE.minus(point(share));
    double most = Math.max(0, Math.max(rest.times(d).upper(), d.times(-share).upper()));
    return new Plane(point(share), rest, new Interval(0, most));
  }

  private static Plane absolute(Interval a) {
    Plane positivePart = larger(a, ZERO);
    return new Plane(positivePart.first.times(2).plus(-1), ZERO, positivePart.remainder.times(2));
  }

  /**
   * A function of a alone, with the secant's slope. The remainder is bounded both from the two ends
   * and by Taylor's formula; for a convex function the first is sharp above and the second below.
   */
  private static Plane curve(Op op, Interval a, Interval b) {
    Interval atLower = Images.of(op, point(a.lower()), b);
    Interval atUpper = Images.of(op, point(a.upper()), b);
    double slope =
        a.width() > SHORTEST_SECANT * Math.max(1, a.magnitude())
            ? (atUpper.middle() - atLower.middle()) / a.width()
            : Derivatives.first(op, 0, point(a.middle()), b).middle();
    if (!Double.isFinite(slope)) {
      return flat(Interval.ALL);
    }
    Interval tilt = point(slope);
    Interval touch = point(touchingPoint(op, a, b.middle(), slope));
    Interval offset = a.minus(touch);
    IntervalSum taylor = new IntervalSum().add(1, Images.of(op, touch, b)).add(-slope, touch);
    Interval bend = Derivatives.second(op, a, b);
    if (!(Double.isFinite(bend.lower()) || Double.isFinite(bend.upper()))) {
      return new Plane(
          tilt, ZERO, taylor.add(Derivatives.first(op, 0, a, b).plus(-slope), offset).total());
    }
    taylor
        .add(Derivatives.first(op, 0, touch, b).plus(-slope), offset)
        .add(bend, offset.square().times(0.5));
    Interval ends = atLower.minus(tilt.times(a.lower())).hull(atUpper.minus(tilt.times(a.upper())));
    Interval sag = bend.times(a.plus(-a.lower()).square()).times(0.125);
    return new Plane(tilt, ZERO, taylor.total().intersect(ends.minus(sag)));
  }

  /** Where the tangent is parallel to the secant, if that is easy to say. Any point is sound. */
  private static double touchingPoint(Op op, Interval a, double exponent, double slope) {
    double x =
        switch (op) {
          case EXP -> Math.log(slope);
          case LOG -> 1 / slope;
          case SQRT -> 0.25 / (slope * slope);
          case POW ->
              a.lower() < 0 && a.upper() > 0 && exponent % 2 != 0
                  ? 0
                  : Math.copySign(
                      Math.pow(Math.abs(slope / exponent), 1 / (exponent - 1)), a.middle());
          default -> a.middle();
        };
    return x > a.lower() && x < a.upper() ? x : a.middle();
  }

  private static Plane meanValue(Op op, Interval a, Interval b) {
    Interval a0 = point(a.middle());
    Interval b0 = point(b.middle());
    Interval byA = Derivatives.first(op, 0, a, b);
    Interval byB = Derivatives.first(op, 1, a, b);
    Interval s = point(byA.middle());
    Interval t = point(byB.middle());
    Interval atCentre = Images.of(op, a0, b0).minus(s.times(a0)).minus(t.times(b0));
    return new Plane(
        s, t, atCentre.plus(byA.minus(s).times(a.minus(a0))).plus(byB.minus(t).times(b.minus(b0))));
  }
}
