package dev.gapzero.kernel;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear map that all lanes of a {@link Procedure} share, as a sequence of products on the rows
 * of their state. It is data, so a new matrix compiles nothing. A dense matrix is one product, and
 * a sparse triangular solve has one for each of its rows.
 */
public record LinearMap(List<Product> products) {
  public static final LinearMap NONE = new LinearMap(List.of());

  /**
   * Sets each target to its offset plus a weighted sum of the sources. A target may be a source too
   * only if it is the one target.
   *
   * @param weights target by target, the offset and then a factor for each source
   */
  public record Product(int[] targets, int[] sources, double[] weights) {
    /** Between two runs of consecutive rows. */
    public static Product of(
        int firstTarget, int targets, int firstSource, int sources, double[] weights) {
      return new Product(
          IntStream.range(firstTarget, firstTarget + targets).toArray(),
          IntStream.range(firstSource, firstSource + sources).toArray(),
          weights);
    }
  }

  /** The multiply-adds for one lane. */
  public long cost() {
    return products.stream().mapToLong(product -> product.weights.length).sum();
  }
}
