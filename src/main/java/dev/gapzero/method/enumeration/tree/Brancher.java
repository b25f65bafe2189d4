package dev.gapzero.method.enumeration.tree;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Cuts;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.contraction.Contractor;
import dev.gapzero.method.enumeration.contraction.Narrowing;
import dev.gapzero.method.enumeration.local.Approximation;
import dev.gapzero.method.enumeration.local.MinimumNormNewton;
import dev.gapzero.solve.Findings.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Contracts a cell and decides how to divide it. Each thread needs its own, and what it returns
 * depends on the cell alone.
 */
public final class Brancher {
  /**
   * What became of a cell.
   *
   * @param rest what contraction left of it; null if it holds no solution
   * @param children the parts of the rest; none if dividing it cannot help
   * @param mayBeEndless whether dividing may never end, as on a continuum or far out
   * @param approximation a point of the cell that seems to be a solution
   */
  public record Branching(
      @Nullable Region rest,
      List<Subproblem> children,
      boolean mayBeEndless,
      @Nullable Approximation approximation,
      long work) {
    static Branching excluded(long work) {
      return new Branching(null, List.of(), false, null, work);
    }
  }

  /**
   * Cells are searched for a solution at every so many levels, and always if narrow or on a
   * continuum.
   */
  private static final int PROBE_EVERY = 4;

  /** Isolated simple solutions are found by contraction long before a range is this narrow. */
  private static final double TOO_NARROW = 1e-6;

  private static final double NARROW = 0.05;

  /** At every so many levels the widest unknown is cut, whatever the scores. */
  private static final int WIDEST_EVERY = 8;

  private final Conditions conditions;
  private final Contractor contractor;
  private final Narrowing cell;
  private @Nullable MinimumNormNewton newton;

  public Brancher(Conditions conditions, BooleanSupplier outOfTime) {
    this.conditions = conditions;
    contractor = new Contractor(conditions, outOfTime);
    cell = contractor.cell;
  }

  public Branching explore(Subproblem start) {
    long before = work();
    if (!contractor.contract(start)) {
      return Branching.excluded(work() - before);
    }
    Region rest = new Region(new double[conditions.size], new double[conditions.size]);
    cell.copyBox(rest.lower(), rest.upper());
    int pair = contractor.isFinal() ? -1 : openPair();
    if (pair >= 0) {
      return new Branching(rest, byCases(start, rest, pair), false, null, work() - before);
    }
    boolean linear = contractor.isFinal() || contractor.relaxation.isLinear();
    if (linear && Regions.isSmall(rest)) {

      return new Branching(rest, List.of(), false, null, work() - before);
    }
    boolean narrow = isNarrow();
    boolean due = linear || narrow || start.onContinuum() || (start.depth() + 1) % PROBE_EVERY == 0;
    Approximation approximation = due ? newton().find(rest, narrow) : null;
    boolean continuum =
        (approximation != null && !approximation.isIsolated()) || (start.onContinuum() && narrow);
    int unknown = linear && continuum ? -1 : unknownToCut(start.depth());
    if (unknown < 0) {
      return new Branching(rest, List.of(), false, approximation, work() - before);
    }
    boolean mayBeEndless =
        continuum || linear || isFarOut() || Cuts.relativeWidth(cell.range(unknown)) < TOO_NARROW;
    return new Branching(
        rest,
        byCutting(start, rest, unknown, continuum),
        mayBeEndless,
        approximation,
        work() - before);
  }

  private long work() {
    return contractor.work() + (newton == null ? 0 : newton.work());
  }

  private MinimumNormNewton newton() {
    if (newton == null) {
      newton = new MinimumNormNewton(conditions.box);
    }
    return newton;
  }

  /** The open condition whose cases lie furthest apart, or -1. */
  private int openPair() {
    int best = -1;
    double highest = -1;
    for (int i = 0; i < conditions.size; i++) {
      if (cell.isOpen(i)) {
        double score =
            Math.min(Cuts.INFINITE_WIDTH, cell.range(i).width())
                * Math.min(Cuts.INFINITE_WIDTH, cell.row(i).width());
        if (score >= highest) {
          best = i;
          highest = score;
        }
      }
    }
    return best;
  }

  /**
   * The unknown with the highest score, or now and then the widest, so that every range shrinks.
   */
  private int unknownToCut(int depth) {
    int scored = -1;
    int widest = -1;
    for (int j = 0; j < conditions.size; j++) {
      Interval range = cell.range(j);
      if (Cuts.relativeWidth(range) > Contractor.TINY && !isFarOut(range)) {
        if (contractor.scores[j] > (scored < 0 ? 0 : contractor.scores[scored])) {
          scored = j;
        }
        if (widest < 0 || Cuts.spread(range) > Cuts.spread(cell.range(widest))) {
          widest = j;
        }
      }
    }
    return scored < 0 || (depth + 1) % WIDEST_EVERY == 0 ? widest : scored;
  }

  /** Whether the cell is so small that, being next to a continuum, it probably holds some of it. */
  private boolean isNarrow() {
    return IntStream.range(0, conditions.size).allMatch(j -> Cuts.spread(cell.range(j)) < NARROW);
  }

  private boolean isFarOut() {
    for (int j = 0; j < conditions.size; j++) {
      if (isFarOut(cell.range(j))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isFarOut(Interval range) {
    return !range.isBounded() && range.abs().lower() > Cuts.FAR;
  }

  private List<Subproblem> byCases(Subproblem parent, Region rest, int pair) {
    double share = parent.share() / Integer.bitCount(cell.cases[pair]);
    List<Subproblem> children = new ArrayList<>();
    for (int one = Cases.LOWER; one <= Cases.UPPER; one *= 2) {
      if (Cases.has(cell.cases[pair], one)) {
        byte[] cases = Cases.with(cell.cases, pair, one);
        children.add(parent.child(rest.lower(), rest.upper(), cases, share, false));
      }
    }
    return children;
  }

  private List<Subproblem> byCutting(
      Subproblem parent, Region rest, int unknown, boolean continuum) {
    double[] below = rest.upper().clone();
    double[] above = rest.lower().clone();
    below[unknown] = Cuts.at(cell.range(unknown), Cuts.OFF_CENTRE);
    above[unknown] = below[unknown];
    byte[] cases = cell.cases.clone();
    return List.of(
        parent.child(rest.lower(), below, cases, parent.share() / 2, continuum),
        parent.child(above, rest.upper(), cases, parent.share() / 2, continuum));
  }
}
