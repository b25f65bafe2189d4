/* The regularised gap written by hand, as the yardstick for generated kernels.
 *
 *   cc -O3 -march=native -ffast-math -fopenmp-simd -DN=10 -DMILD -DTILE=16 -DROWS=5 merit.c -lm
 *   ./a.out NUMBERS POINTS VALUES SECONDS
 *
 * The files hold raw doubles; POINTS has a row for each of the N coordinates. It writes VALUES, and
 * prints the points per second of the median pass.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* A tile of points by rows stays in registers. The best shape depends on the processor, so the
 * comparison tries several. ROWS must divide N. */
#if !defined(TILE) || !defined(ROWS)
#error "give the shape of a tile, as in -DTILE=16 -DROWS=5"
#endif
#define EACH(k) _Pragma("omp simd") for (int k = 0; k < TILE; k++)

#if defined(AFFINE) && N <= 16 && ROWS == 1
/* A small affine map stays in registers from its inputs to its gap. */
static __attribute__((noinline)) void gaps(const double *restrict data, const double *restrict x,
                                           long stride, long count, double *restrict values) {
  const double *p = data, *r = p + N * N, *lower = r + N, *upper = lower + N;
#pragma omp simd
  for (long k = 0; k < count; k++) {
    double sum = 0;
#pragma GCC unroll 16
    for (int i = 0; i < N; i++) {
      double f = r[i], here = x[i * stride + k];
#pragma GCC unroll 16
      for (int j = 0; j < N; j++) f += p[i * N + j] * x[j * stride + k];
      double d = fmax(fmin(f, here - lower[i]), here - upper[i]);
      sum += d * (f - 0.5 * d);
    }
    values[k] = sum;
  }
}
#else

#ifdef COURNOT
static void gap_of_tile(const double *restrict data, const double x[restrict N][TILE],
                        double *restrict gap) {
  const double *cost = data, *beta = data + N;
  double total[TILE] = {0}, price[TILE], slope[TILE], sum[TILE] = {0};
  for (int i = 0; i < N; i++) EACH(k) total[k] += x[i][k];
  EACH(k) {
    price[k] = exp(1 / 1.2 * log(5000 / total[k]));
    slope[k] = price[k] / total[k] * (1 / 1.2);
  }
  for (int i = 0; i < N; i++) {
    double marginal[TILE], exponent = 1 / beta[i];
    EACH(k) marginal[k] = 10 * x[i][k];
    if (exponent != 1) EACH(k) marginal[k] = exp(exponent * log(marginal[k]));
    EACH(k) {
      double f = cost[i] + marginal[k] - price[k] + x[i][k] * slope[k], d = fmin(f, x[i][k]);
      sum[k] += d * (f - 0.5 * d);
    }
  }
  EACH(k) gap[k] = sum[k];
}
#else
static void gap_of_tile(const double *restrict data, const double x[restrict N][TILE],
                        double *restrict gap) {
  const double *p = data, *r = p + N * N, *lower = r + N, *upper = lower + N;
  double sum[TILE] = {0}, start[N][TILE];
  for (int i = 0; i < N; i++) {
#ifdef MILD
    const double *w = upper + N, *v = w + N;
    EACH(k) start[i][k] = r[i] + w[i] * sin(v[i] * x[i][k]);
#else
    EACH(k) start[i][k] = r[i];
#endif
  }
  for (int first = 0; first < N; first += ROWS) {
    double f[ROWS][TILE];
#pragma GCC unroll 5
    for (int i = 0; i < ROWS; i++) EACH(k) f[i][k] = start[first + i][k];
    for (int j = 0; j < N; j++) {
#pragma GCC unroll 5
      for (int i = 0; i < ROWS; i++) EACH(k) f[i][k] += p[(first + i) * N + j] * x[j][k];
    }
#pragma GCC unroll 5
    for (int i = 0; i < ROWS; i++) EACH(k) {
      double here = x[first + i][k];
      double d = fmax(fmin(f[i][k], here - lower[first + i]), here - upper[first + i]);
      sum[k] += d * (f[i][k] - 0.5 * d);
    }
  }
  EACH(k) gap[k] = sum[k];
}
#endif

static __attribute__((noinline)) void gaps(const double *data, const double *points, long stride,
                                           long count, double *values) {
  for (long first = 0; first < count; first += TILE) {
    _Alignas(64) double x[N][TILE];
    for (int i = 0; i < N; i++) EACH(k) x[i][k] = points[i * stride + first + k];
    gap_of_tile(data, x, values + first);
  }
}
#endif

static FILE *open_or_exit(const char *name, const char *mode) {
  FILE *file = fopen(name, mode);
  if (!file) perror(name), exit(1);
  return file;
}

/* Rows are padded, or they would all fall on the same cache sets. */
enum { PADDING = 32 };

static double *read_rows(const char *name, int rows, long *count) {
  FILE *file = open_or_exit(name, "rb");
  fseek(file, 0, SEEK_END);
  *count = ftell(file) / sizeof(double) / rows;
  rewind(file);
  double *data = aligned_alloc(64, rows * (*count + PADDING) * sizeof(double) / 64 * 64 + 64);
  for (int i = 0; i < rows; i++) {
    if (fread(data + i * (*count + PADDING), sizeof(double), *count, file) != (size_t)*count) exit(1);
  }
  fclose(file);
  return data;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  enum { MOST_PASSES = 100000 };
  static double seconds[MOST_PASSES];
  long count;
  double *data = read_rows(argv[1], 1, &count), *points = read_rows(argv[2], N, &count);
  double *values = aligned_alloc(64, count * sizeof(double));
  int passes = 0;
  for (double end = now() + atof(argv[4]); passes < MOST_PASSES && (passes < 3 || now() < end);) {
    double start = now();
    gaps(data, points, count + PADDING, count, values);
    seconds[passes++] = now() - start;
  }
  FILE *out = open_or_exit(argv[3], "wb");
  fwrite(values, sizeof(double), count, out);
  fclose(out);
  qsort(seconds, passes, sizeof(double), ascending);
  printf("%.0f\n", count / seconds[passes / 2]);
}
