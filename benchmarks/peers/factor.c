/* SuiteSparse's numeric factorisations of one matrix, as peers.
 *
 *   cc -O2 -I/usr/include/suitesparse factor.c -lumfpack -lcholmod
 *   ./a.out < MATRIX
 *
 * MATRIX is text: the size, the number of entries, and each entry's row, column and value. It prints
 * the least CPU milliseconds of UMFPACK and, if the matrix is positive definite, of CHOLMOD. Both
 * may order by METIS, and that time is left out.
 */
#include <cholmod.h>
#include <math.h>
#include <stdio.h>
#include <time.h>
#include <umfpack.h>

enum { REPEATS = 3 };

static double since(clock_t start) { return 1e3 * (clock() - start) / CLOCKS_PER_SEC; }

int main(void) {
  int n, entries, matched, both, all, diagonal;
  if (scanf("%d %d", &n, &entries) != 2) return 2;
  cholmod_common common;
  cholmod_start(&common);
  common.print = 0;
  common.supernodal = CHOLMOD_SUPERNODAL;
  cholmod_triplet *t = cholmod_allocate_triplet(n, n, entries, 0, CHOLMOD_REAL, &common);
  for (int k = 0; k < entries; k++)
    if (scanf("%d %d %lf", (int *)t->i + k, (int *)t->j + k, (double *)t->x + k) != 3) return 2;
  t->nnz = entries;
  cholmod_sparse *a = cholmod_triplet_to_sparse(t, 0, &common);

  double control[UMFPACK_CONTROL], least = INFINITY;
  void *symbolic, *numeric;
  umfpack_di_defaults(control);
  control[UMFPACK_ORDERING] = UMFPACK_ORDERING_BEST;
  if (umfpack_di_symbolic(n, n, a->p, a->i, a->x, &symbolic, control, NULL) != UMFPACK_OK) return 1;
  for (int k = 0; k < REPEATS; k++) {
    clock_t start = clock();
    if (umfpack_di_numeric(a->p, a->i, a->x, symbolic, &numeric, control, NULL) < 0) return 1;
    least = fmin(least, since(start));
    umfpack_di_free_numeric(&numeric);
  }
  printf("%.0f | ", least);

  if (cholmod_symmetry(a, 1, &matched, &both, &all, &diagonal, &common) != CHOLMOD_MM_SYMMETRIC_POSDIAG)
    return puts("-") < 0;
  a->stype = 1;
  common.nmethods = 3;
  cholmod_factor *l = cholmod_analyze(a, &common);
  least = INFINITY;
  for (int k = 0; k < REPEATS; k++) {
    clock_t start = clock();
    cholmod_factorize(a, l, &common);
    least = fmin(least, since(start));
  }
  if (common.status == CHOLMOD_OK) printf("%.0f\n", least); else puts("-");
}
