package dev.gapzero.method.partition;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.SlopeBounds;
import dev.gapzero.method.search.SamplingBox;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the potentially optimal cells: Definitions 2 and 3 of Lucidi et al. These lie on the
 * lower convex hull of merit value against radius, where some slope K makes value - K radius least.
 *
 * <p>Definition 3 admits only K below one bound L̄, and leaves open which box supplies it. Here
 * each cell has the bound that holds on itself, converted from the model's units to the unit cube.
 * And since the least value is known to be zero, a cell whose bound keeps it above zero is dropped.
 * The gain that a cell must promise is relative, without the paper's floor η, which has units.
 */
final class PotentiallyOptimalCells {

  /** A level's best cell, as a point of the plane in which the hull is taken. */
  private record Leader(int level, double radius, double height) {}

  private final Partition partition;
  private final SamplingBox window;
  private final @Nullable SlopeBounds slopes;
  private final double epsilon;

  /** Without slopes every bound is infinite, which gives Definition 2. */
  PotentiallyOptimalCells(
      Partition partition, SamplingBox window, @Nullable SlopeBounds slopes, double epsilon) {
    this.partition = partition;
    this.window = window;
    this.slopes = slopes;
    this.epsilon = epsilon;
  }

  /** Takes the cells of a published round; none, if cells were dropped instead. */
  void takeNarrow() {
    potentiallyOptimal().forEach(partition::takeWithTies);
  }

  /**
   * Takes cells until they give so many points. The potentially optimal sizes share the points
   * equally, and what they cannot use goes to the sizes that are potentially optimal after them.
   */
  void takeWide(int points, BooleanSupplier mayContinue) {
    while (partition.pointsOfTaken() < points
        && partition.hasWaitingCells()
        && mayContinue.getAsBoolean()) {
      List<Integer> chosen = potentiallyOptimal();
      for (int k = 0; k < chosen.size(); k++) {
        partition.take(chosen.get(k), (points - partition.pointsOfTaken()) / (chosen.size() - k));
      }
    }
  }

  /** The levels whose best cells are potentially optimal. */
  private List<Integer> potentiallyOptimal() {
    List<Leader> hull = lowerHull();
    double[] bounds = bounds(hull);
    double least = partition.height(partition.bestValue());
    double target = least - epsilon * Math.abs(least);
    List<Integer> chosen = new ArrayList<>();
    for (int k = 0; k < hull.size(); k++) {
      Leader cell = hull.get(k);
      double from = k == 0 ? 0 : slope(hull.get(k - 1), cell);
      double to = k == hull.size() - 1 ? Double.POSITIVE_INFINITY : slope(cell, hull.get(k + 1));
      double value = partition.leastValue(cell.level);
      if (Double.isFinite(value) && value > BoundedSlopes.MARGIN * bounds[k] * cell.radius) {
        partition.dropLeader(cell.level);
      } else if (from <= bounds[k]
          && (bounds[k] <= to || cell.height - to * cell.radius <= target)) {
        chosen.add(cell.level);
      }
    }
    return chosen;
  }

  /** From the best cell to the largest, keeping cells that lie on a line. */
  private List<Leader> lowerHull() {
    List<Leader> hull = new ArrayList<>();
    for (int level : partition.occupiedLevels()) {
      double height = partition.height(partition.leastValue(level));
      Leader cell = new Leader(level, Cell.radius(level, window.size()), height);
      while (!hull.isEmpty()) {
        int last = hull.size() - 1;
        double next = slope(hull.get(last), cell);
        if (next > 0 && (last == 0 || slope(hull.get(last - 1), hull.get(last)) <= next)) {
          break;
        }
        hull.remove(last);
      }
      hull.add(cell);
    }
    return hull;
  }

  private static double slope(Leader smaller, Leader larger) {
    return (larger.height - smaller.height) / (larger.radius - smaller.radius);
  }

  private double[] bounds(List<Leader> leaders) {
    double[] bounds = Vectors.filled(leaders.size(), Double.POSITIVE_INFINITY);
    if (slopes == null) {
      return bounds;
    }
    List<Cell> cells = leaders.stream().map(leader -> partition.leader(leader.level)).toList();
    List<double[]> lowers = cells.stream().map(cell -> cell.point(window, -0.5)).toList();
    List<double[]> uppers = cells.stream().map(cell -> cell.point(window, 0.5)).toList();
    double[] inModelUnits = slopes.on(lowers, uppers);
    for (int k = 0; k < bounds.length; k++) {
      double radius = Vectors.distance(lowers.get(k), uppers.get(k)) / 2;
      bounds[k] = inModelUnits[k] * Math.max(radius, Double.MIN_NORMAL) / leaders.get(k).radius;
    }
    return bounds;
  }
}
