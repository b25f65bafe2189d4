/* The entry point of a procedure: a block of lanes goes through a table of statements, with its
 * state in the first slots of its scratch memory. kernel.Procedure says what each statement means,
 * and source.ProcedureSource writes the table. The argument steps is here the number of lanes that
 * come before this call's first, for a host that runs a batch in pieces. */

enum {
  GZ_END, GZ_TABLED, GZ_UNROLLED, GZ_READ, GZ_WRITE, GZ_ARGUMENT, GZ_ENUMERATE, GZ_SAMPLE, GZ_APPLY,
  GZ_ENTER, GZ_REPEAT, GZ_REDUCE
};
enum { GZ_LANE_COUNT = 7 /* Procedure.ARGUMENTS */, GZ_DEEPEST = 4 };

#ifdef __OPENCL_VERSION__
typedef ulong gz_u64;
#else
typedef unsigned long long gz_u64;
#endif
#ifndef gz_any
#define gz_any(m) (m)
#endif

#if defined(__GNUC__) && !defined(__clang__) && !defined(__CUDACC__)
#define GZ_UNROLL_ALL _Pragma("GCC unroll 8")
#else
#define GZ_UNROLL_ALL _Pragma("unroll")
#endif

#define GZ_ROW_STRIDE (GZ_BLOCK * GZ_SCRATCH_STRIDE)
#define GZ_CELL(row, lane) ((GZ_GLOBAL double *)scratch)[(row) * GZ_ROW_STRIDE + (lane)]
#define GZ_VECTORS GZ_UNROLL for (int w = 0; w < GZ_WIDTH; w++)
#define GZ_EVERY_LANE for (int lane = 0; lane < GZ_BLOCK; lane++)
#define GZ_U64(at) ((gz_u64)(unsigned)(at)[0] | (gz_u64)(unsigned)(at)[1] << 32)

GZ_INLINE gz_u64 gz_mix(gz_u64 z) {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/* As UniformSequence.coordinate. Returns the next statement. */
GZ_CALLED GZ_GLOBAL const int *gz_sample(GZ_GLOBAL const int *at, GZ_GLOBAL real *scratch) {
  int row = at[1], dimensions = at[2], directions = at[3];
  gz_u64 index[GZ_BLOCK], bits[GZ_BLOCK];
  GZ_EVERY_LANE {
    double number = GZ_CELL(at[0], lane);
    index[lane] = number >= 0 ? (offset)number : 0;
    if (directions == 0) index[lane] = gz_mix(index[lane] * 0x9e3779b97f4a7c15 + GZ_U64(at + 4));
  }
  gz_u64 all = 0;
  GZ_EVERY_LANE all |= index[lane];
  at += 4;
  for (int dimension = 0; dimension < dimensions; dimension++, at += 2 + 2 * directions) {
    gz_u64 key = GZ_U64(at);
    GZ_EVERY_LANE bits[lane] = directions == 0 ? gz_mix(key + index[lane]) : key;
    for (int bit = 0; bit < directions && all >> bit != 0; bit++) {
      gz_u64 direction = GZ_U64(at + 2 + 2 * bit);
      GZ_EVERY_LANE bits[lane] ^= direction & (0 - (index[lane] >> bit & 1));
    }
    GZ_EVERY_LANE
      GZ_CELL(row + dimension, lane) = ((double)(offset)(bits[lane] >> 12) + 0.5) * (1.0 / 4503599627370496.0);
  }
  return at;
}

GZ_CALLED void gz_apply(GZ_GLOBAL const double *c, GZ_GLOBAL const int *table,
                        GZ_GLOBAL const int *end, GZ_GLOBAL real *scratch) {
  while (table < end) switch (*table++) {
    case 1: table = gz_dot(1, c, table, scratch); break;
    case 2: table = gz_dot(2, c, table, scratch); break;
    case 3: table = gz_dot(3, c, table, scratch); break;
    case 4: table = gz_dot(4, c, table, scratch); break;
    default: table = gz_dot(5, c, table, scratch);
  }
}

/* The last stages of a bitonic merge of runs of the given size, from a gap of step << (stages - 1)
 * down to one of step. Its 2^stages values stay in registers. Every second run is sorted downward. */
GZ_INLINE void gz_merge(int stages, int step, int size, int length, GZ_GLOBAL real *scratch) {
  const int count = 1 << stages;
  for (int first = 0; first < length; first += step * count)
    for (int base = first; base < first + step; base++) {
      int downward = (base & size) != 0;
      int start = downward ? base + step * (count - 1) : base, stride = downward ? -step : step;
      for (int w = 0; w < GZ_WIDTH; w++) {
        real x[8];
        GZ_UNROLL_ALL for (int k = 0; k < count; k++) x[k] = GZ_SLOT(start + k * stride);
        GZ_UNROLL_ALL for (int stage = stages - 1; stage >= 0; stage--)
          GZ_UNROLL_ALL for (int k = 0; k < count; k++)
            if (!(k >> stage & 1)) {
              real a = x[k], b = x[k | 1 << stage];
              x[k] = gz_lesser(a, b);
              x[k | 1 << stage] = gz_greater(b, a);
            }
        GZ_UNROLL_ALL for (int k = 0; k < count; k++) GZ_SLOT(start + k * stride) = x[k];
      }
    }
}

/* Batcher's bitonic sort of the first rows, for a length that is a power of two. */
GZ_INLINE void gz_sort(int length, GZ_GLOBAL real *scratch) {
  for (int size = 2; size <= length; size *= 2) {
    int gap = size / 2;
    for (; gap >= 4; gap /= 8) gz_merge(3, gap / 4, size, length, scratch);
    if (gap == 2) gz_merge(2, 1, size, length, scratch);
    if (gap == 1) gz_merge(1, 1, size, length, scratch);
  }
}

/* As kernel.Reduction describes. The batch starts at in, and this block's lanes at the given one. */
GZ_CALLED void gz_reduce(GZ_GLOBAL const double *in, offset inStride, GZ_GLOBAL double *out,
                         offset outStride, offset first, GZ_GLOBAL const double *c,
                         GZ_GLOBAL real *scratch) {
  int groups = (int)c[1], length = (int)c[2], thinning = (int)c[3];
  double largest = 1.7976931348623157e308;
  real zero = gz_splat(0.0), infinity = gz_splat(largest * 2);
  in += ((offset)c[0] + first / groups) * inStride + first % groups;
  for (int w = 0; w < GZ_WIDTH; w++) {
    real count = zero, sum = zero, squares = zero, least = infinity, most = -infinity;
    for (int k = 0; k < length; k++) {
      real x = gz_load(in + (offset)k * groups + w * GZ_LANES);
      x = gz_pick(gz_lt(gz_abs(x), infinity), x, infinity);
      GZ_SLOT(k) = x;
      count += gz_truth(gz_lt(x, infinity));
      sum += gz_pick(gz_lt(x, infinity), x, zero);
      least = gz_lesser(x, least);
      x = gz_pick(gz_lt(x, infinity), x, most);
      most = gz_greater(x, most);
    }
    real mean = sum / count;
    mean = gz_lesser(most, mean);
    mean = gz_greater(least, mean);
    for (int k = 0; k < length; k++) {
      real deviation = gz_pick(gz_lt(GZ_SLOT(k), infinity), GZ_SLOT(k) - mean, zero);
      squares += deviation * deviation;
    }
    GZ_OUTPUT(0, count);
    GZ_OUTPUT(1, mean);
    GZ_OUTPUT(2, squares);
    GZ_OUTPUT(3, least);
    GZ_OUTPUT(4, most);
  }
  gz_sort(length, scratch);
  GZ_EVERY_LANE {
    int start = (int)(((offset)c[4] + first + lane) % thinning);
    for (int k = 0; k < length / thinning; k++)
      out[(5 + k) * outStride + lane] = GZ_CELL(start + k * thinning, lane);
  }
}

GZ_CALLED void gz_tabled(GZ_PARAMETERS) { gz_block(GZ_ARGUMENTS); }

#define GZ_STAGE(number) \
  case number: \
    _Pragma("nounroll") for (int w = 0; w < GZ_WIDTH; w++) \
      gz_stage##number(state + w * GZ_LANES, GZ_ROW_STRIDE, state + w * GZ_LANES, GZ_ROW_STRIDE, \
                       c + at[0], table, temporaries); \
    break;

GZ_INLINE void gz_lanes(GZ_GLOBAL const double *in, offset inStride, GZ_GLOBAL double *out,
                        offset outStride, offset first, GZ_GLOBAL const double *c,
                        GZ_GLOBAL const int *table, GZ_GLOBAL real *scratch) {
  GZ_GLOBAL double *state = (GZ_GLOBAL double *)scratch;
  GZ_GLOBAL real *temporaries = scratch + (offset)table[1] * GZ_WIDTH * GZ_SCRATCH_STRIDE;
  int left[GZ_DEEPEST];
  for (GZ_GLOBAL const int *at = table + table[0];;) switch (*at++) {
    case GZ_TABLED:
      gz_tabled(state, GZ_ROW_STRIDE, state, GZ_ROW_STRIDE, c + at[0], table + at[1], temporaries);
      at += 2;
      break;
    case GZ_UNROLLED:
      switch (at[1]) { GZ_STAGES default: break; }
      at += 2;
      break;
    case GZ_READ:
      for (int k = 0; k < at[2]; k++) GZ_VECTORS GZ_SLOT(at[1] + k) = GZ_INPUT(at[0] + k);
      at += 3;
      break;
    case GZ_WRITE:
      for (int k = 0; k < at[2]; k++) GZ_VECTORS GZ_OUTPUT(at[0] + k, GZ_SLOT(at[1] + k));
      at += 3;
      break;
    case GZ_ARGUMENT:
      GZ_VECTORS GZ_SLOT(at[1]) = gz_splat(c[at[0]]);
      at += 2;
      break;
    case GZ_ENUMERATE: {
      double origin = c[0], undefined = (origin - origin) / (origin - origin);
      int lanes = (int)((offset)c[GZ_LANE_COUNT] - first), row = *at++;
      origin += (double)first;
      GZ_EVERY_LANE GZ_CELL(row, lane) = lane < lanes ? origin + lane : undefined;
      break;
    }
    case GZ_SAMPLE:
      at = gz_sample(at, scratch);
      break;
    case GZ_APPLY:
      gz_apply(c, table + table[at[0]], table + table[at[0] + 1], scratch);
      at += 1;
      break;
    case GZ_ENTER:
      left[at[0]] = at[1];
      at = table + at[2];
      break;
    case GZ_REPEAT: {
      int wanted = 0;
      GZ_VECTORS wanted |= gz_any(gz_lt(gz_splat(0.0), GZ_SLOT(at[1])));
      at = wanted && left[at[0]]-- > 0 ? table + at[2] : at + 3;
      break;
    }
    case GZ_REDUCE:
      gz_reduce(in - first, inStride, out, outStride, first, c, scratch);
      break;
    default:
      return;
  }
}

GZ_ENTRY void gz_run(GZ_GLOBAL const double *in, offset inStride, GZ_GLOBAL double *out,
                     offset outStride, int points, int steps, GZ_GLOBAL const double *constants,
                     GZ_GLOBAL const int *table, GZ_GLOBAL real *scratch, int slots) {
  GZ_GLOBAL real *own = GZ_OWN_SCRATCH(scratch, (offset)slots * GZ_WIDTH);
  for (offset point = GZ_FIRST_POINT; point < points; point += GZ_POINT_STEP)
    gz_lanes(in + point, inStride, out + point, outStride, steps + point, constants, table, own);
}
