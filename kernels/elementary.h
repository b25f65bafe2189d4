/* sin, cos, exp, log and pow. The forms that end in _all work on n <= GZ_GROUP reals in place, and
 * pow's exponents follow its bases. One evaluation is a long chain of dependent operations, and a
 * loop lets the processor overlap them.
 *
 * A dialect that defines GZ_OWN_ELEMENTARY has a true fused multiply-add, the types word and mask,
 * and gz_bits, gz_real, gz_any and gz_pow_where. It gets a branch-free path for ordinary arguments.
 * Any other lane (huge, tiny, infinite or NaN) is redone by the platform's own function, so no lane's
 * result depends on its neighbours. The polynomials interpolate at Chebyshev nodes; their errors are
 * given in units of u = 2^-53. Measured against 80-bit arithmetic, sin and cos are within 2 units in
 * the last place, exp and log within 1, and pow within 2.5. */

#define GZ_ALL for (int k = 0; k < n; k++)

#ifndef GZ_OWN_ELEMENTARY

#define GZ_OF_GROUP GZ_INLINE
#define gz_sin(x) gz_library(sin, x)
#define gz_cos(x) gz_library(cos, x)
#define gz_exp(x) gz_library(exp, x)
#define gz_log(x) gz_library(log, x)
GZ_INLINE void gz_pow_all(int n, real *x) {
  GZ_ALL x[k] = gz_if_defined(x[k], x[n + k], gz_library2(pow, x[k], x[n + k]));
}

#else

#define GZ_OF_GROUP GZ_CALLED

#define GZ_REPAIR(unusual, f, x, y) \
  (__builtin_expect(gz_any(unusual), 0) ? gz_library_where(unusual, f, x, y) : y)

#define GZ_STEP(p, x, coefficient) p = gz_fma(p, x, gz_splat(coefficient))

/* Adding this rounds to a whole number, which then stands in the low bits. */
#define GZ_ROUNDER 0x1.8p52

/* Below this, three doubles of pi leave a reduced argument accurate even beside a multiple of pi. */
#define GZ_LARGEST_ANGLE 0x1p23

/* sin(x - turns * pi), negated where the lowest bit of parity is set. Polynomial: 0.33 u. */
GZ_INLINE real gz_reduced_sine(real x, real turns, real parity) {
  real r = gz_fma(turns, gz_splat(-0x1.921fb54442d18p+1), x);
  r = gz_fma(turns, gz_splat(-0x1.1a62633145c07p-53), r);
  r = gz_fma(turns, gz_splat(0x1.f1976b7ed8fbcp-109), r);
  real z = r * r;
  r = gz_real(gz_bits(r) ^ (gz_bits(parity) << 63));
  real p = gz_splat(0x1.89a4857c6d256p-49);
  GZ_STEP(p, z, -0x1.ae5138b98566ep-41);
  GZ_STEP(p, z, 0x1.6124015b470e4p-33);
  GZ_STEP(p, z, -0x1.ae6455a1d6befp-26);
  GZ_STEP(p, z, 0x1.71de3a545670fp-19);
  GZ_STEP(p, z, -0x1.a01a01a018aadp-13);
  GZ_STEP(p, z, 0x1.1111111111107p-7);
  GZ_STEP(p, z, -0x1.5555555555555p-3);
  real sine = gz_fma(r * z, p, r);
  /* Rounding must not carry it past 1, where asin and sqrt(1 - sin^2) would be undefined. */
  real capped = gz_lesser(gz_splat(1.0), sine);
  return gz_greater(gz_splat(-1.0), capped);
}

GZ_INLINE real gz_sin(real x) {
  real rounded = gz_fma(x, gz_splat(0x1.45f306dc9c883p-2), gz_splat(GZ_ROUNDER));
  real y = gz_reduced_sine(x, rounded - GZ_ROUNDER, rounded);
  mask unusual = gz_not_lt(gz_abs(x), gz_splat(GZ_LARGEST_ANGLE));
  return GZ_REPAIR(unusual, sin, x, y);
}

/* cos x = (-1)^j sin(x - (j - 1/2) pi). */
GZ_INLINE real gz_cos(real x) {
  real rounded = gz_fma(x, gz_splat(0x1.45f306dc9c883p-2), gz_splat(0.5)) + GZ_ROUNDER;
  real y = gz_reduced_sine(x, (rounded - GZ_ROUNDER) - 0.5, rounded);
  mask unusual = gz_not_lt(gz_abs(x), gz_splat(GZ_LARGEST_ANGLE));
  return GZ_REPAIR(unusual, cos, x, y);
}

/* log 2 in two parts. The first has 40 bits, so its product with an exponent is exact. */
#define GZ_LOG2_HIGH 0x1.62e42fefa2p-1
#define GZ_LOG2_LOW 0x1.9ef35793c7673p-41

/* exp(high + low), where low is tiny and the result is a normal number. Polynomial: 0.15 u. */
GZ_INLINE real gz_exp_of_pair(real high, real low) {
  real rounded = gz_fma(high, gz_splat(0x1.71547652b82fep+0), gz_splat(GZ_ROUNDER));
  real k = rounded - GZ_ROUNDER;
  real exact = gz_fma(k, gz_splat(-GZ_LOG2_HIGH), high);
  real rest = gz_fma(k, gz_splat(-GZ_LOG2_LOW), low);
  real r = exact + rest;
  real z = r * r;
  /* Odd and even terms make two chains of half the length. */
  real odd = gz_splat(0x1.af389ecfd94c2p-26);
  real even = gz_splat(0x1.28917c89b4f29p-22);
  GZ_STEP(odd, z, 0x1.71de0db2f6a8fp-19);
  GZ_STEP(even, z, 0x1.a019b9149a33bp-16);
  GZ_STEP(odd, z, 0x1.a01a01a7c2efep-13);
  GZ_STEP(even, z, 0x1.6c16c17889ef1p-10);
  GZ_STEP(odd, z, 0x1.11111111109b5p-7);
  GZ_STEP(even, z, 0x1.5555555553d68p-5);
  GZ_STEP(odd, z, 0x1.5555555555556p-3);
  GZ_STEP(even, z, 0x1.0000000000001p-1);
  real y = 1.0 + (exact + gz_fma(gz_fma(odd, r, even), z, rest));
  return gz_real(gz_bits(y) + (gz_bits(rounded) << 52));
}

GZ_INLINE real gz_exp(real x) {
  real y = gz_exp_of_pair(x, gz_splat(0.0));
  mask unusual = gz_not_lt(gz_abs(x), gz_splat(707.0));
  return GZ_REPAIR(unusual, exp, x, y);
}

/* log x as the result plus *low, to about 0.05 u, for a positive normal x. With x = 2^k m and m near
 * 1, log m = 2 atanh s for s = (m - 1) / (m + 1). Polynomial: 0.042 u. */
GZ_INLINE real gz_log_as_pair(real x, real *low) {
  word biased = (gz_bits(x) + 0x00095f619980c433UL) >> 52; /* Steps up where m passes sqrt 2. */
  real m = gz_real(gz_bits(x) - (biased << 52) + 0x3ff0000000000000UL);
  real k = gz_real(biased | 0x4330000000000000UL) - (0x1p52 + 1023);
  real f = m - 1.0;
  real reciprocal = 1.0 / (m + 1.0);
  real s = f * reciprocal;
  real sLow = gz_fnma(s, f, gz_fma(s, gz_splat(-2.0), f)) * reciprocal;
  real z = s * s;
  real z2 = z * z;
  real even = gz_splat(0x1.2b585ce66ecd3p-3);
  real odd = gz_splat(0x1.39fe5eebedfa5p-3);
  GZ_STEP(even, z2, 0x1.7462b4b689086p-3);
  GZ_STEP(odd, z2, 0x1.c71c62e558272p-3);
  GZ_STEP(even, z2, 0x1.2492492df1681p-2);
  GZ_STEP(odd, z2, 0x1.99999999952e1p-2);
  real p = gz_fma(gz_fma(even, z, odd), z, gz_splat(0x1.5555555555558p-1));
  real whole = k * GZ_LOG2_HIGH;
  real high = gz_fma(s, gz_splat(2.0), whole);
  real lost = gz_fma(s, gz_splat(2.0), whole - high);
  real small = gz_fma(gz_fma(sLow, z, sLow), gz_splat(2.0), gz_fma(k, gz_splat(GZ_LOG2_LOW), lost));
  real tail = gz_fma(s * z, p, small);
  real sum = high + tail;
  *low = (high - sum) + tail;
  return sum;
}

#define gz_not_positive_normal(x) \
  (gz_not_lt(gz_splat(0x1p-1022), x) | gz_not_lt(x, gz_splat(0x1p1023)))

GZ_INLINE real gz_log(real x) {
  real low;
  real y = gz_log_as_pair(x, &low);
  mask unusual = gz_not_positive_normal(x);
  return GZ_REPAIR(unusual, log, x, y);
}

/* The logarithm's error is multiplied by b log a, so the platform takes over where that is large. */
GZ_CALLED void gz_pow_all(int n, real *x) {
  real high[GZ_GROUP], low[GZ_GROUP];
  GZ_ALL high[k] = gz_log_as_pair(x[k], low + k);
  GZ_ALL {
    real a = x[k], b = x[n + k];
    real product = b * high[k];
    real y = gz_exp_of_pair(product, gz_fma(b, low[k], gz_fma(b, high[k], -product)));
    mask unusual = gz_not_positive_normal(a) | gz_not_lt(gz_abs(product), gz_splat(40.0));
    if (__builtin_expect(gz_any(unusual), 0)) {
      y = gz_pow_where(unusual, a, b, y);
      y = gz_if_defined(a, b, y);
    }
    x[k] = y;
  }
}

#endif

GZ_OF_GROUP void gz_sin_all(int n, real *x) { GZ_ALL x[k] = gz_sin(x[k]); }
GZ_OF_GROUP void gz_cos_all(int n, real *x) { GZ_ALL x[k] = gz_cos(x[k]); }
GZ_OF_GROUP void gz_exp_all(int n, real *x) { GZ_ALL x[k] = gz_exp(x[k]); }
GZ_OF_GROUP void gz_log_all(int n, real *x) { GZ_ALL x[k] = gz_log(x[k]); }
