package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.RowForm;
import dev.gapzero.io.ampl.syntax.RowForm.Relation;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Statement;
import java.util.ArrayList;
import java.util.List;

/** Writes one entry of a row as a statement of the model. */
final class Rows {
  /** {@code lower <= body <= upper}, where the bounds hold no variables. */
  private record Bounded(Expr lower, Expr body, Expr upper) {}

  /** How far a row without variables may miss, through rounding in its data. */
  private static final double ROUNDING = 1e-12;

  private final Workspace workspace;
  private final Declarations declarations;
  private final Scalars scalars;
  private final List<Statement> identities = new ArrayList<>();
  private final Expr infinity;
  private final Expr minusInfinity;

  Rows(Workspace workspace) {
    this.workspace = workspace;
    declarations = workspace.declarations;
    scalars = workspace.scalars;
    infinity = workspace.graph.constant(Double.POSITIVE_INFINITY);
    minusInfinity = workspace.graph.constant(Double.NEGATIVE_INFINITY);
  }

  void add(String name, Place place, RowForm form, Frame frame) {
    if (form instanceof Relation relation) {
      constraint(name, place, bounded(relation, frame));
    } else if (form instanceof RowForm.ComplementsForm pair) {
      Bounded first = bounded(pair.first(), frame);
      if (pair.second().isBare()) {
        againstExpression(name, place, pair, first, frame);
      } else {
        twoInequalities(name, place, pair, first, bounded(pair.second(), frame));
      }
    } else if (form instanceof RowForm.ComponentForm component) {
      Expr variable = scalars.formula(component.variable(), frame);
      declarations.numberOf(variable, component.variable().place());
      Expr function = scalars.formula(component.function(), frame);
      declarations.add(new Statement.Component(name, place, variable, function));
    } else if (form instanceof RowForm.EquilibriumForm equilibrium) {
      Expr bifunction = scalars.formula(equilibrium.bifunction(), frame);
      declarations.add(new Statement.Equilibrium(name, place, bifunction));
    } else {
      objective(name, place, (RowForm.ObjectiveForm) form, frame);
    }
  }

  /** The bounds of a defined variable are a constraint on its formula. */
  void addBounds(Entity.Var defined, Tuple key, Frame frame) {
    Variables variables = workspace.variables;
    constraint(
        "bounds of " + key.after(defined.name),
        defined.place,
        new Bounded(
            variables.bound(defined, Operator.AT_LEAST, frame),
            scalars.operations.formula(
                variables.computed(defined, key, defined.place), defined.place),
            variables.bound(defined, Operator.AT_MOST, frame)));
  }

  private Bounded bounded(Relation relation, Frame frame) {
    List<Expr> sides = new ArrayList<>(3);
    for (Syntax.Scalar side : relation.sides()) {
      sides.add(scalars.formula(side, frame));
    }
    boolean rising = relation.operator() == Operator.AT_MOST;
    Expr left = sides.get(0);
    Expr right = sides.get(sides.size() - 1);
    if (sides.size() == 3) {
      if (left.hasVariable() || right.hasVariable()) {
        throw new InputException(
            relation.place(),
            "the outer parts of a double inequality must hold no variable; write two conditions");
      }
      return new Bounded(rising ? left : right, sides.get(1), rising ? right : left);
    }
    boolean flipped = !left.hasVariable() && right.hasVariable();
    Expr body = flipped ? right : right.hasVariable() ? left.minus(right) : left;
    Expr bound = flipped ? left : right.hasVariable() ? workspace.graph.constant(0) : right;
    if (relation.operator() == Operator.EQUAL) {
      return new Bounded(bound, body, bound);
    }
    return rising == flipped
        ? new Bounded(bound, body, infinity)
        : new Bounded(minusInfinity, body, bound);
  }

  private void constraint(String name, Place place, Bounded row) {
    if (row.body.hasVariable()) {
      declarations.add(new Statement.RangeRow(name, place, row.lower, row.body, row.upper));
      return;
    }
    Expr slack = row.body.abs().max(1).times(ROUNDING);
    Expr holds =
        row.lower.atMost(row.body.plus(slack)).times(row.body.minus(slack).atMost(row.upper));
    if (holds.isConstant(0)) {
      throw new InputException(
          place, name + " has no variable in it, and does not hold; correct the data");
    }
    if (!holds.isConstant(1)) {
      // It is up to the run-time parameters, so it stays a side constraint.
      declarations.add(
          new Statement.RangeRow(name, place, workspace.graph.constant(1), holds, infinity));
    } else if (row.lower == row.upper) {
      Expr zero = workspace.graph.constant(0);
      identities.add(new Statement.RangeRow(name, place, zero, zero, zero));
    }
  }

  /** Adds the equations that read 0 = 0, where the model needs an equation for each variable. */
  void addIdentities() {
    if (!declarations.isVariational()) {
      identities.forEach(declarations::add);
    }
  }

  /**
   * A double inequality bounds its middle. An equation always holds, and only names its partner.
   */
  private void againstExpression(
      String name, Place place, RowForm.ComplementsForm pair, Bounded first, Frame frame) {
    Expr other = scalars.formula(pair.second().sides().get(0), frame);
    if (pair.first().operator() != Operator.EQUAL) {
      declarations.add(
          new Statement.Complements(name, place, first.lower, first.body, first.upper, other));
    } else if (declarations.isVariable(other)) {
      Expr function = first.body.minus(first.lower);
      declarations.add(
          new Statement.Complements(name, place, minusInfinity, other, infinity, function));
    } else {
      constraint(name, place, first);
    }
  }

  /** The side that is a variable, or whose bound is infinite, becomes the bounded one. */
  private void twoInequalities(
      String name, Place place, RowForm.ComplementsForm pair, Bounded first, Bounded second) {
    boolean swap =
        !isVoid(first)
            && (isVoid(second)
                || (declarations.isVariable(second.body) && !declarations.isVariable(first.body)));
    Bounded bounded = swap ? second : first;
    Bounded other = swap ? first : second;
    if (isVoid(other)) {
      throw new InputException(
          pair.first().place(),
          "neither side of " + name + " can be tight, as both bounds are infinite; correct one");
    }
    Expr slack =
        other.upper == infinity ? other.body.minus(other.lower) : other.upper.minus(other.body);
    declarations.add(
        new Statement.Complements(
            name,
            place,
            bounded.lower,
            bounded.body,
            bounded.upper,
            bounded.upper == infinity ? slack : slack.negate()));
  }

  private boolean isVoid(Bounded side) {
    return side.lower == minusInfinity && side.upper == infinity;
  }

  private void objective(String name, Place place, RowForm.ObjectiveForm objective, Frame frame) {
    List<Expr> controlled = new ArrayList<>();
    for (RowForm.VariableSlice selection : objective.over()) {
      for (Cursor cursor = workspace.entries(selection.over(), frame, "this list has");
          cursor.next(); ) {
        for (Tuple key : workspace.domains.selected(selection, frame)) {
          controlled.add(
              workspace.variables.unknown((Entity.Var) selection.entity(), key, selection.place()));
        }
      }
    }
    Expr value = scalars.formula(objective.value(), frame);
    declarations.add(new Declarations.Definition(name, value, Declarations.Role.OBJECTIVE));
    if (objective.over().isEmpty() && !value.hasVariable()) {
      workspace.notes.add(place, "the objective " + name + " is constant, and is passed over");
    } else if (objective.over().isEmpty() || !controlled.isEmpty()) {
      Expr cost = objective.maximize() ? value.negate() : value;
      declarations.add(new Statement.Objective(name, place, cost, List.copyOf(controlled)));
    }
  }
}
