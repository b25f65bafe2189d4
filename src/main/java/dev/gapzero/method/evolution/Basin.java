package dev.gapzero.method.evolution;

import dev.gapzero.kernel.Batch;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.solve.MeritEvaluator;

/**
 * Fits a tunnel to the basin of a point, as at the end of Majig's §3.3: the basin reaches as far as
 * the merit function rises along some rays, at radii that are powers of two.
 *
 * <p>The printed search never ends where the function rises for ever, so the radii are bounded, and
 * the rays point at random points of the set and stop at its boundary. The range is half the
 * basin's radius, for which the formula of the depth is derived; where that formula is undefined it
 * is 1.
 */
final class Basin {
  private static final int RAYS = 3;
  private static final int LEAST_POWER = -6;
  private static final int RADII = 12;

  private Basin() {}

  static Fitness.Tunnel tunnelAt(Member centre, MeritEvaluator merit, Breeding breeding) {
    double[] x = centre.x();
    Batch points = new Batch(x.length, 0);
    for (int ray = 0; ray < RAYS; ray++) {
      double[] aim = breeding.diversify();
      double length = Math.max(Double.MIN_NORMAL, Vectors.distance(aim, x));
      for (int k = 0; k < RADII; k++) {
        points.add(
            breeding.admit(Breeding.between(x, aim, Math.scalb(1.0, LEAST_POWER + k) / length)));
      }
    }
    Batch values = merit.evaluate(points);
    int rim = RADII - 1;
    int rimRay = 0;
    for (int ray = 0; ray < RAYS; ray++) {
      for (int k = 0; k < rim; k++) {
        if (!(values.get(0, ray * RADII + k) < values.get(0, ray * RADII + k + 1))) {
          rim = Math.max(0, k - 1);
          rimRay = ray;
        }
      }
    }
    double rise = values.get(0, rimRay * RADII + rim) - centre.merit();
    double depth =
        rise > 0.5 && Double.isFinite(rise)
            ? Math.min(1, -2 + 2 * Math.sqrt(1 + 1 / Math.log(2 * rise)))
            : 1;
    return new Fitness.Tunnel(depth, Math.scalb(0.5, LEAST_POWER + rim));
  }
}
