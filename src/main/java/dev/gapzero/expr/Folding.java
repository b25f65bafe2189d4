package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Rounding;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a graph, or a reader, computes with constants. */
@Internal
public enum Folding {
  /**
   * In real numbers, so that 0.1 + 0.7 is 0.8. A comparison or a floor that enclosures cannot
   * settle, such as √2 · √2 = 2, is settled by the doubles.
   */
  EXACT,

  /** In doubles. It is for formulas that describe floating-point operations themselves. */
  ROUNDED;

  private static final int HIGHEST_POWER = 1100;

  /** Readers run on a thread of their own, which inherits the setting. */
  private static final InheritableThreadLocal<Folding> IN_FORCE = new InheritableThreadLocal<>();

  /**
   * Has the graphs that a job makes fold in doubles. The fingerprints in sweep checkpoints of
   * version 1 are those of models that were read so.
   */
  public static <T> T rounded(Supplier<T> job) {
    IN_FORCE.set(ROUNDED);
    try {
      return job.get();
    } finally {
      IN_FORCE.remove();
    }
  }

  static Folding inForce() {
    return IN_FORCE.get() == null ? EXACT : ROUNDED;
  }

  /** The exact values of formulas that hold no variable. */
  public static List<Real> evaluate(List<Expr> formulas, double[] parameters) {
    if (formulas.stream().allMatch(Expr::isConstant)) {
      return formulas.stream().map(Expr::exactValue).toList();
    }
    Graph scratch = new Graph(formulas.get(0).graph.folding());
    return Substitution.withParameters(formulas, scratch, parameters).stream()
        .map(Expr::exactValue)
        .toList();
  }

  public Real plus(Real a, Real b) {
    double sum = a.value + b.value;
    if (isSettled(a, b, sum, sum - a.value == b.value && sum - b.value == a.value)) {
      return Real.of(sum);
    }
    if (a.is(0) || b.is(0)) {
      return a.is(0) ? b : a;
    }
    Real x = a.resolved();
    Real y = b.resolved();
    Real exact = x instanceof Fraction p && y instanceof Fraction q ? p.plus(q) : null;
    return exact != null ? exact : Ball.sum(x, y);
  }

  public Real times(Real a, Real b) {
    double product = a.value * b.value;
    boolean whole = Math.abs(product) < 0x1p53 && isWhole(a.value) && isWhole(b.value);
    if (isSettled(a, b, product, whole)) {
      return Real.of(product);
    }
    if (a.is(0) || b.is(0)) {
      return Real.ZERO;
    }
    if (a.is(1) || a.is(-1)) {
      return a.value > 0 ? b : b.negate();
    }
    if (b.is(1) || b.is(-1)) {
      return b.value > 0 ? a : a.negate();
    }
    Real x = a.resolved();
    Real y = b.resolved();
    Real exact = x instanceof Fraction p && y instanceof Fraction q ? p.times(q) : null;
    return exact != null ? exact : Ball.product(x, y);
  }

  /** A function of one number. */
  public Real apply(Op op, Real a) {
    double value = op.apply(a.value);
    if (isSettled(a, a, value, op == Op.ABS || op == Op.FLOOR)) {
      return Real.of(value);
    }
    Real exact =
        switch (op) {
          case SQUARE -> times(a, a);
          case ABS -> a.enclosure().contains(0) ? null : a.value < 0 ? a.negate() : a;
          case FLOOR -> floor(a);
          case SQRT -> a.resolved() instanceof Fraction p ? p.squareRoot() : null;
          default -> null;
        };
    return exact != null ? exact : image(op, a, a, value);
  }

  /** A function of two numbers. */
  public Real apply(Op op, Real a, Real b) {
    if (op == Op.MUL) {
      return times(a, b);
    }
    double value = op.apply(a.value, b.value);
    boolean chooses = op == Op.MIN || op == Op.MAX || op == Op.OR_ELSE;
    if (chooses
        && !Double.isNaN(value)
        && !(Double.isFinite(a.value) && Double.isFinite(b.value))) {
      return value == a.value ? a : b;
    }
    if (isSettled(a, b, value, chooses || op == Op.MOD || op.compares())) {
      return Real.of(value);
    }
    Real exact =
        switch (op) {
          case LESS, LESS_EQUAL, EQUAL -> Real.of(op.apply(Real.compare(a, b), 0));
          case OR_ELSE -> a;
          case MIN, MAX ->
              areOrdered(a, b) ? (Real.compare(a, b) <= 0) == (op == Op.MIN) ? a : b : null;
          case DIV -> quotient(a, b);
          case MOD -> remainder(a, b);
          case POW -> power(a, b);
          default -> null;
        };
    return exact != null ? exact : image(op, a, b, value);
  }

  /**
   * Whether the double is the whole result.
   *
   * @param exactOperation whether computing it from the operands' doubles did not round
   */
  private boolean isSettled(Real a, Real b, double result, boolean exactOperation) {
    return (exactOperation && isBinary(a) && isBinary(b) && Rounding.isExact(result))
        || this == ROUNDED
        || !(Double.isFinite(result) && Double.isFinite(a.value) && Double.isFinite(b.value));
  }

  private static boolean isBinary(Real number) {
    return number instanceof Real.Plain plain && plain.isBinary();
  }

  private static boolean isWhole(double x) {
    return x == Math.rint(x);
  }

  private static boolean areOrdered(Real a, Real b) {
    Interval shared = a.enclosure().intersect(b.enclosure());
    return shared.isEmpty() || a.equals(b) || !(a instanceof Ball || b instanceof Ball);
  }

  private static Real image(Op op, Real a, Real b, double value) {
    Real first = a.resolved();
    return Ball.image(op, first, op.arity() == 1 ? first : b.resolved(), value);
  }

  private static Real floor(Real a) {
    double floor = Math.floor(a.value);
    if (Math.abs(floor) >= 0x1p53) {
      return a;
    }
    return Real.of(Real.compare(a, Real.of(floor)) < 0 ? floor - 1 : floor);
  }

  private static Real quotient(Real a, Real b) {
    if (a.is(0) || b.is(1)) {
      return a;
    }
    Real x = a.resolved();
    Real y = b.resolved();
    Real exact = x instanceof Fraction p && y instanceof Fraction q ? p.dividedBy(q) : null;
    return exact != null ? exact : Ball.quotient(x, y);
  }

  private @Nullable Real remainder(Real a, Real b) {
    if (!(Math.abs(a.value / b.value) < 0x1p52
        && quotient(a, b).resolved() instanceof Fraction q)) {
      return null;
    }
    Real whole = q.value < 0 ? floor(q.negate()).negate() : floor(q);
    return plus(a, times(whole, b).negate());
  }

  private @Nullable Real power(Real base, Real exponent) {
    if (exponent.is(1) || exponent.is(2)) {
      return exponent.value == 1 ? base : times(base, base);
    }
    if (base.value == 0 || Math.abs(exponent.value) > HIGHEST_POWER) {
      return null;
    }
    boolean halves = isWhole(2 * exponent.value) && exponent.simplest().isPlain();
    if (!(halves && base.resolved() instanceof Fraction fraction)) {
      return null;
    }
    if (isWhole(exponent.value)) {
      return fraction.toThe((int) exponent.value);
    }
    Fraction root = fraction.squareRoot();
    return root == null ? null : root.toThe((int) (2 * exponent.value));
  }
}
