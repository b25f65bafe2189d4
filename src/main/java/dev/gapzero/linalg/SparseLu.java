package dev.gapzero.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A multifrontal factorisation with threshold pivoting and delayed pivots (Duff and Reid, 1983 and
 * 1984): LDLᵀ where scaling the rows makes the matrix symmetric, and LU otherwise.
 *
 * <p>The ordering and the tree belong to the pattern, and are made at its first factorisation.
 * Where delays would multiply the work, as late on an interior path, weaker pivots are taken and
 * the solutions are refined.
 */
final class SparseLu extends Lu {
  /** How many times the predicted work stable pivots alone may take. */
  private static final double USUAL_GROWTH = 2.5;

  /**
   * The shares by which delays may then enlarge a front. Each is tried if the last was unstable.
   */
  private static final double[] DELAYS = {0.25, 3};

  private static final double UTMOST_GROWTH = 40;

  /** Symmetry is looked for where the multiply-adds for each entry are more than this. */
  private static final double WORTH_SYMMETRY = 100;

  private final boolean mayUseSymmetry;
  private @Nullable Multifrontal factors;

  /** Whether the last matrix needed weak pivots, since the next tends to be like it. */
  private boolean weakens;

  SparseLu(Pattern pattern, Work spent) {
    this(pattern, spent, true);
  }

  SparseLu(Pattern pattern, Work spent, boolean mayUseSymmetry) {
    super(pattern, spent);
    this.mayUseSymmetry = mayUseSymmetry;
  }

  @Override
  boolean eliminate() {
    if (factors == null) {
      FrontTree tree = pattern.frontTree(spent);
      if (tree == null) {
        return false;
      }
      factors = new Multifrontal(matrix, tree, spent);
    }
    boolean symmetric =
        mayUseSymmetry
            && factors.tree.multiplyAdds > WORTH_SYMMETRY * pattern.entries()
            && matrix.balanceSymmetrically();
    return (symmetric || matrix.balance()) && eliminate(factors, symmetric);
  }

  private boolean eliminate(Multifrontal fronts, boolean symmetric) {
    if (!weakens) {
      Multifrontal.Factorization outcome =
          fronts.factor(symmetric, Double.POSITIVE_INFINITY, USUAL_GROWTH);
      if (outcome != Multifrontal.Factorization.TOO_MANY_DELAYS) {
        return outcome == Multifrontal.Factorization.DONE && accept(fronts.isDoubtful());
      }
    }
    for (double delays : DELAYS) {
      Multifrontal.Factorization outcome = fronts.factor(symmetric, delays, UTMOST_GROWTH);
      weakens = fronts.hasWeakPivot();
      if (outcome == Multifrontal.Factorization.DONE && accept(fronts.isDoubtful())) {
        return true;
      }
      if (!weakens || outcome == Multifrontal.Factorization.TOO_MANY_DELAYS) {
        return false;
      }
    }
    return false;
  }

  @Override
  void substitute(double[] b, double[] x) {
    Arrays.fill(x, 0);
    factors().substitute(b, x);
  }

  Multifrontal factors() {
    if (factors == null) {
      throw new IllegalStateException("no matrix has been factored");
    }
    return factors;
  }
}
