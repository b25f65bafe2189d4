package dev.gapzero.sweep;

import dev.gapzero.expr.Expr;

/**
 * The inverse of the standard normal distribution as a formula, by Wichura's (1988) three rational
 * approximations, which are right to about 16 digits. Each is a numerator and a denominator, with
 * the highest power first.
 */
final class NormalQuantile {
  private static final double[][] CENTRAL = {
    {
      2509.0809287301227,
      33430.57558358813,
      67265.7709270087,
      45921.95393154987,
      13731.69376550946,
      1971.5909503065513,
      133.14166789178438,
      3.3871328727963665
    },
    {
      5226.495278852546,
      28729.085735721943,
      39307.89580009271,
      21213.794301586597,
      5394.196021424751,
      687.1870074920579,
      42.31333070160091,
      1.0
    }
  };

  private static final double[][] TAIL = {
    {
      0.0007745450142783414,
      0.022723844989269184,
      0.2417807251774506,
      1.2704582524523684,
      3.6478483247632045,
      5.769497221460691,
      4.630337846156546,
      1.4234371107496835
    },
    {
      1.0507500716444169e-09,
      0.0005475938084995345,
      0.015198666563616457,
      0.14810397642748008,
      0.6897673349851,
      1.6763848301838038,
      2.053191626637759,
      1.0
    }
  };

  private static final double[][] FAR_TAIL = {
    {
      2.0103343992922881e-07,
      2.7115555687434876e-05,
      0.0012426609473880784,
      0.026532189526576124,
      0.29656057182850487,
      1.7848265399172913,
      5.463784911164114,
      6.657904643501103
    },
    {
      2.0442631033899397e-15,
      1.421511758316446e-07,
      1.8463183175100548e-05,
      0.0007868691311456133,
      0.014875361290850615,
      0.1369298809227358,
      0.599832206555888,
      1.0
    }
  };

  private NormalQuantile() {}

  /** For a probability strictly between 0 and 1. */
  static Expr of(Expr p) {
    Expr q = p.minus(0.5);
    Expr central = q.times(rational(CENTRAL, q.square().negate().plus(0.180625)));
    Expr r = p.min(p.negate().plus(1)).log().negate().sqrt();
    Expr tail = r.atMost(5).choose(rational(TAIL, r.minus(1.6)), rational(FAR_TAIL, r.minus(5)));
    return q.abs().atMost(0.425).choose(central, q.lessThan(0).choose(tail.negate(), tail));
  }

  private static Expr rational(double[][] coefficients, Expr x) {
    return polynomial(coefficients[0], x).dividedBy(polynomial(coefficients[1], x));
  }

  private static Expr polynomial(double[] coefficients, Expr x) {
    Expr value = x.graph().constant(coefficients[0]);
    for (int k = 1; k < coefficients.length; k++) {
      value = value.times(x).plus(coefficients[k]);
    }
    return value;
  }
}
