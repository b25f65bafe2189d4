package dev.gapzero.kernel;

import java.util.List;

/**
 * Reduces rows of a resident batch to their moments and to a thinned, sorted sample.
 *
 * <p>The points of each row are dealt out to groups, point k to group k modulo their number, and a
 * lane takes one group of one row. It leaves out what is not finite, and writes the rows {@link
 * #COUNT} to {@link #MAXIMUM}. It then sorts its group and writes every so many values from {@link
 * #SAMPLE} on, with infinity in place of those left out. Lane k starts at the value numbered {@code
 * (offset + k) % thinning}.
 *
 * @param groups for each row, a multiple of {@link Batch#ALIGNMENT}
 * @param length the points in a group, a power of two up to {@link #LONGEST}
 * @param thinning a power of two up to the length
 */
public record Reduction(int firstRow, int rows, int groups, int length, int thinning, int offset) {
  public static final int LONGEST = 1024;

  public static final int COUNT = 0;
  public static final int MEAN = 1;

  /** The sum of the squared deviations from the mean. */
  public static final int SQUARES = 2;

  public static final int MINIMUM = 3;
  public static final int MAXIMUM = 4;
  public static final int SAMPLE = 5;

  public static final Procedure PROCEDURE =
      new Procedure(List.of(new Procedure.Reduce()), LONGEST, 0);

  public int lanes() {
    return rows * groups;
  }

  public int outputs() {
    return SAMPLE + length / thinning;
  }

  /** The arguments of a call of {@link #PROCEDURE}. */
  public double[] arguments() {
    return new double[] {firstRow, groups, length, thinning, offset};
  }
}
