/* The C dialect: a real is one SIMD register of points. kernels/operations.h says what a dialect
 * defines. No system header is read on x86, as <immintrin.h> takes longer than most kernels do. */

#if defined(__AVX512F__) && defined(__AVX512DQ__)
#define GZ_LANES 8
#define GZ_LANE_LIST(f, ...) \
  {f(0, __VA_ARGS__), f(1, __VA_ARGS__), f(2, __VA_ARGS__), f(3, __VA_ARGS__), \
   f(4, __VA_ARGS__), f(5, __VA_ARGS__), f(6, __VA_ARGS__), f(7, __VA_ARGS__)}
#elif defined(__AVX2__) && defined(__FMA__)
#define GZ_LANES 4
#define GZ_LANE_LIST(f, ...) {f(0, __VA_ARGS__), f(1, __VA_ARGS__), f(2, __VA_ARGS__), f(3, __VA_ARGS__)}
#define GZ_SPLAT_IS_DEAR
#define GZ_TILE 2 /* Sixteen registers do not hold five rows of four vectors. */
#else
#define GZ_LANES 2
#define GZ_LANE_LIST(f, ...) {f(0, __VA_ARGS__), f(1, __VA_ARGS__)}
#endif

typedef long long offset;
typedef double real __attribute__((vector_size(8 * GZ_LANES)));
typedef unsigned long long word __attribute__((vector_size(8 * GZ_LANES)));
typedef double unaligned __attribute__((vector_size(8 * GZ_LANES), aligned(8)));

#define GZ_ENTRY __attribute__((visibility("default")))
#define GZ_INLINE static inline __attribute__((always_inline))
#define GZ_CALLED static __attribute__((noinline, unused))
#define GZ_GLOBAL
#ifdef __clang__
#define GZ_UNROLL _Pragma("unroll")
#else
#define GZ_UNROLL _Pragma("GCC unroll 5")
#endif

/* The host calls the kernel once for each piece of a batch, with scratch memory of its own. */
#define GZ_FIRST_POINT 0
#define GZ_POINT_STEP GZ_BLOCK
#define GZ_OWN_SCRATCH(all, slots) (all)
#define GZ_SCRATCH_STRIDE 1

#define GZ_SAME(lane, x) x
#define gz_splat(x) ((real)GZ_LANE_LIST(GZ_SAME, x))
#define gz_load(at) ((real)*(const unaligned *)(at))
#define gz_store(at, x) (*(unaligned *)(at) = (x))
#define gz_bits(x) ((word)(x))
#define gz_real(x) ((real)(x))
#define gz_abs(x) gz_real(gz_bits(x) & 0x7fffffffffffffffULL)

#if GZ_LANES == 8 && !defined(__clang__)
/* GCC does not find mask registers in the portable forms below. The numbers are x86's predicates. */
typedef unsigned char mask;
#define GZ_COMPARE(a, b, predicate) __builtin_ia32_cmppd512_mask(a, b, predicate, 255, 4)
#define gz_lt(a, b) GZ_COMPARE(a, b, 17)
#define gz_le(a, b) GZ_COMPARE(a, b, 18)
#define gz_eq(a, b) GZ_COMPARE(a, b, 0)
#define gz_ne(a, b) GZ_COMPARE(a, b, 4)
#define gz_not_lt(a, b) GZ_COMPARE(a, b, 21)
#define gz_unordered(a, b) GZ_COMPARE(a, b, 3)
#define gz_any(m) ((m) != 0)
#define gz_pick(m, a, b) __builtin_ia32_blendmpd_512_mask(b, a, m)
#define gz_lesser(a, b) __builtin_ia32_minpd512_mask(a, b, a, 255, 4)
#define gz_greater(a, b) __builtin_ia32_maxpd512_mask(a, b, a, 255, 4)
#define gz_min(a, b) __builtin_ia32_minpd512_mask(a, b, a, gz_eq(a, a), 4)
#define gz_max(a, b) __builtin_ia32_maxpd512_mask(a, b, a, gz_eq(a, a), 4)
/* A NaN counts as true, and its bits then turn the choice into NaN: one instruction for each. */
#define GZ_CONDITION(c) \
  mask c##_holds = gz_ne(c, gz_splat(0.0)); \
  real c##_nan = __builtin_ia32_movapd512_mask(c, gz_splat(0.0), gz_ne(c, c));
#define gz_select(c, a, b) __builtin_ia32_orpd512_mask(a, c##_nan, b, c##_holds)
#define gz_fma(a, b, c) __builtin_ia32_vfmaddpd512_mask(a, b, c, 255, 4)
#define gz_sqrt(x) __builtin_ia32_sqrtpd512_mask(x, x, 255, 4)
#define gz_floor(x) __builtin_ia32_rndscalepd_mask(x, 9, x, 255, 4)
#else
typedef __typeof__(gz_splat(0.0) < gz_splat(0.0)) mask;
#define gz_not_lt(a, b) (~((a) < (b)))
#if GZ_LANES == 4 && !defined(__clang__)
#define gz_unordered(a, b) ((mask)__builtin_ia32_cmppd256(a, b, 3))
#define gz_any(m) (__builtin_ia32_movmskpd256((real)(m)) != 0)
#define gz_pick(m, a, b) __builtin_ia32_blendvpd256(b, a, (real)(m))
#define gz_lesser(a, b) __builtin_ia32_minpd256(a, b)
#define gz_greater(a, b) __builtin_ia32_maxpd256(a, b)
#define gz_fma(a, b, c) __builtin_ia32_vfmaddpd256(a, b, c)
#define gz_sqrt(x) __builtin_ia32_sqrtpd256(x)
#define gz_floor(x) __builtin_ia32_roundpd256(x, 9)
#else
#define gz_any(m) gz_any_lane(m)
GZ_INLINE int gz_any_lane(mask m) {
  long long found = 0;
  for (int lane = 0; lane < GZ_LANES; lane++) found |= m[lane];
  return found != 0;
}
#define GZ_CONDITION(c) mask c##_holds = c != 0.0, c##_nan = c != c;
#define gz_select(c, a, b) ((real)((mask)gz_pick(c##_holds, a, b) | c##_nan))
#define gz_pick(m, a, b) gz_blend(m, a, b)
GZ_INLINE real gz_blend(mask m, real a, real b) { return (real)((m & (mask)a) | (~m & (mask)b)); }
#if defined(__aarch64__)
#include <arm_neon.h>
#define gz_fma(a, b, c) ((real)vfmaq_f64((float64x2_t)(c), (float64x2_t)(a), (float64x2_t)(b)))
#define gz_sqrt(x) ((real)vsqrtq_f64((float64x2_t)(x)))
#define gz_floor(x) ((real)vrndmq_f64((float64x2_t)(x)))
#else
#define GZ_LANE_OF(lane, f, x) __builtin_##f((x)[lane])
#define gz_sqrt(x) ((real)GZ_LANE_LIST(GZ_LANE_OF, sqrt, x))
#define gz_floor(x) ((real)GZ_LANE_LIST(GZ_LANE_OF, floor, x))
#if defined(__clang__) && defined(__FMA__)
#define gz_fma(a, b, c) gz_fused(a, b, c)
GZ_INLINE real gz_fused(real a, real b, real c) {
#pragma clang fp contract(on)
  return a * b + c;
}
#else
#define gz_fma(a, b, c) ((a) * (b) + (c))
#define GZ_NO_FMA
#endif
#endif
#endif
#endif

#ifndef GZ_NO_FMA
#define GZ_OWN_ELEMENTARY
#endif

/* The C library's functions, a lane at a time. Only the lanes that are wanted pay for a call. */
GZ_CALLED real gz_by_lane(double (*f)(double), real wanted, real x, real others) {
  for (int lane = 0; lane < GZ_LANES; lane++)
    if (wanted[lane] != 0) others[lane] = f(x[lane]);
  return others;
}

GZ_CALLED real gz_by_lane2(double (*f)(double, double), real wanted, real x, real y, real others) {
  for (int lane = 0; lane < GZ_LANES; lane++)
    if (wanted[lane] != 0) others[lane] = f(x[lane], y[lane]);
  return others;
}

#define GZ_DECLARE(f) double f(double);
GZ_LIBRARY_FUNCTIONS(GZ_DECLARE)
double pow(double, double), atan2(double, double), fmod(double, double);

#define gz_library(f, x) gz_by_lane(f, gz_splat(1.0), x, x)
#define gz_library2(f, x, y) gz_by_lane2(f, gz_splat(1.0), x, y, x)
#define gz_library_where(m, f, x, others) gz_by_lane(f, gz_truth(m), x, others)
#define gz_pow_where(m, x, y, others) gz_by_lane2(pow, gz_truth(m), x, y, others)
