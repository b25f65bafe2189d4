package dev.gapzero.method.partition;

import dev.gapzero.method.search.SamplingBox;
import java.util.List;

/**
 * A box of the branch and bound, with the merit values at its three control points.
 *
 * @param origin its lower corner, in shares of the window's sides
 * @param slope a Lipschitz constant that holds on it; infinite if there is none
 * @param boundedDiameter the diameter of the box for which that constant was found
 */
record Rectangle(
    double[] origin,
    BoxShape shape,
    double atOrigin,
    double atCentre,
    double atEnd,
    double slope,
    double boundedDiameter) {

  /** Majig's v. */
  double upperBound() {
    return Math.min(atCentre, Math.min(atOrigin, atEnd));
  }

  /** The point of the window at a share of the diagonal: 0, ½ and 1 are the control points. */
  double[] point(SamplingBox window, double share) {
    double[] point = new double[origin.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = window.at(i, origin[i] + share * shape.sides[i]);
    }
    return point;
  }

  double[] bestPoint(SamplingBox window) {
    return point(window, atCentre == upperBound() ? 0.5 : atOrigin <= atEnd ? 0 : 1);
  }

  /** The same box with a constant that was found for itself. */
  Rectangle withSlope(double own) {
    return new Rectangle(
        origin, shape, atOrigin, atCentre, atEnd, Math.min(slope, own), shape.diameter);
  }

  /** Whether all of it is within a distance of one of the points. */
  boolean liesNear(SamplingBox window, List<double[]> points, double reach) {
    for (double[] point : points) {
      double squares = 0;
      for (int i = 0; i < origin.length; i++) {
        double farthest =
            Math.max(
                point[i] - window.at(i, origin[i]),
                window.at(i, origin[i] + shape.sides[i]) - point[i]);
        squares += farthest * farthest;
      }
      if (squares <= reach * reach) {
        return true;
      }
    }
    return false;
  }
}
