package dev.gapzero.kernel.jvm;

import static dev.gapzero.kernel.jvm.VectorLoops.LANES;
import static dev.gapzero.kernel.jvm.VectorLoops.SPECIES;
import static dev.gapzero.kernel.jvm.VectorLoops.all;
import static dev.gapzero.kernel.jvm.VectorLoops.load;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link Elementary}'s loops on the Vector API, line for line.
 *
 * <p>Ranges are checked on the bits: a sum that overflows leaves its sign in {@code outside}. That
 * needs no masks and no conversions, which JDK 17 does not compile on every processor.
 */
final class VectorElementary extends Elementary {
  private static final VectorSpecies<Long> LONGS = SPECIES.withLanes(long.class);

  static void sine(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    DoubleVector w0 = all(w[pass.weight()]);
    DoubleVector w1 = all(w[pass.weight() + 1]);
    DoubleVector w2 = all(w[pass.weight() + 2]);
    LongVector outside = LongVector.zero(LONGS);
    for (int i = from; i < to; i += LANES) {
      DoubleVector x = load(m, a + i).fma(w0, w1);
      DoubleVector rounded = x.fma(all(1 / Math.PI), w2).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER).sub(w2);
      DoubleVector r = k.fma(all(-PI_2), k.fma(all(-PI_1), k.fma(all(-PI_0), x)));
      DoubleVector z = r.mul(r);
      outside =
          x.mul(ANGLE_WEIGHT)
              .fma(x, z)
              .abs()
              .reinterpretAsLongs()
              .add(Long.MAX_VALUE - bits(LARGEST_SQUARE))
              .or(outside);
      DoubleVector fit = z.fma(all(S7), all(S6)).fma(z, all(S5)).fma(z, all(S4)).fma(z, all(S3));
      fit = fit.fma(z, all(S2)).fma(z, all(S1)).fma(z, all(S0));
      LongVector sign = rounded.reinterpretAsLongs().lanewise(LSHL, 63);
      fit.fma(z.mul(r), r)
          .reinterpretAsLongs()
          .lanewise(XOR, sign)
          .reinterpretAsDoubles()
          .intoArray(m, t + i);
    }
    m[BlockLayout.FLAG] += (double) (LongVector.zero(LONGS).or(outside).reduceLanes(OR) >>> 63);
  }

  static void exponential(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    LongVector outside = LongVector.zero(LONGS);
    for (int i = from; i < to; i += LANES) {
      DoubleVector x = load(m, a + i);
      outside =
          x.abs().reinterpretAsLongs().add(Long.MAX_VALUE - bits(LARGEST_LOGARITHM)).or(outside);
      DoubleVector rounded = x.fma(all(1 / LOG_2), all(ROUNDER));
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r =
          k.fma(all(-LOG_2_HIGH), x).add(k.fma(all(-LOG_2_LOW), load(m, b + (i & bMask))));
      DoubleVector fit = r.fma(all(E9), all(E8)).fma(r, all(E7)).fma(r, all(E6)).fma(r, all(E5));
      fit = fit.fma(r, all(E4)).fma(r, all(E3)).fma(r, all(E2)).fma(r, all(E1));
      fit = fit.fma(r, all(E0)).fma(r, all(1)).fma(r, all(1));
      LongVector twos = rounded.reinterpretAsLongs().lanewise(LSHL, 52);
      fit.reinterpretAsLongs().add(twos).reinterpretAsDoubles().intoArray(m, t + i);
    }
    m[BlockLayout.FLAG] += (double) (LongVector.zero(LONGS).or(outside).reduceLanes(OR) >>> 63);
  }

  static void splitFraction(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    LongVector outside = LongVector.zero(LONGS);
    for (int i = from; i < to; i += LANES) {
      LongVector x = load(m, a + (i & aMask)).reinterpretAsLongs();
      outside = x.sub(1L << 52).or(x.add(1L << 52)).or(outside);
      LongVector shifted = x.add(ONE - ROOT_HALF);
      DoubleVector biased = shifted.lanewise(LSHR, 52).or(ROUNDER_BITS).reinterpretAsDoubles();
      biased.sub(ROUNDER + 1023).intoArray(m, t + i);
      DoubleVector f = shifted.and(FRACTION).add(ROOT_HALF).reinterpretAsDoubles().sub(1.0);
      f.intoArray(m, b + i);
      f.div(f.add(2.0)).intoArray(m, c + i);
    }
    m[BlockLayout.FLAG] += (double) (LongVector.zero(LONGS).or(outside).reduceLanes(OR) >>> 63);
  }

  static void logarithm(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    int cMask = pass.mask(2);
    LongVector outside = LongVector.zero(LONGS);
    for (int i = from; i < to; i += LANES) {
      DoubleVector y = load(m, c + (i & cMask));
      outside =
          y.abs().reinterpretAsLongs().add(Long.MAX_VALUE - bits(LARGEST_EXPONENT)).or(outside);
      DoubleVector twos = load(m, t + i);
      DoubleVector f = load(m, a + i);
      DoubleVector s = load(m, b + i);
      DoubleVector z = s.mul(s);
      DoubleVector fit = z.fma(all(L6), all(L5)).fma(z, all(L4)).fma(z, all(L3)).fma(z, all(L2));
      fit = fit.fma(z, all(L1)).fma(z, all(L0));
      DoubleVector rest = fit.mul(z).sub(f).fma(s, twos.mul(LOG_2_LOW));
      DoubleVector whole = twos.mul(LOG_2_HIGH);
      DoubleVector high = whole.add(f).add(rest);
      DoubleVector low = whole.sub(high).add(f).add(rest);
      DoubleVector product = y.mul(high);
      product.intoArray(m, t + i);
      y.fma(low, y.fma(high, product.neg())).intoArray(m, a + i);
    }
    m[BlockLayout.FLAG] += (double) (LongVector.zero(LONGS).or(outside).reduceLanes(OR) >>> 63);
  }
}
