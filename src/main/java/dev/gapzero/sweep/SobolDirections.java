package dev.gapzero.sweep;

import dev.gapzero.base.Hashing;
import dev.gapzero.kernel.UniformSequence;
import java.util.ArrayList;
import java.util.List;

/**
 * The direction numbers of a Sobol (1967) sequence, with Matoušek's (1998) random linear
 * scrambling. The primitive polynomials are taken in their natural order. Each dimension's initial
 * numbers are the best of some fixed pseudo-random ones, judged by its projections with the earlier
 * dimensions, which is the aim of Joe and Kuo (2008) too. So there is no table to limit the
 * dimensions.
 */
final class SobolDirections {
  private static final int BITS = UniformSequence.BITS;

  private static final int CANDIDATES = 48;

  /**
   * The search takes time as the square of the dimensions, so later ones take the first candidate.
   */
  private static final int MOST_SEARCHED = 400;

  /** So many leading digits of a coordinate are compared, over the first 2^24 points. */
  private static final int DIGITS = 4;

  private static final int COMPARED_BITS = 24;

  private SobolDirections() {}

  /** {@link UniformSequence#BITS} numbers for each dimension, as fractions of 2⁶⁴. */
  static long[] of(int dimensions, long seed) {
    long[] directions = new long[dimensions * BITS];
    List<int[]> earlier = new ArrayList<>();
    int polynomial = 1;
    for (int dimension = 0; dimension < dimensions; dimension++) {
      long[] own =
          dimension < MOST_SEARCHED ? best(polynomial, earlier) : unscrambled(polynomial, 0);
      long key = Hashing.mix(Hashing.mix(~seed) + dimension);
      for (int k = 0; k < BITS; k++) {
        directions[dimension * BITS + k] = scrambled(own[k], key);
      }
      do {
        polynomial += 2;
      } while (!isPrimitive(polynomial));
    }
    return directions;
  }

  /** Also adds the chosen candidate's parities to the earlier ones. */
  private static long[] best(int polynomial, List<int[]> earlier) {
    long[] best = {};
    double least = Double.POSITIVE_INFINITY;
    for (int candidate = 0; candidate < CANDIDATES; candidate++) {
      long[] directions = unscrambled(polynomial, candidate);
      int[] own = parities(directions);
      double penalty = earlier.stream().mapToDouble(other -> dependence(own, other)).sum();
      if (penalty < least) {
        least = penalty;
        best = directions;
      }
    }
    earlier.add(parities(best));
    return best;
  }

  /**
   * For each set of leading digits, the bits of an index that change the parity of those digits.
   */
  private static int[] parities(long[] directions) {
    int[] parities = new int[1 << DIGITS];
    for (int digits = 1; digits < parities.length; digits++) {
      for (int k = 0; k < COMPARED_BITS; k++) {
        parities[digits] |= (Long.bitCount(Long.reverse(directions[k]) & digits) & 1) << k;
      }
    }
    return parities;
  }

  /**
   * Two coordinates are correlated for as many points as two of their parities agree on, and the
   * more so the more significant the digits are.
   */
  private static double dependence(int[] a, int[] b) {
    double sum = 0;
    for (int i = 1; i < a.length; i++) {
      for (int j = 1; degree(i) + degree(j) < DIGITS; j++) {
        int agreed = Integer.numberOfTrailingZeros((a[i] ^ b[j]) | (1 << COMPARED_BITS));
        sum += (double) (1L << (2 * (agreed + DIGITS - degree(i) - degree(j))));
      }
    }
    return sum;
  }

  /** Bit j of the polynomial is its coefficient of x^j. That of degree 0 gives van der Corput's. */
  private static long[] unscrambled(int polynomial, int candidate) {
    int degree = degree(polynomial);
    long[] v = new long[BITS];
    for (int k = 0; k < BITS; k++) {
      if (degree == 0) {
        v[k] = Long.MIN_VALUE >>> k;
      } else if (k < degree) {
        v[k] =
            (Hashing.mix(((long) polynomial * CANDIDATES + candidate) * BITS + k) | 1) << (63 - k);
      } else {
        v[k] = v[k - degree] >>> degree;
        for (int j = 1; j <= degree; j++) {
          v[k] ^= ((polynomial >> (degree - j)) & 1) * v[k - j];
        }
      }
    }
    return v;
  }

  /** Each digit changes some of the less significant ones, which keeps the points a net. */
  private static long scrambled(long digits, long key) {
    long result = 0;
    for (long rest = digits; rest != 0; rest &= rest - 1) {
      long digit = Long.lowestOneBit(rest);
      result ^= digit | (Hashing.mix(key + digit) & (digit - 1));
    }
    return result;
  }

  private static int degree(int polynomial) {
    return 31 - Integer.numberOfLeadingZeros(polynomial);
  }

  /** Whether the powers of x modulo the polynomial run through every residue but zero. */
  private static boolean isPrimitive(int polynomial) {
    int top = Integer.highestOneBit(polynomial);
    int order = 0;
    int power = 1;
    do {
      power <<= 1;
      power ^= (power & top) == 0 ? 0 : polynomial;
      order++;
    } while (power != 1);
    return order == top - 1;
  }
}
