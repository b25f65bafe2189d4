package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The declared entities, by name. */
public final class SymbolTable {
  private final Map<String, Entity> entities = new LinkedHashMap<>();

  /** In the order of their declarations. */
  public Collection<Entity> entities() {
    return entities.values();
  }

  public <T extends Entity> List<T> all(Class<T> kind) {
    List<T> found = new ArrayList<>();
    for (Entity entity : entities.values()) {
      if (kind.isInstance(entity)) {
        found.add(kind.cast(entity));
      }
    }
    return found;
  }

  public <T extends Entity> T declare(T entity) {
    Entity earlier = entities.putIfAbsent(entity.name, entity);
    if (earlier != null) {
      throw new InputException(
          entity.place,
          entity.name
              + " is already declared, at "
              + earlier.place
              + "; rename one of them, or write 'data;' above if this gives its values");
    }
    return entity;
  }

  public void remove(Entity entity) {
    entities.remove(entity.name);
  }

  public void clear() {
    entities.clear();
  }

  public @Nullable Entity find(String name) {
    return entities.get(name);
  }
}
