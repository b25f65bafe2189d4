package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Remembers computed entries, and who has read them, so that a {@code let} discards just the
 * results that it makes stale.
 */
final class Memo<T> {
  private Map<Tuple, @Nullable T> entries = new LinkedHashMap<>();
  private Set<Memo<?>> readers = new HashSet<>();
  private @Nullable Memo<?> lastReader;

  @Nullable T get(Tuple key) {
    return entries.get(key);
  }

  /** Marks an entry as under way. Returns false if it is already, which means a circle. */
  boolean begin(Tuple key) {
    int before = entries.size();
    entries.put(key, null);
    return entries.size() > before;
  }

  void put(Tuple key, T value) {
    entries.put(key, value);
  }

  List<Tuple> keys() {
    return List.copyOf(entries.keySet());
  }

  int size() {
    return entries.size();
  }

  void readBy(@Nullable Memo<?> reader) {
    if (reader != null && reader != lastReader) {
      readers.add(reader);
      lastReader = reader;
    }
  }

  /** Discards these entries and all that were computed from them. */
  void forget() {
    Deque<Memo<?>> stale = new ArrayDeque<>();
    for (Memo<?> memo = this; memo != null; memo = stale.poll()) {
      stale.addAll(memo.readers);
      memo.clear();
    }
  }

  /** Makes new tables, as clearing a large one takes time in proportion to its capacity. */
  private void clear() {
    entries = new LinkedHashMap<>();
    readers = new HashSet<>();
    lastReader = null;
  }
}
