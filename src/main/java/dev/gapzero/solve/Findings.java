package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.exact.Rational;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a run has found, proved and left undecided, in the coordinates of the KKT form. */
@Internal
public final class Findings {
  /** Solutions closer than this, relative to their size, are one. */
  private static final double SAME = 1e-6;

  /**
   * A verified solution.
   *
   * @param exact the problem's own unknowns as fractions; empty if they are not known
   */
  public record Found(Candidate candidate, boolean proved, List<Rational> exact) {
    public Found(Candidate candidate, boolean proved) {
      this(candidate, proved, List.of());
    }
  }

  /** A box that was neither excluded nor proved to hold one solution. */
  public record Region(double[] lower, double[] upper) {}

  private final int unknowns;
  private List<Found> solutions = new ArrayList<>();
  private List<Region> undecided = List.of();
  private final List<Candidate> stationary = new ArrayList<>();
  private boolean passesOverStationary;
  private List<List<Integer>> sets = List.of();
  private boolean described;
  private int refuted;
  private boolean settled;
  private boolean complete;
  private @Nullable Candidate best;

  /** Solutions are told apart by their first {@code unknowns} entries, and not by multipliers. */
  Findings(int unknowns) {
    this.unknowns = unknowns;
  }

  /** Tells whether the candidate counts as a solution. */
  boolean add(Candidate candidate) {
    if (settled) {
      return candidate.isSolution();
    }
    refuted += candidate.assessment().isSolution() && !candidate.isSolution() ? 1 : 0;
    if (best == null || isBetter(candidate, best)) {
      best = candidate;
    }
    boolean counts =
        candidate.isSolution() && !(passesOverStationary && candidate.isOnlyStationary());
    if (counts && solutions.stream().noneMatch(known -> same(known.candidate, candidate))) {
      solutions.add(new Found(candidate, false));
    }
    return counts;
  }

  /** A point that fails only through rounding ranks first, however large its residual is. */
  private static boolean isBetter(Candidate a, Candidate b) {
    return a.isLimitedByRounding() == b.isLimitedByRounding()
        ? a.residual() < b.residual()
        : a.isLimitedByRounding();
  }

  /**
   * If the solution is only stationary, sets it aside so that the search goes on.
   *
   * @return that point, unless it was set aside before
   */
  @Nullable Candidate setAsideStationary() {
    if (settled || solutions.isEmpty() || !solutions.get(0).candidate.isOnlyStationary()) {
      return null;
    }
    Candidate found = solutions.remove(0).candidate;
    if (stationary.stream().anyMatch(known -> same(known, found))) {
      return null;
    }
    stationary.add(found);
    return found;
  }

  /** How many points met the first-order conditions and were then shown to be no solutions. */
  public int refuted() {
    return refuted;
  }

  /** Whether the search is going on from a point that was only stationary. */
  public boolean hasSetAside() {
    return !stationary.isEmpty();
  }

  /** Whether stationary points are all that has been found. From now on no more of them count. */
  boolean passOverStationary() {
    passesOverStationary = !stationary.isEmpty() && solutions.isEmpty();
    return passesOverStationary;
  }

  /** Without a true solution, the answer is the stationary point that is hardest to improve on. */
  void fallBackOnStationary() {
    if (solutions.isEmpty()) {
      stationary.stream()
          .min(Comparator.comparingDouble(point -> point.verdict().shortfall()))
          .ifPresent(point -> solutions.add(new Found(point, false)));
    }
  }

  /**
   * Replaces the list by the outcome of a rigorous search of the whole set. Later candidates no
   * longer change it.
   */
  public void settle(List<Found> found, List<Region> left, boolean nothingElse) {
    if (!found.stream().allMatch(solution -> solution.candidate.isSolution())) {
      throw new IllegalArgumentException("only verified points may be listed");
    }
    solutions = new ArrayList<>(found);
    undecided = List.copyOf(left);
    complete = nothingElse;
    settled = true;
    if (found.isEmpty() && best != null && best.isSolution()) {
      best = null; // It is within the tolerance, but in a part that is proved to hold no solution.
    }
  }

  /** Adds that the solutions are exactly these convex hulls, given by indices into the list. */
  public void describe(List<List<Integer>> convexSets) {
    sets = convexSets.stream().map(List::copyOf).toList();
    described = true;
  }

  public List<List<Integer>> sets() {
    return sets;
  }

  public boolean isExhaustive() {
    return described || complete;
  }

  public boolean hasSolution() {
    return !solutions.isEmpty();
  }

  public List<Found> solutions() {
    return List.copyOf(solutions);
  }

  public List<Region> undecided() {
    return undecided;
  }

  public boolean isComplete() {
    return complete;
  }

  /** The offered point with the least residual. */
  public @Nullable Candidate best() {
    return best;
  }

  private boolean same(Candidate a, Candidate b) {
    for (int i = 0; i < unknowns; i++) {
      double size = Math.max(Math.abs(a.point()[i]), Math.abs(b.point()[i]));
      if (Math.abs(a.point()[i] - b.point()[i]) > SAME * size) {
        return false;
      }
    }
    return true;
  }
}
