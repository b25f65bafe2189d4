package dev.gapzero.method.enumeration.contraction;

import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.Propagator;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Cuts;
import java.util.Arrays;

/**
 * Cuts one unknown's range into slices, propagates in each, and keeps the hull of what is left of
 * them in all unknowns: 3BCID, by Trombettoni and Chabert (2007). An open condition is cut into its
 * cases instead.
 */
final class Shaving {
  private static final int SLICES = 6;

  /** A range has gained if it is down to this share of its width. */
  private static final double GAIN = 0.9;

  private final Narrowing cell;
  private final Propagator.Snapshot snapshot;
  private final byte[] savedCases;
  private final byte[] hullCases;
  private final double[] hullLower;
  private final double[] hullUpper;
  private boolean gained;

  Shaving(Narrowing cell) {
    this.cell = cell;
    snapshot = cell.propagator.newSnapshot();
    savedCases = new byte[cell.cases.length];
    hullCases = new byte[cell.cases.length];
    hullLower = new double[cell.cases.length];
    hullUpper = new double[cell.cases.length];
  }

  /** Whether the last call took a real part off some range, or struck out a case. */
  boolean hasGained() {
    return gained;
  }

  /** False if no slice can hold a solution. */
  boolean shave(int unknown) {
    snapshot.save();
    System.arraycopy(cell.cases, 0, savedCases, 0, savedCases.length);
    Arrays.fill(hullCases, (byte) 0);
    Arrays.fill(hullLower, Double.POSITIVE_INFINITY);
    Arrays.fill(hullUpper, Double.NEGATIVE_INFINITY);
    if (cell.isOpen(unknown)) {
      for (int one = Cases.LOWER; one <= Cases.UPPER; one *= 2) {
        if (Cases.has(savedCases[unknown], one)) {
          collect(cell.restrict(unknown, one));
        }
      }
    } else {
      slice(unknown, cell.range(unknown));
    }
    gained = false;
    for (int i = 0; i < hullCases.length; i++) {
      gained |=
          hullCases[i] != cell.cases[i]
              || hullUpper[i] - hullLower[i] < GAIN * (cell.upper(i) - cell.lower(i));
      if (hullCases[i] != cell.cases[i] && !cell.restrict(i, hullCases[i])) {
        return false;
      }
    }
    return cell.narrow(hullLower, hullUpper);
  }

  /** Works inward from each end up to the first slice that survives; the middle is one piece. */
  private void slice(int unknown, Interval range) {
    int left = 0;
    while (left < SLICES && !tryPart(unknown, range, left, left + 1)) {
      left++;
    }
    int right = SLICES - 1;
    while (right > left && !tryPart(unknown, range, right, right + 1)) {
      right--;
    }
    if (left + 1 < right) {
      tryPart(unknown, range, left + 1, right);
    }
  }

  private boolean tryPart(int unknown, Interval range, int from, int to) {
    double least = Cuts.between(range, from, SLICES);
    double most = Cuts.between(range, to, SLICES);
    return collect(cell.propagator.narrow(unknown, Math.min(least, most), Math.max(least, most)));
  }

  private boolean collect(boolean possible) {
    boolean survives = possible && cell.settle();
    for (int i = 0; survives && i < hullCases.length; i++) {
      hullCases[i] |= cell.cases[i];
      hullLower[i] = cell.lower(i) < hullLower[i] ? cell.lower(i) : hullLower[i];
      hullUpper[i] = cell.upper(i) > hullUpper[i] ? cell.upper(i) : hullUpper[i];
    }
    snapshot.restore();
    System.arraycopy(savedCases, 0, cell.cases, 0, savedCases.length);
    return survives;
  }
}
