package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ampl.Syntax.Dummy;
import dev.gapzero.io.ampl.Syntax.SetOf;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** What names mean at the point that the parser has reached. */
final class Scope {
  private record Binding(String name, @Nullable Dummy hidden) {}

  /** The state at the start of a part of the text. */
  record Mark(int bindings, int firstSlot, int lowestUsed) {}

  private final Map<String, Entity> entities = new LinkedHashMap<>();
  private final Map<String, Dummy> dummies = new HashMap<>();
  private final List<Binding> bindings = new ArrayList<>();
  private final List<Memo<Object>> shared = new ArrayList<>();
  private Random random = new Random(0);
  private int slots;
  private int lowestUsed = Integer.MAX_VALUE;

  /** Takes over another scope's entities, and goes on with its random numbers. */
  void continueFrom(Scope other) {
    entities.putAll(other.entities);
    random = other.random;
  }

  /** The source of the model's random functions. */
  Random random() {
    return random;
  }

  /** A memo for a part of a formula that is computed only once. */
  Memo<Object> sharedMemo() {
    Memo<Object> memo = new Memo<>();
    shared.add(memo);
    return memo;
  }

  /** Forgets the shared parts that are formulas, as these belong to one expansion's graph. */
  void forgetSharedFormulas() {
    for (Memo<Object> memo : shared) {
      if (memo.get(Tuple.EMPTY) instanceof Expr) {
        memo.forget();
      }
    }
  }

  /** In the order of their declarations. */
  Collection<Entity> entities() {
    return entities.values();
  }

  <T extends Entity> List<T> all(Class<T> kind) {
    List<T> found = new ArrayList<>();
    for (Entity entity : entities.values()) {
      if (kind.isInstance(entity)) {
        found.add(kind.cast(entity));
      }
    }
    return found;
  }

  <T extends Entity> T declare(T entity) {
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

  void remove(Entity entity) {
    entities.remove(entity.name);
  }

  void clear() {
    entities.clear();
    shared.clear();
  }

  @Nullable Entity find(String name) {
    return entities.get(name);
  }

  Entity entity(Token name) {
    Entity entity = entities.get(name.text());
    if (entity == null) {
      List<String> known = new ArrayList<>(dummies.keySet());
      known.addAll(entities.keySet());
      String hint = Spelling.didYouMean(name.text(), known);
      throw new InputException(
          name.place(),
          name.shown()
              + " is not declared"
              + (hint.isEmpty() ? "; declare it before its use" : hint));
    }
    return entity;
  }

  boolean isDummy(String name) {
    return dummies.containsKey(name);
  }

  /** The index of that name, if there is one. */
  @Nullable Dummy use(Token name) {
    Dummy dummy = dummies.get(name.text());
    if (dummy == null) {
      return null;
    }
    lowestUsed = Math.min(lowestUsed, dummy.slot());
    return new Dummy(name.place(), dummy.slot(), dummy.set());
  }

  /**
   * Records a value that changes by itself, such as a random draw. That keeps every part around it
   * from being computed only once.
   */
  void useRandom() {
    lowestUsed = -1;
  }

  /** Brings in an index, which need not have a name. Slots are not reused within a statement. */
  int bind(@Nullable Token name, SetOf set) {
    if (name != null) {
      Dummy hidden = dummies.put(name.text(), new Dummy(name.place(), slots, set));
      bindings.add(new Binding(name.text(), hidden));
    }
    return slots++;
  }

  Mark mark() {
    Mark mark = new Mark(bindings.size(), slots, lowestUsed);
    lowestUsed = Integer.MAX_VALUE;
    return mark;
  }

  /**
   * Ends a part of the text, and with it the indices that it brought in.
   *
   * @return whether the part used no index from outside it
   */
  boolean release(Mark mark) {
    while (bindings.size() > mark.bindings) {
      Binding binding = bindings.remove(bindings.size() - 1);
      if (binding.hidden == null) {
        dummies.remove(binding.name);
      } else {
        dummies.put(binding.name, binding.hidden);
      }
    }
    boolean independent = lowestUsed >= mark.firstSlot;
    lowestUsed = Math.min(lowestUsed, mark.lowestUsed);
    return independent;
  }

  void endStatement() {
    dummies.clear();
    bindings.clear();
    slots = 0;
  }
}
