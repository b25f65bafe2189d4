package dev.gapzero.io.format;

/**
 * How large a model may be. All are far above real models, and stop a mistake such as {@code
 * 1..1e12} before it takes the machine's memory or an hour.
 *
 * @param nesting brackets, operators and blocks within one another
 * @param depth evaluations under way at once, as in a recursive parameter
 * @param entries the members of one set, the entries of one entity, the variables, and the rows
 * @param nodes the distinct parts of all formulas
 * @param steps evaluations in all
 */
public record Limits(int nesting, int depth, int entries, int nodes, long steps) {
  public static final Limits STANDARD =
      new Limits(10_000, 500_000, 5_000_000, 20_000_000, 2_000_000_000);

  public static final int LONGEST_STRING = 10_000;
  public static final int MOST_SUBSCRIPTS = 20;
  public static final int MOST_INCLUDES = 10_000;

  /** Holds the depth above with room to spare. Only the part that is used takes memory. */
  public static final long STACK_BYTES = 512L << 20;
}
