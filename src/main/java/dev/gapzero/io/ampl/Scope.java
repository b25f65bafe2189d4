package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ampl.Syntax.Dummy;
import dev.gapzero.io.ampl.Syntax.SetOf;
import java.util.ArrayList;
import java.util.BitSet;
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
  record Nesting(int bindings, int firstSlot, int lowestUsed, BitSet used) {}

  private final Map<String, Entity> entities = new LinkedHashMap<>();
  private final Map<String, Dummy> dummies = new HashMap<>();
  private final List<Binding> bindings = new ArrayList<>();
  private final List<Memo<Object>> shared = new ArrayList<>();
  private Random random = new Random(0);
  private int slots;
  private int lowestUsed = Integer.MAX_VALUE;

  /** The slots of the indices that are in force, and of those used since the last mark. */
  private final BitSet live = new BitSet();

  private BitSet used = new BitSet();

  /** By slot, the indices on which its set may depend, as {@code next(j)} reads that set. */
  private final List<BitSet> usedBySet = new ArrayList<>();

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
      if (memo.keys().stream().anyMatch(key -> memo.get(key) instanceof Expr)) {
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
    used.set(dummy.slot());
    used.or(usedBySet.get(dummy.slot()));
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
    live.set(slots);
    usedBySet.add((BitSet) used.clone());
    return slots++;
  }

  Nesting mark() {
    Nesting mark = new Nesting(bindings.size(), slots, lowestUsed, used);
    lowestUsed = Integer.MAX_VALUE;
    used = new BitSet();
    return mark;
  }

  /**
   * The indices from outside that the text since a mark depends on, or null if that is all of them
   * or if its value changes by itself.
   */
  int @Nullable [] someOuterIndices(Nesting mark) {
    BitSet outer = live.get(0, mark.firstSlot);
    int all = outer.cardinality();
    outer.and(used);
    return lowestUsed >= 0 && outer.cardinality() < all ? outer.stream().toArray() : null;
  }

  /**
   * Ends a part of the text, and with it the indices that it brought in.
   *
   * @return whether the part used no index from outside it
   */
  boolean release(Nesting mark) {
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
    used.or(mark.used);
    live.clear(mark.firstSlot, Math.max(mark.firstSlot, slots));
    return independent;
  }

  void endStatement() {
    dummies.clear();
    bindings.clear();
    slots = 0;
    live.clear();
    used.clear();
    usedBySet.clear();
  }
}
