package dev.gapzero.model;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An immutable list of names that is searched in constant time. Its tables are made on demand. */
final class NameList extends AbstractList<String> implements RandomAccess {
  private final List<String> names;
  private volatile @Nullable Map<String, Integer> exact;
  private volatile @Nullable Map<String, List<Integer>> loose;

  private NameList(List<String> names) {
    this.names = List.copyOf(names);
  }

  static NameList of(List<String> names) {
    return names instanceof NameList list ? list : new NameList(names);
  }

  @Override
  public String get(int index) {
    return names.get(index);
  }

  @Override
  public int size() {
    return names.size();
  }

  @Override
  public boolean contains(@Nullable Object name) {
    return indexOf(name) >= 0;
  }

  @Override
  public int indexOf(@Nullable Object name) {
    Map<String, Integer> positions = exact;
    if (positions == null) {
      positions = new HashMap<>();
      for (int k = 0; k < names.size(); k++) {
        positions.putIfAbsent(names.get(k), k);
      }
      exact = positions;
    }
    return positions.getOrDefault(name, -1);
  }

  /** The positions of the names that have this plain spelling or this stem, in rising order. */
  List<Integer> matching(String plain) {
    Map<String, List<Integer>> positions = loose;
    if (positions == null) {
      positions = new HashMap<>();
      for (int k = 0; k < names.size(); k++) {
        String whole = Names.plain(names.get(k));
        String stem = Names.stem(names.get(k));
        positions.computeIfAbsent(whole, key -> new ArrayList<>(1)).add(k);
        if (!stem.equals(whole)) {
          positions.computeIfAbsent(stem, key -> new ArrayList<>()).add(k);
        }
      }
      loose = positions;
    }
    return positions.getOrDefault(plain, List.of());
  }
}
