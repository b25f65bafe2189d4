package dev.gapzero.method.partition;

import dev.gapzero.kernel.Batch;
import dev.gapzero.method.search.SamplingBox;
import java.util.Arrays;
import java.util.List;

/**
 * The division of some of DIRECT's cells of one level along all their longest sides. The side with
 * the best new value is cut first, which leaves that value the largest cell.
 *
 * <p>The pieces come in runs of one level each. Run r holds, for each parent, the lower and the
 * upper third at its cut r, and the last run holds the middles that are left. A piece takes eight
 * bytes, for its value.
 */
final class Trisection {
  final List<Cell> parents;
  final int cuts;

  /** The value of each piece, or NaN once it has been taken. */
  private final double[] values;

  /** For each parent, its sides in the order of cutting. */
  private final short[] sides;

  private final int runLength;

  Trisection(List<Cell> parents, int cuts) {
    this.parents = parents;
    this.cuts = cuts;
    runLength = 2 * parents.size();
    values = new double[cuts * runLength + parents.size()];
    sides = new short[cuts * parents.size()];
    for (int p = 0; p < parents.size(); p++) {
      values[newCentres() + p] = parents.get(p).value();
    }
  }

  int pieces() {
    return values.length;
  }

  int newCentres() {
    return cuts * runLength;
  }

  int level(int run) {
    return parents.get(0).level() + Math.min(run + 1, cuts);
  }

  int runOf(int piece) {
    return piece / runLength;
  }

  double value(int piece) {
    return values[piece];
  }

  /** The first of a run's best pieces that has not been taken, or -1. */
  int bestOf(int run) {
    int best = -1;
    double least = Double.NaN;
    for (int k = run * runLength; k < Math.min(values.length, (run + 1) * runLength); k++) {
      if (values[k] < least || (best < 0 && !Double.isNaN(values[k]))) {
        best = k;
        least = values[k];
      }
    }
    return best;
  }

  void take(int piece) {
    values[piece] = Double.NaN;
  }

  /** Each new centre differs from its parent's in one coordinate. */
  void writeCentres(SamplingBox window, Batch centres, int first) {
    double[] data = centres.data();
    int fewest = parents.get(0).level() / window.size();
    double third = Cell.side(fewest + 1);
    for (int i = 0; i < window.size(); i++) {
      writeParents(window, i, data, i * centres.stride() + first);
    }
    for (int p = 0; p < parents.size(); p++) {
      Cell parent = parents.get(p);
      for (int i = 0, at = first + 2 * cuts * p; i < window.size(); i++, at += centres.stride()) {
        if (parent.cuts()[i] == fewest) {
          data[at++] = window.at(i, parent.centre(i) - third);
          data[at++] = window.at(i, parent.centre(i) + third);
        }
      }
    }
  }

  /** Parents in a row often share a coordinate, and one long fill is faster than several. */
  private void writeParents(SamplingBox window, int i, double[] data, int row) {
    for (int from = 0, to = 1; from < parents.size(); from = to++) {
      double share = parents.get(from).centre(i);
      while (to < parents.size() && parents.get(to).centre(i) == share) {
        to++;
      }
      Arrays.fill(data, row + 2 * cuts * from, row + 2 * cuts * to, window.at(i, share));
    }
  }

  /** Takes the values at the new centres, in the order in which those were written. */
  void setValues(double[] found, int first) {
    long[] keys = new long[cuts];
    for (int p = 0; p < parents.size(); p++) {
      setValues(p, found, first + 2 * cuts * p, keys);
    }
  }

  private void setValues(int p, double[] found, int first, long[] keys) {
    for (int pair = 0; pair < cuts; pair++) {
      keys[pair] = Math.min(key(found[first + 2 * pair]), key(found[first + 2 * pair + 1]));
    }
    byte[] made = parents.get(p).cuts();
    int fewest = parents.get(p).level() / made.length;
    for (int i = 0, pair = 0; pair < cuts; i++) {
      if (made[i] == fewest) {
        int rank = rank(keys, pair);
        sides[p * cuts + rank] = (short) i;
        values[rank * runLength + 2 * p] = found[first + 2 * pair];
        values[rank * runLength + 2 * p + 1] = found[first + 2 * pair + 1];
        pair++;
      }
    }
  }

  /** A whole number in the order of the values, small enough that differences do not overflow. */
  private static long key(double value) {
    long bits = Double.doubleToRawLongBits(value);
    return (bits ^ (bits >> 63 & Long.MAX_VALUE)) >> 1;
  }

  /**
   * An entry's place in a stable sort. Counting is faster than sorting here, as it has no branches.
   */
  private static int rank(long[] keys, int index) {
    long key = keys[index];
    long rank = 0;
    for (int k = 0; k < index; k++) {
      rank += (keys[k] - key - 1) >>> 63;
    }
    for (int k = index + 1; k < keys.length; k++) {
      rank += (keys[k] - key) >>> 63;
    }
    return (int) rank;
  }

  Cell cell(int piece, double value) {
    int run = runOf(piece);
    int place = piece - run * runLength;
    int p = run < cuts ? place / 2 : place;
    Cell parent = parents.get(p);
    byte[] made = parent.cuts().clone();
    for (int rank = 0; rank < Math.min(run + 1, cuts); rank++) {
      made[sides[p * cuts + rank]]++;
    }
    int side = run < cuts ? sides[p * cuts + run] : -1;
    double shift = side < 0 ? 0 : (place % 2 == 0 ? -1 : 1) * Cell.side(made[side]);
    return parent.piece(side, shift, made, level(run), value);
  }
}
