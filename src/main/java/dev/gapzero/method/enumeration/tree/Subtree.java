package dev.gapzero.method.enumeration.tree;

import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.contraction.Contractor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bounded cell whose subtree a backend is to search, and what has become of it. */
public final class Subtree {
  /** More narrow pieces than this point to a continuum or a multiple root. */
  private static final int MOST_SURVIVORS = 24;

  private static final int MOST_LEVELS = 300;

  final Conditions conditions;
  final Subproblem root;

  /** How many unknowns are shaved in each piece that contraction leaves. */
  final int shaved;

  /** The pieces that are left for the exact tests. */
  final List<Subproblem> narrow = new ArrayList<>();

  /** Its parameters, as its pieces carry them. */
  double[] constants = {};

  /** The kernels' multiply-adds for it. */
  long cost;

  private final int widest;
  private int levels;

  /** True until it is searched, so that a subtree that is never begun is not taken for empty. */
  private boolean isGivenUp = true;

  /** It is given up once a level has more than {@code widest} pieces. */
  public Subtree(Conditions conditions, Subproblem root, int widest, int shaved) {
    this.conditions = conditions;
    this.root = root;
    this.widest = widest;
    this.shaved = shaved;
  }

  /** Counts a level, and says whether the search of it goes on. */
  boolean admits(int width, boolean outOfTime) {
    isGivenUp =
        width > (outOfTime ? 0 : widest)
            || narrow.size() > MOST_SURVIVORS
            || ++levels > MOST_LEVELS;
    return !isGivenUp;
  }

  /** What it has cost, in the units of {@link Contractor#work}. */
  long work() {
    return cost / Contractor.KERNEL_SPEED;
  }

  /** A few narrow cells that hold all its solutions; null if it was given up, or never begun. */
  public @Nullable List<Subproblem> survivors() {
    if (isGivenUp) {
      return null;
    }
    List<Subproblem> survivors = new ArrayList<>();
    for (Subproblem piece : narrow) {
      double share = root.share() / narrow.size();
      survivors.add(
          root.child(piece.lower(), piece.upper(), piece.cases(), share, false)
              .pausedFor(MOST_LEVELS));
    }
    return survivors;
  }
}
