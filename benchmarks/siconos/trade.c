/* Solves benchmarks/models/trade.mod with Siconos, for each row of a table.
 *
 *   cc -O3 -march=native -I/usr/include/siconos -I/usr/include/siconos/numerics \
 *       benchmarks/siconos/trade.c -o trade -lsiconos_numerics -lm
 *   ./trade REGIONS ROWS < draws.csv
 *
 * The table has a header, and then sigma and each region's tariff. Each solve starts from the base
 * case's solution. Only the solves are timed, the Jacobian is written by hand, and the powers that
 * depend on a row's parameters alone are taken once, all in Siconos's favour. It prints the solves
 * per second, then the sum of wage[2] over the rows.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "MCP_cst.h"
#include "MixedComplementarityProblem.h"
#include "NonSmoothDrivers.h"
#include "NumericsMatrix.h"
#include "SolverOptions.h"

enum { MOST = 200 };
static const double TOLERANCE = 1e-8;

/* The unknowns are the price indices, the incomes and the wages, R of each, and the rows are their
 * costs, budgets and markets. The first market is replaced by wage[1] = 1. */
static int R;
static double sigma, tariff[MOST], labour[MOST];
static double fixed[MOST][MOST], weight[MOST][MOST], bought[MOST][MOST], total[MOST];

static double duty(int i, int j) { return i == j ? 0 : tariff[j]; }

static void prepare(void) {
  for (int i = 0; i < R; i++)
    for (int j = 0; j < R; j++) {
      double iceberg = i == j ? 1 : 1.3 + (3 * (i + 1) + 5 * (j + 1)) % 7 / 10.0;
      fixed[i][j] = pow((1 + duty(i, j)) * iceberg, 1 - sigma) / R;
    }
}

static void flows(const double *index, const double *income, const double *wage) {
  double demand[MOST];
  for (int j = 0; j < R; j++) demand[j] = pow(index[j], sigma - 1) * income[j], total[j] = 0;
  for (int i = 0; i < R; i++) {
    double cheapness = pow(wage[i], 1 - sigma);
    for (int j = 0; j < R; j++) {
      weight[i][j] = fixed[i][j] * cheapness;
      bought[i][j] = weight[i][j] * demand[j] / (1 + duty(i, j));
      total[j] += weight[i][j];
    }
  }
}

static void map(void *unused, int n, double *z, double *f) {
  const double *index = z, *income = z + R, *wage = z + 2 * R;
  flows(index, income, wage);
  for (int j = 0; j < R; j++) {
    f[j] = index[j] - pow(total[j], 1 / (1 - sigma));
    f[R + j] = income[j] - wage[j] * labour[j];
    f[2 * R + j] = wage[j] * labour[j];
  }
  for (int i = 0; i < R; i++)
    for (int j = 0; j < R; j++) {
      f[R + j] -= duty(i, j) * bought[i][j];
      f[2 * R + i] -= bought[i][j];
    }
  f[2 * R] = wage[0] - 1;
}

static void jacobian(void *unused, int n, double *z, NumericsMatrix *matrix) {
  const double *index = z, *income = z + R, *wage = z + 2 * R;
#define AT(row, column) matrix->matrix0[(row) + (column) * n]
  memset(matrix->matrix0, 0, sizeof(double) * n * n);
  flows(index, income, wage);
  for (int j = 0; j < R; j++) {
    double cost = pow(total[j], 1 / (1 - sigma)) / total[j];
    AT(j, j) = 1;
    AT(R + j, R + j) = 1;
    AT(R + j, 2 * R + j) -= labour[j];
    AT(2 * R + j, 2 * R + j) += labour[j];
    for (int i = 0; i < R; i++) {
      double byIndex = (sigma - 1) * bought[i][j] / index[j], byIncome = bought[i][j] / income[j];
      double byWage = (1 - sigma) * bought[i][j] / wage[i];
      AT(j, 2 * R + i) = -cost * weight[i][j] / wage[i];
      AT(R + j, j) -= duty(i, j) * byIndex;
      AT(R + j, R + j) -= duty(i, j) * byIncome;
      AT(R + j, 2 * R + i) -= duty(i, j) * byWage;
      AT(2 * R + i, j) -= byIndex;
      AT(2 * R + i, R + j) -= byIncome;
      AT(2 * R + i, 2 * R + i) -= byWage;
    }
  }
  for (int column = 0; column < n; column++) AT(2 * R, column) = column == 2 * R;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  R = argc == 3 ? atoi(argv[1]) : 0;
  long rows = argc == 3 ? atol(argv[2]) : 0;
  if (R < 2 || R > MOST || rows < 1 || scanf("%*[^\n]") == EOF) {
    fprintf(stderr, "usage: %s REGIONS ROWS < draws.csv, with 2 to %d regions\n", argv[0], MOST);
    return 2;
  }
  double base[3 * MOST], z[3 * MOST], f[3 * MOST], sum = 0, seconds = 0;
  MixedComplementarityProblem problem = {
      .n1 = 0,
      .n2 = 3 * R,
      .compute_Fmcp = map,
      .compute_nabla_Fmcp = jacobian,
      .nabla_Fmcp = NM_create(NM_DENSE, 3 * R, 3 * R),
  };
  SolverOptions *options = solver_options_create(SICONOS_MCP_NEWTON_FB_FBLSA);
  options->dparam[SICONOS_DPARAM_TOL] = TOLERANCE;

  sigma = 4.5;
  for (int j = 0; j < R; j++) {
    tariff[j] = 0.15;
    labour[j] = 1 + 7 * (j + 1) % 11 / 4.0;
    base[j] = base[2 * R + j] = 1;
    base[R + j] = labour[j];
  }
  prepare();
  /* From the model's own start Siconos fails at R = 40, so the base case is approached first. */
  for (int round = 0; round < 500; round++) {
    map(NULL, 3 * R, base, f);
    for (int k = 0; k < 3 * R; k++) base[k] -= f[k] * (k < 2 * R ? 0.5 : 0.05 / labour[k - 2 * R]);
  }
  if (mcp_driver(&problem, base, f, options) != 0) {
    fprintf(stderr, "Siconos did not solve the base case\n");
    return 1;
  }
  for (long row = 0; row < rows; row++) {
    int read = scanf("%lf", &sigma);
    for (int j = 0; j < R; j++) read += scanf(",%lf", tariff + j);
    double started = now();
    prepare();
    memcpy(z, base, sizeof z);
    if (read != R + 1 || mcp_driver(&problem, z, f, options) != 0) {
      fprintf(stderr, "Siconos did not read or solve row %ld\n", row + 1);
      return 1;
    }
    seconds += now() - started;
    sum += z[2 * R + 1];
  }
  printf("%.0f %.17g\n", rows / seconds, sum);
  return 0;
}
