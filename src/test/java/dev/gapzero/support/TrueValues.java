package dev.gapzero.support;

import ch.obermuhlner.math.big.BigDecimalMath;
import dev.gapzero.expr.Op;
import java.math.BigDecimal;
import java.math.MathContext;

/** The functions that BigDecimalMath lacks, from their definitions, with digits to spare. */
public final class TrueValues {
  private TrueValues() {}

  public static BigDecimal of(Op op, BigDecimal a, MathContext digits) {
    int leadingZeros = a.signum() == 0 ? 0 : Math.max(0, a.scale() - a.precision());
    MathContext more = new MathContext(digits.getPrecision() + leadingZeros + 5);
    return switch (op) {
      case EXPM1 -> BigDecimalMath.exp(a, more).subtract(BigDecimal.ONE);
      case LOG1P -> BigDecimalMath.log(a.add(BigDecimal.ONE), more);
      case ERF ->
          a.abs().doubleValue() < 6
              ? series(a, more)
              : BigDecimal.ONE.subtract(of(Op.ERFC, a, digits));
      case ERFC -> {
        if (a.abs().doubleValue() < 6) {
          yield BigDecimal.ONE.subtract(series(a, new MathContext(more.getPrecision() + 20)));
        }
        yield a.signum() > 0 ? tail(a, more) : BigDecimal.valueOf(2).subtract(tail(a.abs(), more));
      }
      default -> throw new IllegalArgumentException(op.name());
    };
  }

  /** erf x = 2 exp(-x²) / √π · Σ 2ⁿ x²ⁿ⁺¹ / (1 · 3 ⋯ (2n + 1)). */
  private static BigDecimal series(BigDecimal x, MathContext digits) {
    BigDecimal ratio = x.multiply(x, digits).multiply(BigDecimal.valueOf(2));
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal term = x;
    for (int n = 1; sum.add(term, digits).compareTo(sum) != 0; n++) {
      sum = sum.add(term, digits);
      term = term.multiply(ratio).divide(BigDecimal.valueOf(2L * n + 1), digits);
    }
    return sum.multiply(gaussian(x, digits)).multiply(BigDecimal.valueOf(2), digits);
  }

  /** Laplace's continued fraction, for x of at least 6. */
  private static BigDecimal tail(BigDecimal x, MathContext digits) {
    BigDecimal rest = x;
    for (int n = 120; n > 0; n--) {
      rest = x.add(BigDecimal.valueOf(n / 2.0).divide(rest, digits), digits);
    }
    return gaussian(x, digits).divide(rest, digits);
  }

  private static BigDecimal gaussian(BigDecimal x, MathContext digits) {
    return BigDecimalMath.exp(x.multiply(x).negate(), digits)
        .divide(BigDecimalMath.pi(digits).sqrt(digits), digits);
  }
}
