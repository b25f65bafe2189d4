package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import java.util.ArrayList;
import java.util.List;

/** Moves a model's formulas into its problem's graph, where fixed variables are their values. */
final class Assembly {
  private final Declarations declarations;
  private final Graph graph = new Graph();
  private final List<Declarations.Variable> free = new ArrayList<>();
  private final Substitution substitution = new Substitution(graph, this::moveLeaf);
  private final int[] unknownOf;
  private final List<Expr> declared;
  private final List<String> notes;
  private boolean hasMovedTrial;

  Assembly(Declarations declarations) {
    this.declarations = declarations;
    notes = new ArrayList<>(declarations.notes());
    List<Declarations.Variable> variables = declarations.variables();
    unknownOf = new int[variables.size()];
    declared = new ArrayList<>();
    for (int k = 0; k < unknownOf.length; k++) {
      Declarations.Variable v = variables.get(k);
      Expr lower = move(v.lower());
      Expr upper = move(v.upper());
      unknownOf[k] = lower == upper ? -1 : free.size();
      declared.add(lower == upper ? lower : graph.variable(free.size()));
      if (lower != upper) {
        free.add(new Declarations.Variable(v.name(), v.place(), lower, upper, move(v.start())));
      }
    }
  }

  Graph graph() {
    return graph;
  }

  /** The variables that are not fixed, which become the first unknowns, in the problem's graph. */
  List<Declarations.Variable> free() {
    return free;
  }

  /** The unknown that a variable of the model becomes, or -1 if it is fixed. */
  int unknownOf(Expr variable) {
    return unknownOf[variable.index() / 2];
  }

  Expr move(Expr formula) {
    return substitution.apply(formula);
  }

  List<Expr> move(List<Expr> formulas) {
    return substitution.apply(formulas);
  }

  /** Where {@code trial(...)} occurs in some formulas that have been moved. */
  TrialDependence trialsIn(List<Expr> formulas) {
    return new TrialDependence(hasMovedTrial ? formulas : List.of());
  }

  private Expr moveLeaf(Expr leaf) {
    if (leaf.graph() != declarations.graph()) {
      throw new InputException(
          "a formula belongs to another model; build it from this model's variables");
    }
    if (leaf.op() == Op.PARAMETER) {
      return graph.parameter(leaf.index());
    }
    hasMovedTrial |= leaf.index() % 2 == 1;
    boolean trial = leaf.index() % 2 == 1 && unknownOf(leaf) >= 0;
    return trial ? graph.variable(free.size() + unknownOf(leaf)) : declared.get(leaf.index() / 2);
  }

  List<Expr> declaredVariables() {
    return List.copyOf(declared);
  }

  void note(String note) {
    notes.add(note);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }
}
