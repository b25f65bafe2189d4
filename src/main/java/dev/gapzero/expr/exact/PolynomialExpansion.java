package dev.gapzero.expr.exact;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.expr.interval.Images;
import dev.gapzero.expr.interval.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies formulas out into polynomials, which equal them wherever they are defined. Symbol j is
 * variable j. Whatever is no polynomial, or would be too long, becomes a further symbol.
 */
public final class PolynomialExpansion {
  private static final long HEAVIEST_PRODUCT = 4000;

  /**
   * Once this much has been written out, about a tenth of a second's work, the rest stays opaque.
   */
  private static final long MOST_WEIGHT = 100_000;

  private static final int HIGHEST_POWER = 32;

  /** Equal operations on equal operands get one symbol. */
  private record Opaque(Object operation, List<Polynomial> operands) {}

  private final double[] parameters;
  private final @Nullable Real[] known;
  private final Map<Opaque, Polynomial> symbols = new HashMap<>();
  private long spent;

  private PolynomialExpansion(double[] parameters, @Nullable Real[] known) {
    this.parameters = parameters;
    this.known = known;
  }

  /**
   * Expands formulas. A constant that is no fraction becomes a symbol too.
   *
   * @param known each variable's value, or null where it stays a symbol
   */
  public static List<Polynomial> of(
      List<Expr> formulas, double[] parameters, @Nullable Real[] known) {
    PolynomialExpansion expansion = new PolynomialExpansion(parameters, known);
    TopologicalOrder order = TopologicalOrder.of(formulas);
    Polynomial[] images = new Polynomial[order.size()];
    for (int position = 0; position < images.length; position++) {
      Expr node = order.node(position);
      List<Polynomial> operands = new ArrayList<>();
      for (int k = 0; k < node.arity(); k++) {
        operands.add(images[order.position(node.operand(k))]);
      }
      boolean affordable = expansion.spent < MOST_WEIGHT || node.arity() == 0;
      images[position] =
          affordable ? expansion.expand(node, operands) : expansion.symbol(node, List.of());
      expansion.spent += images[position].weight();
    }
    return formulas.stream().map(formula -> images[order.position(formula)]).toList();
  }

  private Polynomial expand(Expr node, List<Polynomial> operands) {
    return switch (node.op()) {
      case CONSTANT -> number(node.exactValue());
      case PARAMETER -> number(Real.of(parameters[node.index()]));
      case VARIABLE -> {
        Real value = known[node.index()];
        yield value == null ? Polynomial.symbol(node.index()) : number(value);
      }
      case SUM -> {
        Polynomial sum = number(node.exactValue());
        for (int k = 0; k < operands.size(); k++) {
          sum = sum.plus(Rational.ONE, product(number(node.exactCoefficient(k)), operands.get(k)));
        }
        yield sum;
      }
      case MUL -> product(operands.get(0), operands.get(1));
      case SQUARE -> product(operands.get(0), operands.get(0));
      case DIV -> product(operands.get(0), inverse(operands.get(1)));
      case POW -> power(operands.get(0), operands.get(1));
      case SELECT -> {
        Rational test = operands.get(0).value();
        yield test == null ? symbol(Op.SELECT, operands) : operands.get(test.signum() != 0 ? 1 : 2);
      }
      case CALL, RESULT, OR_ELSE -> symbol(node, operands);
      default -> function(node.op(), operands);
    };
  }

  private Polynomial number(Real number) {
    Rational value = number.rational();
    if (value != null) {
      return Polynomial.constant(value);
    }
    return number.doubleValue() < 0
        ? Polynomial.ZERO.plus(Rational.ONE.negate(), symbol(number.negate(), List.of()))
        : symbol(number, List.of());
  }

  private Polynomial product(Polynomial a, Polynomial b) {
    return a.weight() * b.weight() <= HEAVIEST_PRODUCT ? a.times(b) : symbol(Op.MUL, List.of(a, b));
  }

  private Polynomial inverse(Polynomial a) {
    Rational value = a.value();
    return value == null || a.isZero()
        ? symbol(Op.DIV, List.of(a))
        : Polynomial.constant(value.inverse());
  }

  private Polynomial power(Polynomial base, Polynomial exponent) {
    Rational value = exponent.value();
    double count = value == null || value.denominator().bitLength() > 1 ? 0.5 : value.toDouble();
    if (count == 0.5 || Math.abs(count) > HIGHEST_POWER) {
      return function(Op.POW, List.of(base, exponent));
    }
    Polynomial factor = count < 0 ? inverse(base) : base;
    Polynomial power = Polynomial.constant(Rational.ONE);
    for (int k = 0; k < Math.abs(count); k++) {
      power = product(power, factor);
    }
    return power;
  }

  /** A function of constants is known if it only compares them, or if its enclosure is a point. */
  private Polynomial function(Op op, List<Polynomial> operands) {
    Polynomial last = operands.get(operands.size() - 1);
    Rational a = operands.get(0).value();
    Rational b = last.value();
    if (a == null || b == null) {
      return symbol(op, operands);
    }
    int order = a.plus(b.negate()).signum();
    return switch (op) {
      case ABS -> Polynomial.constant(a.signum() < 0 ? a.negate() : a);
      case MIN -> order <= 0 ? operands.get(0) : last;
      case MAX -> order >= 0 ? operands.get(0) : last;
      case LESS, LESS_EQUAL, EQUAL -> number(Real.of(op.apply(order, 0)));
      default -> {
        Interval image = Images.of(op, a.enclosure(), b.enclosure());
        yield image.isPoint() && Interval.constant(image.lower()).isPoint()
            ? number(Real.of(image.lower()))
            : symbol(op, operands);
      }
    };
  }

  private Polynomial symbol(Object operation, List<Polynomial> operands) {
    int next = known.length + symbols.size();
    return symbols.computeIfAbsent(new Opaque(operation, operands), key -> Polynomial.symbol(next));
  }
}
