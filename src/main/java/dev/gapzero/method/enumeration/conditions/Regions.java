package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.solve.Findings.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The geometry of boxes: how they meet, and how to cover many by a few. */
public final class Regions {
  /** A box this small, beside its distance from the origin or 1, may be all one solution. */
  private static final double SMALL = 1e-5;

  private static final double LARGEST_DENOMINATOR = 100;

  static final Comparator<Region> ORDER =
      Comparator.comparing(Region::lower, Arrays::compare)
          .thenComparing(Region::upper, Arrays::compare);

  private Regions() {}

  public static Region at(double[] point) {
    return new Region(point, point);
  }

  public static Interval side(Region region, int j) {
    return new Interval(region.lower()[j], region.upper()[j]);
  }

  public static double[] middle(Region region) {
    double[] middle = new double[region.lower().length];
    Arrays.setAll(middle, j -> side(region, j).middle());
    return middle;
  }

  /** A point of a bounded box, with simple fractions wherever the box has them. */
  public static double[] roundest(Region region, SearchUnits units) {
    double[] point = middle(region);
    for (int j = 0; j < point.length; j++) {
      Rational fraction = units.simplest(j, side(region, j), LARGEST_DENOMINATOR);
      point[j] = fraction == null ? point[j] : fraction.toDouble();
    }
    return point;
  }

  /** The box in its first so many coordinates. */
  public static Region project(Region region, int size) {
    return new Region(Arrays.copyOf(region.lower(), size), Arrays.copyOf(region.upper(), size));
  }

  public static boolean isSmall(Region region) {
    for (int j = 0; j < region.lower().length; j++) {
      Interval side = side(region, j);
      if (!(side.width() <= SMALL * Math.max(1, side.abs().lower()))) {
        return false;
      }
    }
    return true;
  }

  /** Whether no gap between them, in the coordinates that both have, exceeds a relative margin. */
  public static boolean meet(Region a, Region b, double margin) {
    for (int j = Math.min(a.lower().length, b.lower().length) - 1; j >= 0; j--) {
      if (isBeyond(a.lower()[j], b.upper()[j], margin)
          || isBeyond(b.lower()[j], a.upper()[j], margin)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isBeyond(double x, double limit, double margin) {
    return x > limit && x - limit > margin * Math.max(1, Math.abs(limit));
  }

  public static boolean holds(Region outer, Region inner) {
    for (int j = 0; j < outer.lower().length; j++) {
      if (inner.lower()[j] < outer.lower()[j] || inner.upper()[j] > outer.upper()[j]) {
        return false;
      }
    }
    return true;
  }

  public static Region hull(Region a, Region b) {
    Region hull = new Region(a.lower().clone(), a.upper().clone());
    Arrays.setAll(hull.lower(), j -> Math.min(a.lower()[j], b.lower()[j]));
    Arrays.setAll(hull.upper(), j -> Math.max(a.upper()[j], b.upper()[j]));
    return hull;
  }

  /** Replaces boxes that meet by their hull, until none do. The result is in {@link #ORDER}. */
  public static List<Region> merge(List<Region> regions, double margin) {
    List<Region> merged = new ArrayList<>(regions);
    for (int before = -1; merged.size() != before; ) {
      before = merged.size();
      merged.sort(ORDER);
      merged = sweep(merged, margin);
    }
    merged.sort(ORDER);
    return merged;
  }

  /** Each box is compared only with the hulls that still reach it in the first coordinate. */
  private static List<Region> sweep(List<Region> sorted, double margin) {
    List<Region> passed = new ArrayList<>();
    List<Region> current = new ArrayList<>();
    for (Region next : sorted) {
      Region grown = next;
      int kept = 0;
      for (int k = 0; k < current.size(); k++) {
        Region other = current.get(k);
        if (isBeyond(next.lower()[0], other.upper()[0], margin)) {
          passed.add(other);
        } else if (meet(grown, other, margin)) {
          grown = hull(grown, other);
        } else {
          current.set(kept++, other);
        }
      }
      current.subList(kept, current.size()).clear();
      current.add(grown);
    }
    passed.addAll(current);
    return passed;
  }

  /** Covers the boxes by at most so many, grouping those that are next to each other in order. */
  public static List<Region> coarsen(List<Region> regions, int most) {
    List<Region> sorted = regions.stream().sorted(ORDER).toList();
    int group = sorted.size() / most + 1;
    List<Region> hulls = new ArrayList<>();
    for (int from = 0; from < sorted.size(); from += group) {
      List<Region> members = sorted.subList(from, Math.min(sorted.size(), from + group));
      hulls.add(members.stream().reduce(Regions::hull).orElseThrow());
    }
    return hulls;
  }
}
