/* Support for the tabled form. An instruction is the number of its case, the slots of its results,
 * the slots of its operands (for a constant, its place in c), and for a load or a store the row. */

#ifndef GZ_TILE
#define GZ_TILE GZ_WIDTH
#endif

/* Asks for the k-th cache line of some rows of the next block. The address may lie past the batch,
 * which must do no harm. */
#define GZ_LINES ((GZ_BLOCK + 7) / 8)
#if GZ_LANES > 1 && !defined(__OPENCL_VERSION__)
#define GZ_PREFETCH(rows, k) __builtin_prefetch(in + (rows)[(k) / GZ_LINES] * inStride + GZ_BLOCK + (k) % GZ_LINES * 8)
#define GZ_UNROLL_TWICE _Pragma("GCC unroll 2")
#else
#define GZ_PREFETCH(rows, k)
#define GZ_UNROLL_TWICE
#endif

#define GZ_AT(k) GZ_SLOT(table[k])
#define GZ_CONSTANT(k) gz_splat(c[table[k]])

/* Carries out a statement on each real of the block, and moves past the instruction's entries. */
#define GZ_EACH(entries, statement) \
  GZ_UNROLL for (int w = 0; w < GZ_WIDTH; w++) { statement; } \
  table += entries;

/* Up to five rows of a matrix times the same operands. Two entries come before the slots: where the
 * rows start in c, and the number of columns. A tile of rows by reals stays in registers, so each
 * operand and each weight is loaded once for the tile. Returns the next instruction.
 *
 * It reads no new memory, so meanwhile it fetches so many input rows of the next block: one cache
 * line for each column, since a burst of them would stall it. */
#define gz_dot(rows, c, table, scratch) gz_dot_fetching(rows, c, table, scratch, c, 0, table, 0)
GZ_INLINE GZ_GLOBAL const int *gz_dot_fetching(int rows, GZ_GLOBAL const double *c,
                                               GZ_GLOBAL const int *table, GZ_GLOBAL real *scratch,
                                               GZ_GLOBAL const double *in, offset inStride,
                                               GZ_GLOBAL const int *wanted, int count) {
  c += *table++;
  offset columns = *table++;
  GZ_UNROLL for (int first = 0; first < GZ_WIDTH; first += GZ_TILE) {
    real sums[5][GZ_TILE];
    GZ_UNROLL for (int row = 0; row < rows; row++)
      GZ_UNROLL for (int k = 0; k < GZ_TILE; k++) sums[row][k] = gz_splat(c[row * (columns + 1)]);
    GZ_UNROLL_TWICE for (offset column = 0; column < columns; column++) {
      if (first == 0 && column < count * GZ_LINES) GZ_PREFETCH(wanted, (unsigned long)column);
      GZ_UNROLL for (int row = 0; row < rows; row++) {
        real weight = gz_splat(c[row * (columns + 1) + column + 1]);
        GZ_UNROLL for (int k = 0; k < GZ_TILE; k++) {
          int w = first + k;
          sums[row][k] = gz_fma(weight, GZ_AT(rows + column), sums[row][k]);
        }
      }
    }
    GZ_UNROLL for (int row = 0; row < rows; row++) {
      GZ_UNROLL for (int k = 0; k < GZ_TILE; k++) {
        int w = first + k;
        GZ_AT(row) = sums[row][k];
      }
    }
  }
  return table + rows + columns;
}
