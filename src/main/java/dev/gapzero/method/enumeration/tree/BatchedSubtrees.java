package dev.gapzero.method.enumeration.tree;

import dev.gapzero.expr.Op;
import dev.gapzero.expr.interval.ContractionFormulas;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Cuts;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches whole subtrees on the backend, a level of all of them in each batch. Its contraction is
 * weaker than a {@code Contractor}'s, and about a hundred times cheaper.
 *
 * <p>A subtree is given up when a level of it grows too wide. That is early for a cell that is too
 * large or holds a continuum, so little is lost there.
 */
public final class BatchedSubtrees implements AutoCloseable {
  /** A piece this narrow beside its size is left for the exact tests. */
  private static final double NARROW = 1e-6;

  private static final int MOST_SURVIVORS = 8;
  private static final int MOST_LEVELS = 300;

  /** A piece is contracted again, and not cut, if that has taken so much off its best cut. */
  private static final double PROGRESS = 0.5;

  private static final int BEGUN_AT_ONCE = 8;

  /** A batch of this size keeps a processor's vector units busy. */
  private static final int FULL = 512;

  /** What has become of one cell. */
  public static final class Subtree {
    private final Subproblem root;
    private final List<Subproblem> narrow = new ArrayList<>();
    private long contracted;
    private int levels;
    private boolean isGivenUp;

    private Subtree(Subproblem root) {
      this.root = root;
    }

    /** A few narrow cells that hold all its solutions; null if it was given up. */
    public @Nullable List<Subproblem> survivors() {
      double share = root.share() / narrow.size();
      return isGivenUp
          ? null
          : narrow.stream()
              .map(
                  piece ->
                      root.child(piece.lower(), piece.upper(), piece.cases(), share, false)
                          .pausedFor(MOST_LEVELS))
              .toList();
    }

    long contracted() {
      return contracted;
    }
  }

  private record ContractionProgram(ContractionFormulas formulas, Program program) {}

  /** A structure's programs, by the errors of the backend that they allow for. */
  private record Programs(Map<List<Double>, ContractionProgram> byUlps) {}

  private final Conditions conditions;
  private final int n;
  private final Kernel kernel;
  private final long cost;
  private final int[] inequalities;
  private final Batch results;

  /** Those of the piece at hand. */
  private final byte[] cases;

  /** The kernel's inputs, and then the {@link Cases} of each unknown. */
  private Batch pieces;

  private Batch nextPieces;
  private int[] owners = {};
  private int[] nextOwners = {};
  private long contracted;

  public BatchedSubtrees(Backend backend, Conditions conditions) {
    this.conditions = conditions;
    n = conditions.size;
    boolean[] isEquation = new boolean[n];
    cases = conditions.whole().cases();
    for (int i = 0; i < n; i++) {
      isEquation[i] = cases[i] == Cases.ZERO;
    }
    inequalities = IntStream.range(0, n).filter(i -> !isEquation[i]).toArray();
    List<Double> key = new ArrayList<>();
    IntStream.of(inequalities).forEach(i -> key.add((double) i));
    ContractionProgram compiled =
        conditions
            .box
            .structure()
            .derived(Programs.class, structure -> new Programs(new ConcurrentHashMap<>()))
            .byUlps
            .computeIfAbsent(
                key,
                unused -> {
                  ContractionFormulas formulas =
                      new ContractionFormulas(conditions.tape, isEquation);
                  return new ContractionProgram(
                      formulas, Program.strict(formulas.outputs(), 4 * n));
                });
    cost = compiled.program.cost();
    kernel = backend.compile(compiled.program, 0);
    kernel.setParameters(compiled.formulas.parameters(conditions.box.parameters()));
    pieces = new Batch(5 * n, 0);
    nextPieces = new Batch(5 * n, 0);
    results = new Batch(5 * n + 1, 0);
  }

  /** The kernel's work for one piece, in multiply-adds. */
  public long cost() {
    return cost;
  }

  /** How many pieces have been contracted so far. */
  long contracted() {
    return contracted;
  }

  /**
   * Searches the subtrees of the first of some bounded cells. More are taken on while a batch has
   * room, until so many pieces are contracted.
   *
   * @param widest the most pieces in a level of one subtree
   */
  public List<Subtree> search(
      List<Subproblem> cells, int widest, long enough, BooleanSupplier outOfTime) {
    List<Subtree> subtrees = new ArrayList<>();
    long limit = contracted + enough;
    pieces.resize(0);
    do {
      // Few are begun at a time, since each may grow to its full width.
      for (int k = 0;
          k < BEGUN_AT_ONCE
              && pieces.size() < FULL
              && subtrees.size() < cells.size()
              && contracted < limit;
          k++) {
        begin(cells.get(subtrees.size()), subtrees);
      }
      kernel.evaluate(pieces, results);
      contracted += pieces.size();
      limit = outOfTime.getAsBoolean() ? 0 : limit;
      branch(subtrees, limit == 0 ? 0 : widest);
    } while (pieces.size() > 0 || (subtrees.size() < cells.size() && contracted < limit));
    return subtrees;
  }

  private void begin(Subproblem cell, List<Subtree> subtrees) {
    int place = pieces.size();
    pieces.resize(place + 1);
    owners = owners.length > place ? owners : Arrays.copyOf(owners, 2 * place + 1);
    owners[place] = subtrees.size();
    subtrees.add(new Subtree(cell));
    for (int j = 0; j < n; j++) {
      pieces.set(2 * j, place, cell.lower()[j]);
      pieces.set(2 * j + 1, place, cell.upper()[j]);
    }
    for (int i : inequalities) {
      restrict(pieces, place, i, cell.cases()[i]);
    }
  }

  /** Leaves an unknown of a piece only the given cases. */
  private void restrict(Batch batch, int place, int i, int cases) {
    batch.set(2 * (n + i), place, Cases.leastRow(cases));
    batch.set(2 * (n + i) + 1, place, Cases.greatestRow(cases));
    batch.set(4 * n + i, place, cases);
    if (cases == Cases.LOWER || cases == Cases.UPPER) {
      Interval bound =
          (cases == Cases.LOWER ? conditions.lowerBounds[i] : conditions.upperBounds[i]).range();
      batch.set(2 * i, place, Math.max(batch.get(2 * i, place), bound.lower()));
      batch.set(2 * i + 1, place, Math.min(batch.get(2 * i + 1, place), bound.upper()));
    }
  }

  /** Makes the next level. The pieces of one subtree stay together. */
  private void branch(List<Subtree> subtrees, int widest) {
    int size = pieces.size();
    nextPieces.resize(0);
    nextPieces.resize(3 * size);
    nextOwners = nextOwners.length < 3 * size ? new int[6 * size] : nextOwners;
    int count = 0;
    for (int piece = 0; piece < size; ) {
      int owner = owners[piece];
      Subtree subtree = subtrees.get(owner);
      int first = count;
      for (; piece < size && owners[piece] == owner; piece++, subtree.contracted++) {
        if (!(results.get(3 * n, piece) > 0)) {
          count = follow(piece, subtree, count);
        }
      }
      subtree.isGivenUp =
          count - first > widest
              || subtree.narrow.size() > MOST_SURVIVORS
              || ++subtree.levels > MOST_LEVELS;
      count = subtree.isGivenUp ? first : count;
      Arrays.fill(nextOwners, first, count, owner);
    }
    nextPieces.resize(count);
    Batch spent = pieces;
    pieces = nextPieces;
    nextPieces = spent;
    int[] spentOwners = owners;
    owners = nextOwners;
    nextOwners = spentOwners;
  }

  /** The one with the best score for its width, or the widest if there are no scores; or -1. */
  private int unknownToCut(int piece) {
    int best = -1;
    double highest = 0;
    for (int j = 0; j < n; j++) {
      double lower = results.get(2 * j, piece);
      double upper = results.get(2 * j + 1, piece);
      double size = upper > -lower ? upper : -lower;
      double width = (upper - lower) / (size > 1 ? size : 1);
      double score = results.get(2 * n + j, piece);
      score = score > 1e-30 ? score : 1e-30 * width;
      if (width > NARROW && score > highest) {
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
    for (int i : inequalities) {
      double lower = results.get(2 * i, piece);
      double upper = results.get(2 * i + 1, piece);
      cases[i] =
          (byte)
              conditions.possible(
                  i,
                  (int) pieces.get(4 * n + i, piece),
                  lower,
                  upper,
                  results.get(3 * n + 1 + 2 * i, piece),
                  results.get(3 * n + 2 + 2 * i, piece));
      if (cases[i] == 0) {
        return place;
      }
      if (conditions.isOpen(i, cases[i]) && upper - lower > widest) {
        open = i;
        widest = upper - lower;
      }
    }
    int unknown = unknownToCut(piece);
    if (unknown < 0) {
      subtree.narrow.add(cellOf(piece));
      return place;
    }
    return open >= 0 ? byCases(piece, open, place) : byCutting(piece, unknown, place);
  }

  private int byCases(int piece, int open, int place) {
    int next = place;
    for (int one = Cases.LOWER; one <= Cases.UPPER; one *= 2) {
      if (Cases.has(cases[open], one)) {
        copy(piece, next);
        restrict(nextPieces, next++, open, one);
      }
    }
    return next;
  }

  private int byCutting(int piece, int unknown, int place) {
    Interval range =
        new Interval(results.get(2 * unknown, piece), results.get(2 * unknown + 1, piece));
    double before = pieces.get(2 * unknown + 1, piece) - pieces.get(2 * unknown, piece);
    copy(piece, place);
    if (range.width() < PROGRESS * before) {
      return place + 1;
    }
    copy(piece, place + 1);
    double cut = Cuts.at(range, Cuts.OFF_CENTRE);
    nextPieces.set(2 * unknown + 1, place, cut);
    nextPieces.set(2 * unknown, place + 1, cut);
    return place + 2;
  }

  private void copy(int piece, int place) {
    for (int row = 0; row < 2 * n; row++) {
      nextPieces.set(row, place, results.get(row, piece));
    }
    for (int i : inequalities) {
      restrict(nextPieces, place, i, cases[i]);
    }
  }

  private Subproblem cellOf(int piece) {
    double[] lower = new double[n];
    double[] upper = new double[n];
    Arrays.setAll(lower, j -> results.get(2 * j, piece));
    Arrays.setAll(upper, j -> results.get(2 * j + 1, piece));
    return new Subproblem(lower, upper, cases.clone());
  }

  @Override
  public void close() {
    kernel.close();
  }
}
