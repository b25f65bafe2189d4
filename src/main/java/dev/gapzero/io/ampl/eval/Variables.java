package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Entity.Var;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.UnusedVariables;
import dev.gapzero.model.Declarations;
import java.util.BitSet;
import java.util.List;

/**
 * Gives variables their meaning. In commands and starts a variable means its present value; from
 * {@link #declare} on it is an unknown.
 */
final class Variables {
  private final Workspace workspace;
  private final ModelState state;
  private final BitSet used = new BitSet();
  private boolean areUnknowns;

  Variables(Workspace workspace) {
    this.workspace = workspace;
    state = workspace.state;
  }

  Object value(Syntax.VarEntry entry, Tuple key) {
    Var variable = entry.variable();
    String suffix = entry.suffix();
    if (suffix.equals("lb") || suffix.equals("ub")) {
      Frame frame = workspace.domains.enter(variable, key, entry.place());
      Operator side = suffix.equals("lb") ? Operator.AT_LEAST : Operator.AT_MOST;
      return Scalars.plain(bound(variable, side, frame));
    }
    if (areUnknowns && !variable.isDefined) {
      int number = numberOf(variable, key, entry.place());
      if (suffix.isEmpty()) {
        return unknown(number);
      }
      workspace.recall(
          state.of(variable).memo, key); // What is computed from a start goes stale with it.
      return Scalars.plain(workspace.declarations.variables().get(number).start());
    }
    if (areUnknowns && !suffix.isEmpty()) {
      throw new InputException(
          entry.place(), variable.name + " is a defined variable and has no start; leave out .val");
    }
    return computed(variable, key, entry.place());
  }

  /** The unknown that an entry is. */
  Expr unknown(Var variable, Tuple key, Place place) {
    return unknown(numberOf(variable, key, place));
  }

  private Expr unknown(int number) {
    used.set(number);
    return workspace.declarations.symbol(number);
  }

  private int numberOf(Var variable, Tuple key, Place place) {
    Integer number = state.of(variable).numbers.get(key);
    if (number == null) {
      workspace.domains.enter(variable, key, place);
      throw new InputException(
          place,
          "the set of " + variable.name + " changes each time it is computed; give it a name");
    }
    return number;
  }

  /** A variable's start, or the formula of a defined one. */
  Object computed(Var variable, Tuple key, Place place) {
    Memo<Object> memo = state.of(variable).memo;
    Object known = workspace.recall(memo, key);
    if (known != null) {
      return known;
    }
    Memo<?> outer = workspace.begin(variable, memo, key, place);
    Frame frame = workspace.domains.enter(variable, key, place);
    return workspace.finish(memo, key, formula(variable, key, frame), outer);
  }

  private Object formula(Var variable, Tuple key, Frame frame) {
    Given<Object> given = state.of(variable).givenOrDefault(key);
    if (given != null) {
      return given.value();
    }
    return variable.formula instanceof Scalar formula
        ? Scalars.plain(workspace.scalars.formula(formula, frame))
        : 0.0;
  }

  Expr bound(Var variable, Operator side, Frame frame) {
    boolean lower = side == Operator.AT_LEAST;
    Expr bound =
        workspace.graph.constant(lower ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    for (Entity.ValueCondition restriction : variable.restrictions) {
      if (restriction.operator() == side) {
        Expr another = workspace.scalars.formula((Scalar) restriction.operand(), frame);
        bound = lower ? bound.max(another) : bound.min(another);
      }
    }
    return bound;
  }

  /** Numbers the variables and writes them, with their starts and bounds, to the declarations. */
  void declare() {
    Declarations declarations = workspace.declarations;
    List<Var> all = state.symbols.all(Var.class);
    for (Var variable : all) {
      if (!variable.isDefined) {
        addEntries(variable);
      }
    }
    areUnknowns = true;
    for (Var variable : all) {
      state.of(variable).memo.forget();
      for (var entry : state.of(variable).numbers.entrySet()) {
        Declarations.Variable old = declarations.variables().get(entry.getValue());
        if (!variable.restrictions.isEmpty()
            && !state.of(variable).fixed.contains(entry.getKey())) {
          Frame frame = new Frame();
          frame.set(variable.indexing.slots(), entry.getKey());
          Expr lower = bound(variable, Operator.AT_LEAST, frame);
          Expr upper = bound(variable, Operator.AT_MOST, frame);
          declarations.replace(
              entry.getValue(),
              new Declarations.Variable(old.name(), old.place(), lower, upper, old.start()));
        }
      }
    }
  }

  private void addEntries(Var variable) {
    Declarations declarations = workspace.declarations;
    Expr infinity = workspace.graph.constant(Double.POSITIVE_INFINITY);
    Expr minusInfinity = infinity.negate();
    Frame frame = new Frame();
    for (Cursor cursor = workspace.entries(variable.indexing, frame, variable.name + " has");
        cursor.next(); ) {
      Tuple key = cursor.key();
      int number = declarations.variables().size();
      workspace.budget.allow(number + 1, "the list of variables has", variable.place);
      state.of(variable).numbers.put(key, number);
      // A start that was drawn at random and then read by a command must stay what it was.
      Object read = state.of(variable).memo.get(key);
      Expr start =
          workspace.scalars.operations.formula(
              read != null ? read : formula(variable, key, frame), variable.place);
      boolean fixed = state.of(variable).fixed.contains(key);
      declarations.add(
          new Declarations.Variable(
              key.after(variable.name),
              variable.place,
              fixed ? start : minusInfinity,
              fixed ? start : infinity,
              start));
    }
  }

  /**
   * Fixes the entries that nothing refers to, such as the corners of a grid, which AMPL drops. A
   * variable that is not used at all is left to be reported, as it is more likely a mistake.
   */
  void fixUnused() {
    UnusedVariables unused = new UnusedVariables(workspace.declarations);
    for (Var variable : state.symbols.all(Var.class)) {
      boolean isUsed = false;
      for (int number : state.of(variable).numbers.values()) {
        isUsed |= used.get(number);
      }
      for (int number : state.of(variable).numbers.values()) {
        if (isUsed && !used.get(number)) {
          unused.fix(number);
        }
      }
    }
    unused.report(workspace.notes::add);
  }

  /** {@code trial(f)}: a formula with each variable's trial twin in its place. */
  Expr atTrialPoint(Expr formula, Place place) {
    Declarations declarations = workspace.declarations;
    if (!formula.hasVariable() || declarations.isVariable(formula)) {
      return formula.hasVariable() ? declarations.trial(formula, place) : formula;
    }
    return Substitution.apply(
            List.of(formula),
            workspace.graph,
            leaf -> leaf.op() == Op.VARIABLE ? declarations.trial(leaf, place) : leaf)
        .get(0);
  }
}
