package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.expr.interval.LinearEnclosure;
import dev.gapzero.expr.interval.Relaxation;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Cuts;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import dev.gapzero.method.enumeration.conditions.Supports;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Shrinks a cell until the gains become small, without losing a solution. Each thread needs its
 * own.
 */
public final class Contractor {
  /** A range this narrow beside its size has nothing left but rounding error. */
  public static final double TINY = 1e-13;

  /** A multiply-add in a kernel is this many times quicker than a unit of {@link #work}. */
  public static final int KERNEL_SPEED = 64;

  /** Another pass is made if some range is down to this share of its width. */
  private static final double PROGRESS = 0.7;

  /** Below this relative width, a pass on exact rows leaves nothing for another to do. */
  private static final double CONVERGED = 1e-10;

  /** Below this relative width, one step of Krawczyk's test reaches rounding error. */
  private static final double PROVABLE = 1e-8;

  /** A pass that leaves less than this share of each range shows Newton's convergence. */
  private static final double NEWTON_RATE = 1e-2;

  /** An unknown with less than this share of the highest score has no effect on the next pass. */
  private static final double NEGLIGIBLE = 0.02;

  private static final int MOST_SHAVED = 100;

  private static final int MOST_PASSES = 40;

  public final Narrowing cell;
  public final Relaxation relaxation;
  public final double[] scores;
  private final BooleanSupplier outOfTime;
  private final LinearPruning pruning;
  private final Shaving shaving;
  private final Asymptotes asymptotes;
  private final double[] rowLower;
  private final double[] rowUpper;
  private final boolean[] open;
  private final double[] widths;
  private long work;
  private boolean converged;

  /** Once the time is up it does less, so that one cell of a large model cannot overrun a limit. */
  public Contractor(Conditions conditions, BooleanSupplier outOfTime) {
    this.outOfTime = outOfTime;
    cell = new Narrowing(conditions);
    relaxation = new Relaxation(cell.propagator);
    pruning = new LinearPruning(relaxation.rows());
    shaving = new Shaving(cell);
    asymptotes = new Asymptotes(cell, outOfTime);
    scores = new double[conditions.size];
    rowLower = new double[conditions.size];
    rowUpper = new double[conditions.size];
    open = new boolean[conditions.size];
    widths = new double[conditions.size];
  }

  /** The work done so far, in units of some nanoseconds that do not depend on the machine. */
  public long work() {
    return work + cell.propagator.work() + asymptotes.work() + pruning.work() / 6;
  }

  /** False if the cell holds no solution. Otherwise {@link #cell} is what is left of it. */
  public boolean contract(Subproblem start) {
    Supports supports = cell.conditions.supports;
    if (!cell.start(start) || supports.isRedundant(cell.cases)) {
      return false;
    }
    byte[] before = cell.cases.clone();
    boolean shaved = false;
    converged = false;
    for (int pass = 0; pass < MOST_PASSES && !isTiny(); pass++) {
      rememberWidths();
      if (!pruneLinearly()) {
        return false;
      }
      boolean exact = relaxation.isLinear() && !cell.hasOpenPair();
      converged =
          !cell.hasOpenPair() && ((exact && isNarrowerThan(CONVERGED)) || isConvergingInside());
      if (converged || outOfTime.getAsBoolean()) {
        break;
      }
      if (!hasProgressed()) {
        if (shaved) {
          break;
        }
        shaved = true;
        // Slices add nothing to a linear program whose rows are exact.
        if ((!exact && !shave()) || !examineLimits(start)) {
          return false;
        }
        if (!hasProgressed()) {
          break;
        }
      }
    }
    if (isTiny() && cell.propagator.mayHavePole() && !asymptotes.clearOrigin()) {
      return false;
    }
    return cell.keepDefined()
        && (Arrays.equals(before, cell.cases) || !supports.isRedundant(cell.cases));
  }

  /** Whether the last cell is so narrow that only a proof is left to do. */
  public boolean isFinal() {
    return converged || isTiny();
  }

  /**
   * Whether the last pass shrank a cell to well inside itself, and made it narrow. That is Newton's
   * convergence to a regular solution that touches no bound, which the prover completes faster.
   */
  private boolean isConvergingInside() {
    for (int j = 0; j < widths.length; j++) {
      double margin = (cell.upper(j) - cell.lower(j)) / NEWTON_RATE;
      if (cell.cases[j] != Cases.ZERO
          || !(margin < widths[j])
          || cell.lower(j) - margin <= cell.conditions.lower[j]
          || cell.upper(j) + margin >= cell.conditions.upper[j]) {
        return false;
      }
    }
    return isNarrowerThan(PROVABLE);
  }

  private boolean isTiny() {
    return isNarrowerThan(TINY);
  }

  private boolean isNarrowerThan(double relativeWidth) {
    for (int j = 0; j < widths.length; j++) {
      if (Cuts.relativeWidth(cell.range(j)) > relativeWidth) {
        return false;
      }
    }
    return true;
  }

  private void rememberWidths() {
    for (int j = 0; j < widths.length; j++) {
      widths[j] = cell.upper(j) - cell.lower(j);
    }
  }

  private boolean hasProgressed() {
    double leastScore = NEGLIGIBLE * Vectors.largest(scores);
    for (int j = 0; j < widths.length; j++) {
      if ((scores[j] >= leastScore || Double.isInfinite(widths[j]))
          && cell.upper(j) - cell.lower(j) < PROGRESS * widths[j]
          && widths[j] > TINY * Math.max(Cuts.LEAST_SIZE, cell.range(j).magnitude())) {
        return true;
      }
    }
    return false;
  }

  private boolean pruneLinearly() {
    relaxation.update();
    relaxation.rankVariables(scores);
    work += 8L * cell.conditions.tape.cost();
    for (int i = 0; i < open.length; i++) {
      open[i] = cell.isOpen(i);
      rowLower[i] = Cases.leastRow(cell.cases[i]);
      rowUpper[i] = Cases.greatestRow(cell.cases[i]);
    }
    if (!pruning.prune(open.length, rowLower, rowUpper, open)) {
      return false;
    }
    for (int i = 0; i < open.length; i++) {
      if (!cell.propagator.narrow(cell.propagator.nodeOf(i), rowLower[i], rowUpper[i])) {
        return false;
      }
    }
    LinearEnclosure rows = relaxation.rows();
    return cell.narrow(rows.columnLower(), rows.columnUpper());
  }

  /**
   * Shaves the unknowns in the order of their scores. After one that gains nothing, those that
   * stand in all of its rows are left out. That ends the shaving of a dense model, and not of a
   * sparse one, whose parts say nothing of each other.
   */
  private boolean shave() {
    double[] left = scores.clone();

    for (int count = 0; count < MOST_SHAVED && !outOfTime.getAsBoolean(); count++) {
      int best = 0;
      for (int j = 1; j < left.length; j++) {
        best = left[j] > left[best] ? j : best;
      }
      if (!(left[best] > 0)) {
        break;
      }
      left[best] = 0;
      if (Cuts.relativeWidth(cell.range(best)) > TINY) {
        if (!shaving.shave(best)) {
          return false;
        }
        for (int j = 0; !shaving.hasGained() && j < left.length; j++) {
          left[j] = left[j] > 0 && isInAllRowsOf(j, best) ? 0 : left[j];
        }
      }
    }
    return true;
  }

  /** False too if the other has no slope at all, as on a range that is symmetric about zero. */
  private boolean isInAllRowsOf(int unknown, int other) {
    boolean any = false;
    for (double[] slopes : relaxation.rows().middle()) {
      if (slopes[other] != 0 && slopes[unknown] == 0) {
        return false;
      }
      any |= slopes[other] != 0;
    }
    return any;
  }

  /**
   * Tests the far field and poles. Open conditions weaken the tests, so then only the root gets
   * them.
   */
  private boolean examineLimits(Subproblem start) {
    boolean bounded = true;

    for (int j = 0; j < open.length; j++) {

      bounded &= cell.range(j).isBounded();
    }
    if (cell.hasOpenPair() || start.onContinuum()) {
      return bounded || start.depth() > 0 || asymptotes.boundFarField();
    }
    if (!bounded) {
      return !cell.isRefutedExactly() && asymptotes.boundFarField();
    }
    return !cell.propagator.mayHavePole() || asymptotes.clearOrigin();
  }
}
