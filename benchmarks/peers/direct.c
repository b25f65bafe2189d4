/* NLopt's DIRECT on the regularised gap of F = Px + r + w sin(vx), as a peer for wide rounds.
 *
 *   cc -O3 -march=native -ffast-math direct.c -lnlopt -lm
 *   ./a.out N EVALUATIONS SECONDS < NUMBERS
 *
 * NUMBERS are P by rows, r, lower, upper, w and v, as text. For each of NLopt's two versions of
 * DIRECT it prints a name, the evaluations made, the seconds taken and the least value.
 */
#include <math.h>
#include <nlopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static long evaluations;

static double gap(unsigned n, const double *x, double *gradient, void *numbers) {
  const double *p = numbers, *r = p + n * n, *lower = r + n, *upper = lower + n;
  const double *w = upper + n, *v = w + n;
  double f[n], sum = 0;
  for (unsigned i = 0; i < n; i++) f[i] = r[i] + w[i] * sin(v[i] * x[i]);
  for (unsigned i = 0; i < n; i++) {
    for (unsigned j = 0; j < n; j++) f[i] += p[i * n + j] * x[j];
    double d = fmax(fmin(f[i], x[i] - lower[i]), x[i] - upper[i]);
    sum += d * (f[i] - 0.5 * d);
  }
  evaluations++;
  return sum;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  int n = atoi(argv[1]);
  double *numbers = malloc((n + 5) * n * sizeof(double));
  for (int k = 0; k < (n + 5) * n; k++)
    if (scanf("%lf", numbers + k) != 1) return 2;
  nlopt_algorithm versions[] = {NLOPT_GN_DIRECT, NLOPT_GN_ORIG_DIRECT};
  for (int k = 0; k < 2; k++) {
    nlopt_opt opt = nlopt_create(versions[k], n);
    nlopt_set_lower_bounds(opt, numbers + (n + 1) * n);
    nlopt_set_upper_bounds(opt, numbers + (n + 2) * n);
    nlopt_set_min_objective(opt, gap, numbers);
    nlopt_set_maxeval(opt, atoi(argv[2]));
    nlopt_set_maxtime(opt, atof(argv[3]));
    double x[n], least = INFINITY;
    for (int i = 0; i < n; i++) x[i] = numbers[(n + 1) * n + i];
    evaluations = 0;
    clock_t start = clock();
    nlopt_optimize(opt, x, &least);
    printf("%s %ld %g %g\n", k ? "GN_ORIG_DIRECT" : "GN_DIRECT", evaluations,
           (double)(clock() - start) / CLOCKS_PER_SEC, least);
    nlopt_destroy(opt);
  }
}
