package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.solve.Findings.Region;

/**
 * A part of the search: a box, and the {@link Cases} still open for each unknown.
 *
 * @param share its part of the whole search, where the children of a cell get equal parts
 * @param onContinuum whether its parent was seen to hold a solution that is not isolated
 * @param batchedFrom the depth from which its subtrees may be searched in batches
 */
public record Subproblem(
    double[] lower,
    double[] upper,
    byte[] cases,
    int depth,
    double share,
    boolean onContinuum,
    int batchedFrom) {

  /** The whole of a search. */
  public Subproblem(double[] lower, double[] upper, byte[] cases) {
    this(lower, upper, cases, 0, 1, false, 0);
  }

  public Subproblem child(double[] from, double[] to, byte[] open, double part, boolean continuum) {
    return new Subproblem(from, to, open, depth + 1, part, continuum, batchedFrom);
  }

  public Subproblem pausedFor(int levels) {
    return new Subproblem(lower, upper, cases, depth, share, onContinuum, depth + levels);
  }

  /** Whether its subtree may go to a backend, whose kernels know bounded boxes only. */
  public boolean suitsKernels() {
    boolean suits = depth >= batchedFrom;
    for (int j = 0; j < lower.length; j++) {
      suits &= Double.isFinite(upper[j] - lower[j]);
    }
    return suits;
  }

  public Region region() {
    return new Region(lower, upper);
  }
}
