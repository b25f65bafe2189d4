package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Entity;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/**
 * Something for each entity, made when it is first asked for.
 *
 * <p>The keys are weak: a loop that holds a {@code reset} may still use the entities from before
 * it, and may declare new ones in every round. Each reference in a formula looks here, so a small
 * cache stands in front of the weak map, which is slow.
 */
final class EntityTable<V> {
  private static final int CACHE_SIZE = 256;

  private final Map<Entity, V> all = new WeakHashMap<>();
  private final Supplier<V> empty;
  private final Entity[] cachedKeys = new Entity[CACHE_SIZE];
  private final Object[] cachedValues = new Object[CACHE_SIZE];

  EntityTable(Supplier<V> empty) {
    this.empty = empty;
  }

  @SuppressWarnings("unchecked") // the cache holds only values of the map
  V get(Entity entity) {
    int slot = entity.name.hashCode() & (CACHE_SIZE - 1);
    if (cachedKeys[slot] != entity) {
      cachedKeys[slot] = entity;
      cachedValues[slot] = all.computeIfAbsent(entity, unused -> empty.get());
    }
    return (V) cachedValues[slot];
  }
}
