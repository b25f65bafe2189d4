package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.solve.Findings.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Values filed under small boxes, by a weighted sum of coordinates so that near ones are found
 * fast.
 */
public final class BoxIndex<T> {
  private record IndexedBox<T>(Region box, T value) {}

  private final int size;
  private final TreeMap<Double, List<IndexedBox<T>>> entries = new TreeMap<>();
  private double widest;

  /** Only the first so many coordinates count. */
  public BoxIndex(int size) {
    this.size = size;
  }

  public void add(Region box, T value) {
    entries
        .computeIfAbsent(key(box), key -> new ArrayList<>())
        .add(new IndexedBox<>(Regions.project(box, size), value));
    widest = Math.max(widest, reach(box, 0));
  }

  /** The values whose boxes {@link Regions#meet} this one. */
  public Stream<T> meeting(Region box, double margin) {
    double key = key(box);
    double reach = widest + reach(box, margin);
    return entries.subMap(key - reach, true, key + reach, true).values().stream()
        .flatMap(List::stream)
        .filter(entry -> Regions.meet(entry.box, box, margin))
        .map(IndexedBox::value);
  }

  private double key(Region box) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      sum += Math.sin(j + 1.0) * box.lower()[j];
    }
    return sum;
  }

  /** How far the key can move within the box and a margin, or by rounding. */
  private double reach(Region box, double margin) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      double magnitude = Regions.side(box, j).magnitude();
      sum += Regions.side(box, j).width() + 2 * margin * Math.max(1, magnitude) + 1e-12 * magnitude;
    }
    return sum;
  }
}
