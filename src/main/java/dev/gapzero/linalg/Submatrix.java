package dev.gapzero.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some rows of a matrix in a new order, and as many of its columns in the old order.
 *
 * @param source for each entry, its number in the whole matrix
 */
public record Submatrix(Pattern pattern, int[] source) {
  /** The columns must ascend. The whole matrix keeps its pattern, and with it its orderings. */
  public static Submatrix of(Pattern whole, int[] rows, int[] columns) {
    if (rows.length == whole.size() && Arrays.equals(rows, columns)) {
      return new Submatrix(whole, IntStream.range(0, whole.entries()).toArray());
    }
    int[] place = new int[whole.size()];
    Arrays.fill(place, -1);
    for (int j = 0; j < columns.length; j++) {
      place[columns[j]] = j;
    }
    int[] start = new int[rows.length + 1];
    int[] kept = new int[whole.entries()];
    int[] source = new int[whole.entries()];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int k = whole.start(rows[i]); k < whole.start(rows[i] + 1); k++) {
        if (place[whole.column(k)] >= 0) {
          kept[count] = place[whole.column(k)];
          source[count++] = k;
        }
      }
      start[i + 1] = count;
    }
    return new Submatrix(
        new Pattern(start, Arrays.copyOf(kept, count)), Arrays.copyOf(source, count));
  }

  /** Picks this matrix's values from those of the whole, and multiplies each row by a sign. */
  public void gather(double[] whole, double[] signs, double[] into) {
    for (int k = 0; k < source.length; k++) {
      into[k] = signs[pattern.rowOf[k]] * whole[source[k]];
    }
  }
}
