package dev.gapzero.method.partition;

import dev.gapzero.kernel.Batch;
import dev.gapzero.method.search.SamplingBox;
import java.util.Arrays;

/**
 * A box of the branch and bound that is halved several times over. Bit d of a piece's index says
 * whether it lies in the upper half of cut d.
 */
final class Split {
  final Rectangle parent;
  final BoxShape shape;
  final int pieces;

  /** At the pieces' origins, then at their centres, and then at their ends. */
  final double[] values;

  /** Bit k is set while piece k may hold a zero and has not been taken. */
  long open;

  /** The slope by which to rank a piece that has no Lipschitz constant. */
  double likelySlope;

  private double[] ownSlopes = {};

  /** Makes fewer cuts if the box is too small for so many. */
  Split(Rectangle parent, int cuts) {
    this.parent = parent;
    BoxShape piece = parent.shape();
    int count = 1;
    for (; count < 1 << cuts && piece.canBeHalved(); count *= 2) {
      piece = piece.half();
    }
    shape = piece;
    pieces = count;
    values = new double[3 * count];
    values[0] = parent.atOrigin();
    values[1] = parent.atCentre(); // This stays only if there is no cut.
    values[3 * count - 1] = parent.atEnd();
  }

  /** The first origin and the last end are the parent's. */
  int newPoints() {
    return 3 * pieces - 2;
  }

  /** Writes the new control points, in the order of the values. */
  void writePoints(SamplingBox window, Batch points, int first) {
    double[] data = points.data();
    for (int i = 0, row = first - 1; i < window.size(); i++, row += points.stride()) {
      double origin = parent.origin()[i];
      double side = shape.sides[i];
      if (side == parent.shape().sides[i]) {
        Arrays.fill(data, row + 1, row + pieces, window.at(i, origin));
        Arrays.fill(data, row + pieces, row + 2 * pieces, window.at(i, origin + side / 2));
        Arrays.fill(data, row + 2 * pieces, row + 3 * pieces - 1, window.at(i, origin + side));
      } else {
        writeCutSide(window, i, data, row);
      }
    }
  }

  private void writeCutSide(SamplingBox window, int i, double[] data, int row) {
    int cutsHere = 0;
    BoxShape whole = parent.shape();
    for (int bit = 1; bit < pieces; bit *= 2, whole = whole.half()) {
      cutsHere |= whole.longest == i ? bit : 0;
    }
    // Pieces that differ only in other sides' cuts share these coordinates.
    for (int own = cutsHere; own >= 0; own = own == 0 ? -1 : (own - 1) & cutsHere) {
      double share = parent.origin()[i] + offset(own, i);
      double origin = window.at(i, share);
      double centre = window.at(i, share + shape.sides[i] / 2);
      double end = window.at(i, share + shape.sides[i]);
      for (int piece = own; piece < pieces; piece = (((piece | cutsHere) + 1) & ~cutsHere) | own) {
        if (piece > 0) {
          data[row + piece] = origin;
        }
        data[row + pieces + piece] = centre;
        if (piece < pieces - 1) {
          data[row + 2 * pieces + piece] = end;
        }
      }
    }
  }

  private double offset(int piece, int side) {
    double offset = 0;
    BoxShape whole = parent.shape();
    for (int bits = piece; bits > 0; bits /= 2, whole = whole.half()) {
      offset += bits % 2 == 1 && whole.longest == side ? whole.sides[side] / 2 : 0;
    }
    return offset;
  }

  void upperBounds(double[] bounds) {
    for (int piece = 0; piece < pieces; piece++) {
      bounds[piece] = upperBound(piece);
    }
  }

  void lowerBounds(double[] bounds) {
    for (int piece = 0; piece < pieces; piece++) {
      bounds[piece] = lowerBound(piece, 1);
    }
  }

  boolean mayHoldZero(int piece) {
    return !Double.isFinite(slope(piece)) || lowerBound(piece, BoundedSlopes.MARGIN) <= 0;
  }

  /** Majig's v: the least value at a piece's control points. */
  private double upperBound(int piece) {
    double origin = values[piece];
    double centre = values[pieces + piece];
    double end = values[2 * pieces + piece];
    return Math.min(centre, Math.min(origin, end));
  }

  /** Majig's λ, with the Lipschitz constant raised by a factor; without a constant, a guess. */
  private double lowerBound(int piece, double factor) {
    double change = factor * slope(piece) * shape.diameter;
    if (!(change < Double.POSITIVE_INFINITY)) {
      double value = upperBound(piece);
      return (Double.isFinite(value) ? value : 0) - likelySlope * shape.diameter;
    }
    double origin = values[piece];
    double end = values[2 * pieces + piece];
    return Math.max(Math.max(origin, end) - change, values[pieces + piece] - change / 2);
  }

  /** Gives each piece a Lipschitz constant of its own. */
  void setSlopes(double[] slopes, int first) {
    ownSlopes = Arrays.copyOfRange(slopes, first, first + pieces);
  }

  double slope(int piece) {
    return ownSlopes.length == 0 ? parent.slope() : Math.min(parent.slope(), ownSlopes[piece]);
  }

  Rectangle piece(int piece) {
    double[] origin = parent.origin().clone();
    BoxShape whole = parent.shape();
    for (int bits = piece; bits > 0; bits /= 2, whole = whole.half()) {
      origin[whole.longest] += bits % 2 * whole.sides[whole.longest] / 2;
    }
    return new Rectangle(
        origin,
        shape,
        values[piece],
        values[pieces + piece],
        values[2 * pieces + piece],
        slope(piece),
        ownSlopes.length == 0 ? parent.boundedDiameter() : shape.diameter);
  }
}
