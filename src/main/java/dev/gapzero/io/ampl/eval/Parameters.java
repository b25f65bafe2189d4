package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Entity.Param;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.Formulas;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Names;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives parameters their values, from the first of these that has one: the caller, {@code let} and
 * data, the data's default, the declaration.
 */
public final class Parameters {
  private static final Place CALLER = Place.NOWHERE;

  private final Workspace workspace;
  private final Overrides overrides;
  private final RunTimeParameters runTime;
  private final Set<Declarations.ParameterCheck> checks = new LinkedHashSet<>();

  /** Restrictions are tested once the script has ended, as it may assign values in any order. */
  private boolean checking;

  Parameters(Workspace workspace, Overrides overrides) {
    this.workspace = workspace;
    this.overrides = overrides;
    runTime = new RunTimeParameters(workspace.graph);
  }

  Object value(Param param, Tuple key, Place place) {
    EntityValues<Object> values = workspace.state.of(param);
    Object known = workspace.recall(values.memo, key);
    if (known != null) {
      return known;
    }
    Memo<?> outer = workspace.begin(param, values.memo, key, place);
    Frame frame = workspace.domains.enter(param, key, place);
    Overrides.OfParam override = overrides.of(param);
    Given<Object> given = source(param, key, override, frame);
    Object value;
    if (override != null && override.keeps(key)) {
      if (param.symbolic) {
        throw new InputException(
            param.place,
            param.name
                + " is symbolic, so it cannot vary within one run; give it with "
                + Control.VALUE);
      }
      value = runTime.define(key.after(param.name), given == null ? Double.NaN : given.value());
    } else if (given != null) {
      value = given.value();
    } else {
      throw new InputException(
          place,
          key.after(param.name)
              + " has no value; give it one in a data file named after the model, with "
              + Control.VALUE
              + ", or as a default at "
              + param.place);
    }
    // Stored first, as a restriction may refer back to the entry through its neighbours.
    values.memo.put(key, value);
    if (checking) {
      check(param, key, value, frame, given == null ? param.place : given.place());
    }
    return workspace.finish(values.memo, key, value, outer);
  }

  private @Nullable Given<Object> source(
      Param param, Tuple key, Overrides.@Nullable OfParam override, Frame frame) {
    String text = override == null ? null : override.value(key);
    if (text != null) {
      return new Given<>(typed(param, key, Overrides.atom(text), CALLER), CALLER, false);
    }
    Given<Object> given = workspace.state.of(param).givenOrDefault(key);
    if (given == null && param.formula instanceof Scalar formula) {
      Object value = workspace.scalars.value(formula, frame);
      return new Given<>(typed(param, key, value, param.place), param.place, false);
    }
    return given;
  }

  private static Object typed(Param param, Tuple key, Object value, Place place) {
    if (value instanceof String text && !param.symbolic) {
      throw new InputException(
          place,
          key.after(param.name)
              + " must be a number, not '"
              + text
              + "'; write one such as 1.5 or 2e-3, or declare the parameter symbolic");
    }
    return value;
  }

  public boolean hasValue(Param param, Tuple key) {
    Overrides.OfParam override = overrides.of(param);
    return param.formula != null
        || workspace.state.of(param).givenOrDefault(key) != null
        || (override != null && override.value(key) != null);
  }

  /** Carries out a {@code let}. A run-time parameter takes the value as its nominal one. */
  void assign(Param param, Tuple key, Object value, Place place) {
    Overrides.OfParam override = overrides.of(param);
    Object stored = override != null && override.keeps(key) ? runTime.nominal(value) : value;
    workspace
        .state
        .of(param)
        .given
        .put(key, new Given<>(typed(param, key, stored, place), place, false));
  }

  /** Ends the script: checks what the caller has given, and declares the run-time parameters. */
  void settle() {
    checking = true;
    for (Param param : workspace.state.symbols.all(Param.class)) {
      EntityValues<Object> values = workspace.state.of(param);
      for (Tuple key : Tuple.inReleasedOrder(values.memo.keys())) {
        Given<Object> given = values.given.get(key);
        Frame frame = workspace.domains.enter(param, key, param.place);
        check(
            param,
            key,
            value(param, key, CALLER),
            frame,
            given == null ? param.place : given.place());
      }
    }
    for (Overrides.Name name : overrides.kept()) {
      Param param = named(name);
      for (Tuple key : keys(name, param)) {
        runTime.reserve(key.after(param.name));
      }
    }
    for (List<Overrides.Name> names : List.of(overrides.kept(), overrides.set())) {
      for (Overrides.Name name : names) {
        Param param = named(name);
        for (Tuple key : keys(name, param)) {
          value(param, key, CALLER);
        }
      }
    }
    runTime.declareIn(workspace.declarations);
  }

  private List<Tuple> keys(Overrides.Name name, Param param) {
    return name.key().size() > 0 ? List.of(name.key()) : workspace.domains.keys(param);
  }

  private Param named(Overrides.Name name) {
    Entity entity = workspace.state.symbols.find(name.stem());
    if (!(entity instanceof Param param)) {
      List<String> known =
          workspace.state.symbols.all(Param.class).stream().map(p -> p.name).toList();
      throw new InputException(
          "the model has no parameter "
              + name.stem()
              + (entity instanceof Entity.Var
                  ? "; that is a variable, which takes a " + Control.START
                  : hint(name.stem(), known)));
    }
    if (name.key().size() > 0 && name.key().size() != param.indexing.dimension()) {
      throw new InputException(
          name.written() + " has the wrong number of subscripts; see " + param.place);
    }
    return param;
  }

  private static String hint(String given, List<String> known) {
    String hint = Spelling.didYouMean(given, known);
    return !hint.isEmpty() || known.isEmpty() ? hint : "; it has " + Names.few(known);
  }

  private void check(Param param, Tuple key, Object value, Frame frame, Place place) {
    Operations operations = workspace.scalars.operations;
    if (param.integer || param.binary) {
      Expr formula = operations.formula(value, place);
      Expr holds =
          param.binary ? Formulas.equal(formula, formula.square()) : Formulas.isWhole(formula);
      restrict(
          Scalars.plain(holds), param, key, value, param.binary ? "0 or 1" : "an integer", place);
    }
    for (Entity.ValueCondition restriction : param.restrictions) {
      Object holds;
      Object bound = "the set";
      if (restriction.operand() instanceof Scalar operand) {
        bound = workspace.scalars.value(operand, frame);
        holds = operations.apply(restriction.operator(), value, bound, operand.place());
      } else {
        holds = workspace.scalars.queries.isIn(value, (Syntax.SetOf) restriction.operand(), frame);
      }
      if (!holds.equals(1.0)) {
        String shown = bound instanceof Expr ? "its bound" : Tuple.text(bound);
        restrict(holds, param, key, value, restriction.operator().spelling() + " " + shown, place);
      }
    }
  }

  private void restrict(
      Object holds, Param param, Tuple key, Object value, String wanted, Place place) {
    if (!holds.equals(1.0)) {
      require(
          holds,
          place,
          key.after(param.name)
              + (value instanceof Expr ? "" : " is " + Tuple.quoted(value) + ", but")
              + " must be "
              + wanted
              + ", as declared at "
              + param.place);
    }
  }

  /** Fails now if a condition is false, and keeps it if it depends on run-time parameters. */
  void require(Object holds, Place place, String complaint) {
    if (holds instanceof Expr formula) {
      checks.add(new Declarations.ParameterCheck(complaint, Formulas.not(Formulas.not(formula))));
    } else if (workspace.scalars.number(holds, place) == 0) {
      throw new InputException(place, complaint + "; correct the data");
    }
  }

  List<Declarations.ParameterCheck> checks() {
    return List.copyOf(checks);
  }

  /** The name of one run-time parameter that a formula depends on. */
  String nameIn(Expr formula) {
    return runTime.nameIn(formula);
  }
}
