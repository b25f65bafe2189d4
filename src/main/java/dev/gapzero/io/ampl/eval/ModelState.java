package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.SymbolTable;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The declarations, and the values that data, commands and solves have given them. It outlasts each
 * solve of a script.
 */
public final class ModelState {
  public final SymbolTable symbols = new SymbolTable();
  public final List<Entity.Assertion> assertions = new ArrayList<>();

  /** The source of the model's random functions. */
  final Random random = new Random(0);

  private final EntityTable<EntityValues<Members>> sets = new EntityTable<>(EntityValues::new);
  private final EntityTable<EntityValues<Object>> parameters = new EntityTable<>(EntityValues::new);
  private final EntityTable<VariableValues> variables = new EntityTable<>(VariableValues::new);
  private final EntityTable<Set<Tuple>> dropped = new EntityTable<>(HashSet::new);
  private final IdentityHashMap<Syntax.SharedScalar, Memo<Object>> sharedScalars =
      new IdentityHashMap<>();
  private final IdentityHashMap<Syntax.SharedSet, Memo<Members>> sharedSets =
      new IdentityHashMap<>();
  private @Nullable ScriptValueSource script;
  private long revision;

  /** A script calls this before it has anything parsed. */
  public void evaluateScriptValuesBy(ScriptValueSource source) {
    script = source;
  }

  ScriptValueSource script() {
    return Objects.requireNonNull(script);
  }

  /** Grows whenever the model or its point may have changed. */
  public long revision() {
    return revision;
  }

  public void markChanged() {
    revision++;
  }

  /** {@code reset}. */
  public void clear() {
    symbols.clear();
    assertions.clear();
    sharedScalars.clear();
    sharedSets.clear();
    markChanged();
  }

  /** Gives the variables of the last expansion the values of a point, by name. */
  public void startFrom(Map<String, Double> point, Place place) {
    for (Entity.Var variable : symbols.all(Entity.Var.class)) {
      VariableValues values = of(variable);
      for (Tuple key : values.numbers.keySet()) {
        Double value = point.get(key.after(variable.name));
        if (value != null) {
          values.given.put(key, new Given<>(value, place, false));
        }
      }
    }
    markChanged();
  }

  EntityValues<Members> of(Entity.Set set) {
    return sets.get(set);
  }

  EntityValues<Object> of(Entity.Param param) {
    return parameters.get(param);
  }

  VariableValues of(Entity.Var variable) {
    return variables.get(variable);
  }

  /** Those of a parameter or a variable. */
  EntityValues<Object> ofScalars(Entity.Valued entity) {
    return entity instanceof Entity.Var variable ? of(variable) : of((Entity.Param) entity);
  }

  EntityValues<?> ofAny(Entity.Valued entity) {
    return entity instanceof Entity.Set set ? of(set) : ofScalars(entity);
  }

  Set<Tuple> dropped(Entity.RowEntity row) {
    return dropped.get(row);
  }

  Memo<Object> memo(Syntax.SharedScalar shared) {
    return sharedScalars.computeIfAbsent(shared, unused -> new Memo<>());
  }

  Memo<Members> memo(Syntax.SharedSet shared) {
    return sharedSets.computeIfAbsent(shared, unused -> new Memo<>());
  }

  /** Forgets the computed values that are formulas, as these belong to one expansion's graph. */
  void forgetFormulas() {
    symbols.all(Entity.Var.class).forEach(variable -> of(variable).memo.forget());
    for (Memo<Object> memo : sharedScalars.values()) {
      if (memo.keys().stream().anyMatch(key -> memo.get(key) instanceof Expr)) {
        memo.forget();
      }
    }
  }
}
