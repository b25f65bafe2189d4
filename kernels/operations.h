/* What each operation means, in every dialect. NaN stands for "undefined" and is passed on as
 * expr.Op lays down. Arguments are names or array elements, so a macro may repeat them.
 *
 * A dialect comes before this file, and defines
 *
 *   real, offset            the values of GZ_LANES points, and a 64-bit integer
 *   GZ_ENTRY                the qualifiers of the kernel
 *   GZ_INLINE, GZ_CALLED    those of a function that is always, or never, inlined
 *   GZ_GLOBAL               the address space of buffers
 *   GZ_UNROLL               a request to unroll the next loop
 *   GZ_FIRST_POINT          where this thread starts, and
 *   GZ_POINT_STEP           how far it moves on from one block of GZ_BLOCK points to its next
 *   GZ_OWN_SCRATCH(all, n)  where this thread's n reals of scratch memory start, and
 *   GZ_SCRATCH_STRIDE       how far apart they lie
 *
 * and it may define any macro that stands under #ifndef here. The defaults suit a scalar real.
 * Before the dialect, source.Listing defines the macro of each library function of one number, and
 * GZ_LIBRARY_FUNCTIONS(each), which lists them for a dialect that has to declare them. */

#ifndef GZ_LANES
#define GZ_LANES 1
#endif

#ifndef gz_load
#define gz_splat(x) ((real)(x))
#define gz_load(at) (*(at))
#define gz_store(at, x) (*(at) = (x))
#endif

#ifndef gz_fma
#define gz_fma(a, b, c) fma(a, b, c)
#define gz_abs(x) fabs(x)
#define gz_sqrt(x) sqrt(x)
#define gz_floor(x) floor(x)
#endif

#ifndef gz_library
#define gz_library(f, x) f(x)
#define gz_library2(f, x, y) f(x, y)
#define gz_library_where(m, f, x, others) gz_pick(m, f(x), others)
#endif

/* Comparisons give masks. Where an operand is NaN, only ne, not_lt and unordered are true. */
#ifndef gz_lt
#define gz_lt(a, b) ((a) < (b))
#define gz_le(a, b) ((a) <= (b))
#define gz_eq(a, b) ((a) == (b))
#define gz_ne(a, b) ((a) != (b))
#endif
#ifndef gz_unordered
#define gz_unordered(a, b) (gz_ne(a, a) | gz_ne(b, b))
#endif
#ifndef gz_pick
#define gz_not_lt(a, b) (!((a) < (b)))
#define gz_pick(m, a, b) ((m) ? (a) : (b))
#endif

/* These pass on a NaN in b alone, so they serve for min and max where b is NaN if a is. */
#ifndef gz_lesser
#define gz_lesser(a, b) gz_pick(gz_lt(a, b), a, b)
#define gz_greater(a, b) gz_pick(gz_lt(b, a), a, b)
#endif

#ifndef gz_min
#define gz_min(a, b) gz_pick(gz_eq(a, a), gz_lesser(a, b), a)
#define gz_max(a, b) gz_pick(gz_eq(a, a), gz_greater(a, b), a)
#endif

/* A condition is taken apart once, for all the selections that share it. */
#ifndef GZ_CONDITION
#define GZ_CONDITION(c)
#define gz_select(c, a, b) gz_pick(gz_eq(c, c), gz_pick(gz_ne(c, gz_splat(0.0)), a, b), c)
#endif

#define gz_truth(m) gz_pick(m, gz_splat(1.0), gz_splat(0.0))
#define gz_if_defined(a, b, x) gz_pick(gz_unordered(a, b), (a) + (b), x)

#define gz_copy(x) (x)
#define gz_negate(x) (-(x))
#define gz_add(a, b) ((a) + (b))
#define gz_sub(a, b) ((a) - (b))
#define gz_mul(a, b) ((a) * (b))
#define gz_div(a, b) ((a) / (b))
#define gz_fnma(a, b, c) gz_fma(-(a), b, c)
#define gz_square(x) ((x) * (x))
#define gz_less(a, b) gz_if_defined(a, b, gz_truth(gz_lt(a, b)))
#define gz_less_equal(a, b) gz_if_defined(a, b, gz_truth(gz_le(a, b)))
#define gz_equal(a, b) gz_if_defined(a, b, gz_truth(gz_eq(a, b)))
#define gz_or_else(a, b) gz_pick(gz_eq(a, a), a, b)

#ifndef gz_mod
#define gz_mod(a, b) gz_library2(fmod, a, b)
#endif
#define gz_atan2(a, b) gz_library2(atan2, a, b)

/* A thread works on a block of GZ_WIDTH reals at a time. A slot of scratch holds one such block. */
#define GZ_BLOCK (GZ_WIDTH * GZ_LANES)
#define GZ_SLOT(slot) (scratch + (offset)(slot) * GZ_WIDTH * GZ_SCRATCH_STRIDE)[w * GZ_SCRATCH_STRIDE]
#define GZ_INPUT(row) gz_load(in + (row) * inStride + w * GZ_LANES)
#define GZ_OUTPUT(row, x) gz_store(out + (row) * outStride + w * GZ_LANES, x)

/* Reads an input a second time. A dialect may keep the compiler from merging the two loads. */
#ifndef GZ_RELOAD
#define GZ_RELOAD(row) GZ_INPUT(row)
#endif

/* Where arithmetic cannot read a scalar as a vector, a dialect defines GZ_SPLAT_IS_DEAR. The entry
 * point then spreads the constants once, and each use saves an instruction. */
#if defined(GZ_SPLAT_IS_DEAR) && GZ_SPREAD > 0
#define GZ_SPREADS
#define GZ_NUMBER(k) ((GZ_GLOBAL const real *)c)[k]
#else
#define GZ_NUMBER(k) gz_splat(c[k])
#endif

#define GZ_PARAMETERS \
  GZ_GLOBAL const double *in, offset inStride, GZ_GLOBAL double *out, offset outStride, \
      GZ_GLOBAL const double *c, GZ_GLOBAL const int *table, GZ_GLOBAL real *scratch
#define GZ_ARGUMENTS in, inStride, out, outStride, c, table, scratch
