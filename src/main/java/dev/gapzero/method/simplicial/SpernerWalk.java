package dev.gapzero.method.simplicial;

import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.solve.Run;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Walks one grid of the standard simplex to a cell that bears all labels 0 to n.
 *
 * <p>A grid point has whole coordinates k₀ … kₙ with the sum D = n · divisions, and kᵢ / divisions
 * is its share of the window's side i, so that the simplex just holds the window. Its label is the
 * coordinate that the map lowers most. The walk enters from the middle of the face k₀ = 0, beyond
 * which lies a layer k₀ = -1 whose labels leave that one door.
 */
final class SpernerWalk {
  private final FixedPointMap map;
  private final SamplingBox window;
  private final long divisions;
  private final int n;
  private final KuhnSimplex simplex;

  /** A step along axis j of the lattice moves one unit from kⱼ to kⱼ₊₁. */
  private final long[] lattice;

  private final long[] k;
  private final double[] x;
  private final double[] image;

  SpernerWalk(FixedPointMap map, long divisions) {
    this.map = map;
    this.divisions = divisions;
    window = map.window();
    n = window.size();
    simplex = new KuhnSimplex(IntStream.range(0, n).toArray());
    lattice = new long[n];
    k = new long[n + 1];
    x = new double[n];
    image = new double[n];
  }

  /** The cell's barycentre, or null if the run ends first. */
  double @Nullable [] walk(Run run) {
    // The first cell's vertices 1 to n lie in the outer layer, and their tags are their labels.
    int newest = 0;
    while (run.mayContinue()) {
      moveTo(newest);
      int label = k[0] < 0 ? outerLabel() : label();
      if (label == 0) {
        return barycentre();
      }
      simplex.setTag(newest, label);
      newest = simplex.replace(simplex.find(label, newest));
    }
    return null;
  }

  private void moveTo(int position) {
    simplex.vertex(position, lattice);
    k[0] = -lattice[0];
    for (int i = 0; i < n; i++) {
      k[i + 1] = divisions + lattice[i] - (i + 1 < n ? lattice[i + 1] : 0);
      x[i] = window.lower()[i] + window.width(i) * ((double) k[i + 1] / divisions);
    }
  }

  private int outerLabel() {
    int label = 1;
    for (int i = 2; i <= n; i++) {
      label = k[i] > k[label] ? i : label;
    }
    return label;
  }

  /** A coordinate that is zero is never the label, which keeps the walk within the simplex. */
  private int label() {
    map.apply(x, image);
    int label = 0;
    double largest = Double.NEGATIVE_INFINITY;
    double fallOfFirst = 0;
    for (int i = 0; i < n; i++) {
      double share = window.width(i) > 0 ? (image[i] - window.lower()[i]) / window.width(i) : 0;
      double fall = k[i + 1] - share * divisions;
      fallOfFirst -= fall;
      if (k[i + 1] > 0 && fall > largest) {
        label = i + 1;
        largest = fall;
      }
    }
    return k[0] > 0 && fallOfFirst >= largest ? 0 : label;
  }

  private double[] barycentre() {
    double[] centre = new double[n];
    for (int position = 0; position <= n; position++) {
      moveTo(position);
      for (int i = 0; i < n; i++) {
        centre[i] += x[i] / (n + 1);
      }
    }
    return centre;
  }
}
