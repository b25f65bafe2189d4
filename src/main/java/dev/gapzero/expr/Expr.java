package dev.gapzero.expr;

import dev.gapzero.base.Hashing;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable formula in the variables and parameters of one model.
 *
 * <p>Formulas that are built alike are the same object, so {@code ==} compares them and a repeated
 * part is computed once.
 */
public final class Expr {
  static final int HAS_VARIABLE = 1;
  static final int HAS_PARAMETER = 2;
  static final int HAS_CALL = 4;

  final Graph graph;
  final Op op;
  final Expr[] operands;
  final double[] coefficients;
  final double value;

  /** The value and then the coefficients, where they are not plain doubles; null if all are. */
  final @Nullable Real @Nullable [] exact;

  final int index;
  final @Nullable External external;

  /** Depends on the formula alone, not on when it was built, so orderings by it are repeatable. */
  final int structure;

  final int contents;

  /** How many nodes its graph had before it. Set once, before the node is handed out. */
  int number;

  Expr(
      Graph graph,
      Op op,
      Expr[] operands,
      double[] coefficients,
      double value,
      @Nullable Real @Nullable [] exact,
      int index,
      @Nullable External external) {
    this.graph = graph;
    this.op = op;
    this.operands = operands;
    this.coefficients = coefficients;
    this.value = value;
    this.exact = exact;
    this.index = index;
    this.external = external;
    long hash = mix(mix(op.name().hashCode(), index), Double.doubleToLongBits(value));
    int found =
        op == Op.VARIABLE
            ? HAS_VARIABLE
            : op == Op.PARAMETER ? HAS_PARAMETER : op == Op.CALL ? HAS_CALL : 0;
    for (Expr operand : operands) {
      hash = mix(hash, operand.structure);
      found |= operand.contents;
    }
    for (double coefficient : coefficients) {
      hash = mix(hash, Double.doubleToLongBits(coefficient));
    }
    this.structure = (int) mix(hash, operands.length);
    this.contents = found;
  }

  /** The order of operands depends on it, and so do the fingerprints in stored checkpoints. */
  private static long mix(long hash, long more) {
    long mixed = (Long.rotateLeft(hash, 23) ^ more) * Hashing.GOLDEN_GAMMA;
    return mixed ^ (mixed >>> 32);
  }

  /** Adds one or more terms. For long sums this is faster than a chain of {@link #plus}. */
  public static Expr sum(List<Expr> terms) {
    if (terms.isEmpty()) {
      throw new InputException("a sum needs at least one term; write model.constant(0) for none");
    }
    Sum sum = terms.get(0).graph.sum();
    terms.forEach(sum::add);
    return sum.build();
  }

  public Expr plus(Expr other) {
    return graph.sum().add(this).add(other).build();
  }

  public Expr plus(double other) {
    return graph.sum().add(this).add(other).build();
  }

  public Expr minus(Expr other) {
    return graph.sum().add(this).add(-1, other).build();
  }

  public Expr minus(double other) {
    return plus(-other);
  }

  public Expr negate() {
    return times(-1);
  }

  public Expr times(Expr other) {
    return graph.binary(Op.MUL, this, other);
  }

  public Expr times(double factor) {
    return graph.sum().add(factor, this).build();
  }

  @Internal
  public Expr times(Real factor) {
    return graph.sum().add(factor, this).build();
  }

  public Expr dividedBy(Expr other) {
    return graph.binary(Op.DIV, this, other);
  }

  public Expr dividedBy(double other) {
    return dividedBy(graph.constant(other));
  }

  public Expr pow(Expr other) {
    return graph.binary(Op.POW, this, other);
  }

  public Expr pow(double other) {
    return pow(graph.constant(other));
  }

  public Expr min(Expr other) {
    return graph.binary(Op.MIN, this, other);
  }

  public Expr min(double other) {
    return min(graph.constant(other));
  }

  public Expr max(Expr other) {
    return graph.binary(Op.MAX, this, other);
  }

  public Expr max(double other) {
    return max(graph.constant(other));
  }

  /** 1 where this is less than the other, else 0. */
  public Expr lessThan(Expr other) {
    return graph.binary(Op.LESS, this, other);
  }

  public Expr lessThan(double other) {
    return lessThan(graph.constant(other));
  }

  /** 1 where this is at most the other, else 0. */
  public Expr atMost(Expr other) {
    return graph.binary(Op.LESS_EQUAL, this, other);
  }

  public Expr atMost(double other) {
    return atMost(graph.constant(other));
  }

  /** The first choice where this is not zero, else the second. The other may be undefined there. */
  public Expr choose(Expr ifTrue, Expr ifFalse) {
    return graph.select(this, ifTrue, ifFalse);
  }

  /** The angle of the point whose ordinate is this. */
  public Expr atan2(Expr abscissa) {
    return graph.binary(Op.ATAN2, this, abscissa);
  }

  public Expr square() {
    return graph.unary(Op.SQUARE, this);
  }

  public Expr abs() {
    return graph.unary(Op.ABS, this);
  }

  public Expr floor() {
    return graph.unary(Op.FLOOR, this);
  }

  public Expr sqrt() {
    return graph.unary(Op.SQRT, this);
  }

  public Expr exp() {
    return graph.unary(Op.EXP, this);
  }

  public Expr log() {
    return graph.unary(Op.LOG, this);
  }

  public Expr log10() {
    return graph.unary(Op.LOG10, this);
  }

  public Expr sin() {
    return graph.unary(Op.SIN, this);
  }

  public Expr cos() {
    return graph.unary(Op.COS, this);
  }

  public Expr tan() {
    return graph.unary(Op.TAN, this);
  }

  public Expr asin() {
    return graph.unary(Op.ASIN, this);
  }

  public Expr acos() {
    return graph.unary(Op.ACOS, this);
  }

  public Expr atan() {
    return graph.unary(Op.ATAN, this);
  }

  public Expr sinh() {
    return graph.unary(Op.SINH, this);
  }

  public Expr cosh() {
    return graph.unary(Op.COSH, this);
  }

  public Expr tanh() {
    return graph.unary(Op.TANH, this);
  }

  public Expr asinh() {
    return graph.unary(Op.ASINH, this);
  }

  public Expr acosh() {
    return graph.unary(Op.ACOSH, this);
  }

  public Expr atanh() {
    return graph.unary(Op.ATANH, this);
  }

  /** exp(x) - 1, which keeps its digits near zero. */
  public Expr expm1() {
    return graph.unary(Op.EXPM1, this);
  }

  /** log(1 + x), which keeps its digits near zero. */
  public Expr log1p() {
    return graph.unary(Op.LOG1P, this);
  }

  /** The error function. The standard normal distribution function is (1 + erf(x / √2)) / 2. */
  public Expr erf() {
    return graph.unary(Op.ERF, this);
  }

  /** 1 - erf(x), which keeps its digits in the tail. */
  public Expr erfc() {
    return graph.unary(Op.ERFC, this);
  }

  /** -1, 0 or 1. */
  public Expr sign() {
    return graph.constant(0).lessThan(this).minus(lessThan(0));
  }

  /** sign(x) · |x|^exponent. For a positive exponent it is continuous at zero, also in proofs. */
  public Expr signPower(Expr exponent) {
    if (exponent.isConstant(1) || exponent.isConstant(2)) {
      return exponent.isConstant(1) ? this : times(abs());
    }
    if (exponent.isConstant() && exponent.value <= 0) {
      return sign().times(abs().pow(exponent));
    }
    return max(0).pow(exponent).minus(negate().max(0).pow(exponent));
  }

  public Expr signPower(double exponent) {
    return signPower(graph.constant(exponent));
  }

  @Internal
  public Graph graph() {
    return graph;
  }

  @Internal
  public Op op() {
    return op;
  }

  @Internal
  public int arity() {
    return operands.length;
  }

  @Internal
  public Expr operand(int k) {
    return operands[k];
  }

  /** The factor on an operand of a sum. To build formulas, use {@link #exactCoefficient}. */
  @Internal
  public double coefficient(int k) {
    return coefficients[k];
  }

  @Internal
  public Real exactCoefficient(int k) {
    Real number = exact == null ? null : exact[k + 1];
    return number == null ? Real.of(coefficients[k]) : number;
  }

  @Internal
  public Real exactValue() {
    Real number = exact == null ? null : exact[0];
    return number == null ? Real.of(value) : number;
  }

  /** Whether it is a number times one formula. */
  @Internal
  public boolean isMultiple() {
    return op == Op.SUM
        && operands.length == 1
        && value == 0
        && (exact == null || exact[0] == null);
  }

  /** The value of a constant, or the constant term of a sum. To build, use {@link #exactValue}. */
  @Internal
  public double value() {
    return value;
  }

  /** Which variable, parameter or result of a call this is. */
  @Internal
  public int index() {
    return index;
  }

  @Internal
  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  /** Whether it is that number exactly, and does not merely round to it. */
  @Internal
  public boolean isConstant(double number) {
    return op == Op.CONSTANT && value == number && exact == null;
  }

  /** Whether it is a constant that is infinite, as a missing bound is. */
  @Internal
  public boolean isInfinite() {
    return op == Op.CONSTANT && Double.isInfinite(value);
  }

  @Internal
  public boolean hasVariable() {
    return (contents & HAS_VARIABLE) != 0;
  }

  @Internal
  public boolean hasParameter() {
    return (contents & HAS_PARAMETER) != 0;
  }

  /** Whether it calls Java code, which only the interpreter can run. */
  @Internal
  public boolean hasCall() {
    return (contents & HAS_CALL) != 0;
  }

  /** The formula as a model file would state it. A very long one is cut off with "...". */
  @Override
  public String toString() {
    return FormulaText.of(this);
  }
}
