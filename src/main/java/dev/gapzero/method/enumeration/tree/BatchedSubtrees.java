package dev.gapzero.method.enumeration.tree;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.kernel.Batch;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Cuts;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.contraction.Contractor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Searches whole subtrees on a backend, a level of all of them in each batch. Its contraction is
 * weaker than a {@link Contractor}'s, and far cheaper. What becomes of a subtree does not depend on
 * the others in its batch.
 *
 * <p>A subtree is given up when a level of it grows too wide. That is early for a cell that is too
 * large or holds a continuum, so little is lost there.
 */
public final class BatchedSubtrees implements AutoCloseable {
  /** A piece this narrow beside its size is left for the exact tests. */
  private static final double NARROW = 1e-6;

  /**
   * A piece is contracted again, and not cut, if its best unknown is down to this share of its
   * width.
   */
  private static final double PROGRESS = 0.75;

  /** A score up to this is none. Such unknowns rank below all others, by their widths. */
  private static final double NO_SCORE = 1e-30;

  /** Subtrees are begun in small groups, since each may grow to its full width. */
  private static final int BEGUN_AT_ONCE = 16;

  /** A batch of this size keeps a processor's vector units busy. */
  private static final int FULL = 512;

  final BoxKernels kernels;

  private final int n;
  private final Batch results;

  /** Those of the piece at hand. */
  private final byte[] cases;

  /** The kernels' inputs, and then the {@link Cases} of each unknown. */
  private Batch pieces;

  private Batch nextPieces;

  /** The subtree of each piece. The pieces of one subtree stand together. */
  private List<Subtree> owners = new ArrayList<>();

  /** It closes the kernels when it is closed. */
  public BatchedSubtrees(BoxKernels kernels) {
    this.kernels = kernels;
    n = kernels.n;
    cases = new byte[n];
    Arrays.fill(cases, (byte) Cases.ZERO);
    pieces = new Batch(kernels.inputs + n, 0);
    nextPieces = new Batch(kernels.inputs + n, 0);
    results = new Batch(5 * n + 1, 0);
  }

  /** The most multiply-adds for one piece in which so many unknowns are shaved. */
  long cost(int shaved) {
    return kernels.contractionCost() + (shaved == 0 ? 0 : shaved * kernels.shavingCost());
  }

  /**
   * Searches the first of some subtrees. More are begun while a batch has room, until so many
   * pieces are contracted.
   *
   * @return how many it has searched
   */
  public int search(List<Subtree> subtrees, long enough, BooleanSupplier outOfTime) {
    long contracted = 0;
    int begun = 0;
    boolean stopped = false;
    while (true) {
      boolean wantsMore = !stopped && (begun == 0 || contracted < enough);
      int last = wantsMore ? Math.min(subtrees.size(), begun + BEGUN_AT_ONCE) : begun;
      while (begun < last && pieces.size() < FULL) {
        begin(subtrees.get(begun++));
      }
      if (pieces.size() == 0) {
        return begun;
      }
      kernels.contract(pieces, results);
      contracted += pieces.size();
      shave();
      stopped |= outOfTime.getAsBoolean();
      branch(stopped);
    }
  }

  private void begin(Subtree subtree) {
    int place = pieces.size();
    pieces.resize(place + 1);
    owners.add(subtree);
    subtree.constants = kernels.constantsOf(subtree.conditions);
    for (int j = 0; j < n; j++) {
      pieces.set(2 * j, place, subtree.root.lower()[j]);
      pieces.set(2 * j + 1, place, subtree.root.upper()[j]);
    }
    complete(pieces, place, subtree, subtree.root.cases());
  }

  /** Writes all of a piece but its box. */
  private void complete(Batch batch, int place, Subtree subtree, byte[] open) {
    for (int i : kernels.inequalities) {
      restrict(batch, place, subtree.conditions, i, open[i]);
    }
    for (int k = 0; k < subtree.constants.length; k++) {
      batch.set(4 * n + k, place, subtree.constants[k]);
    }
  }

  /** Leaves an unknown of a piece only the given cases. */
  private void restrict(Batch batch, int place, Conditions conditions, int i, int cases) {
    batch.set(2 * (n + i), place, Cases.leastRow(cases));
    batch.set(2 * (n + i) + 1, place, Cases.greatestRow(cases));
    batch.set(kernels.inputs + i, place, cases);
    if (cases == Cases.LOWER || cases == Cases.UPPER) {
      Interval bound = conditions.bound(i, cases).range();
      batch.set(2 * i, place, Math.max(batch.get(2 * i, place), bound.lower()));
      batch.set(2 * i + 1, place, Math.min(batch.get(2 * i + 1, place), bound.upper()));
    }
  }

  private boolean isExcluded(int piece) {
    return results.get(3 * n, piece) > 0;
  }

  /**
   * Shaves the pieces that are left, as often as their subtrees ask, each time in its next best
   * unknown.
   */
  private void shave() {
    int[] chosen = new int[pieces.size()];
    int[] unknowns = new int[chosen.length];
    double[] scores = new double[chosen.length];
    Arrays.fill(scores, Double.POSITIVE_INFINITY);
    for (int turn = 0, count = 1; count > 0; turn++) {
      count = 0;
      for (int piece = 0; piece < chosen.length; piece++) {
        int j =
            turn < owners.get(piece).shaved && !isExcluded(piece)
                ? bestUnknown(piece, scores[piece])
                : -1;
        scores[piece] = j < 0 ? 0 : score(piece, j);
        if (j >= 0) {
          owners.get(piece).cost += kernels.shavingCost();
          chosen[count] = piece;
          unknowns[count++] = j;
        }
      }
      if (count > 0) {
        kernels.shave(pieces, results, chosen, unknowns, count);
      }
    }
  }

  /** Makes the next level. */
  private void branch(boolean outOfTime) {
    int size = pieces.size();
    nextPieces.resize(0);
    nextPieces.resize(3 * size);
    List<Subtree> nextOwners = new ArrayList<>(2 * size);
    for (int piece = 0; piece < size; ) {
      Subtree subtree = owners.get(piece);
      int count = nextOwners.size();
      for (; piece < size && owners.get(piece) == subtree; piece++) {
        subtree.cost += kernels.contractionCost();
        count = isExcluded(piece) ? count : follow(piece, subtree, count);
      }
      if (subtree.admits(count - nextOwners.size(), outOfTime)) {
        while (nextOwners.size() < count) {
          nextOwners.add(subtree);
        }
      }
    }
    nextPieces.resize(nextOwners.size());
    Batch spent = pieces;
    pieces = nextPieces;
    nextPieces = spent;
    owners = nextOwners;
  }

  /** How much cutting an unknown would help; 0 if it is narrow. */
  private double score(int piece, int j) {
    double lower = results.get(2 * j, piece);
    double upper = results.get(2 * j + 1, piece);
    double size = upper > -lower ? upper : -lower;
    double width = (upper - lower) / (size > 1 ? size : 1);
    double score = results.get(2 * n + j, piece);
    return !(width > NARROW)
        ? 0
        : score > NO_SCORE && score < Double.POSITIVE_INFINITY ? score : NO_SCORE * width;
  }

  /** The unknown with the highest score below a limit, or -1. */
  private int bestUnknown(int piece, double limit) {
    int best = -1;
    double highest = 0;
    for (int j = 0; j < n; j++) {
      double score = score(piece, j);
      if (score > highest && score < limit) {
        best = j;
        highest = score;
      }
    }
    return best;
  }

  /** Puts what is left of a piece in the next level, from a place on; returns the next place. */
  private int follow(int piece, Subtree subtree, int place) {
    int open = -1;
    double widest = -1;
    for (int i : kernels.inequalities) {
      double lower = results.get(2 * i, piece);
      double upper = results.get(2 * i + 1, piece);
      cases[i] =
          (byte)
              subtree.conditions.possible(
                  i,
                  (int) pieces.get(kernels.inputs + i, piece),
                  lower,
                  upper,
                  results.get(3 * n + 1 + 2 * i, piece),
                  results.get(3 * n + 2 + 2 * i, piece));
      if (cases[i] == 0) {
        return place;
      }
      if (subtree.conditions.isOpen(i, cases[i]) && upper - lower > widest) {
        open = i;
        widest = upper - lower;
      }
    }
    int unknown = bestUnknown(piece, Double.POSITIVE_INFINITY);
    if (unknown < 0) {
      subtree.narrow.add(cellOf(piece));
      return place;
    }
    return open >= 0
        ? byCases(piece, subtree, open, place)
        : byCutting(piece, subtree, unknown, place);
  }

  private int byCases(int piece, Subtree subtree, int open, int place) {
    int next = place;
    for (int one = Cases.LOWER; one <= Cases.UPPER; one *= 2) {
      if (Cases.has(cases[open], one)) {
        copy(piece, subtree, next);
        restrict(nextPieces, next++, subtree.conditions, open, one);
      }
    }
    return next;
  }

  private int byCutting(int piece, Subtree subtree, int unknown, int place) {
    Interval range =
        new Interval(results.get(2 * unknown, piece), results.get(2 * unknown + 1, piece));
    double before = pieces.get(2 * unknown + 1, piece) - pieces.get(2 * unknown, piece);
    copy(piece, subtree, place);
    if (range.width() < PROGRESS * before) {
      return place + 1;
    }
    copy(piece, subtree, place + 1);
    double cut = Cuts.at(range, Cuts.OFF_CENTRE);
    nextPieces.set(2 * unknown + 1, place, cut);
    nextPieces.set(2 * unknown, place + 1, cut);
    return place + 2;
  }

  private void copy(int piece, Subtree subtree, int place) {
    for (int row = 0; row < 2 * n; row++) {
      nextPieces.set(row, place, results.get(row, piece));
    }
    complete(nextPieces, place, subtree, cases);
  }

  private Subproblem cellOf(int piece) {
    double[] lower = new double[n];
    double[] upper = new double[n];
    for (int j = 0; j < n; j++) {
      lower[j] = results.get(2 * j, piece);
      upper[j] = results.get(2 * j + 1, piece);
    }
    return new Subproblem(lower, upper, cases.clone());
  }

  @Override
  public void close() {
    kernels.close();
  }
}
