package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a square box problem of complementarity conditions, equations and side constraints.
 *
 * <p>A condition on a variable of its own pairs with it. Any other gets a helper unknown and an
 * equation that defines the helper. An inequality without a partner gets a bounded slack. The
 * equations then pair with the variables that are left, and spare ones go to {@link Redundancy}.
 */
final class Pairing {
  private record Equality(String name, Place place, Expr body) {}

  private final Declarations declarations;
  private final Assembly assembly;
  private final Graph graph;
  private final Expr minusInfinity;
  private final Expr infinity;
  private final @Nullable Unknown[] paired;
  private final List<Unknown> helpers = new ArrayList<>();
  private final List<Equality> equations = new ArrayList<>();
  private final List<Statement.Complements> onFixedVariables = new ArrayList<>();

  Pairing(Declarations declarations, Assembly assembly) {
    this.declarations = declarations;
    this.assembly = assembly;
    graph = assembly.graph();
    minusInfinity = graph.constant(Double.NEGATIVE_INFINITY);
    infinity = graph.constant(Double.POSITIVE_INFINITY);
    paired = new Unknown[assembly.free().size()];
  }

  Structure build() {
    List<Statement.Complements> general = new ArrayList<>();
    for (Statement statement : movedStatements()) {
      if (statement instanceof Statement.RangeRow row) {
        addRow(row);
      } else if (statement instanceof Statement.Complements condition && !pairDirectly(condition)) {
        general.add(condition);
      }
    }
    for (Statement.Complements condition : general) {
      if (!pairReversed(condition)) {
        addHelper(condition);
      }
    }
    settleConditionsOnFixedVariables();
    List<Equality> spare = pairEquations();
    List<Unknown> unknowns = new ArrayList<>();
    for (Unknown unknown : paired) {
      unknowns.add(Objects.requireNonNull(unknown));
    }
    unknowns.addAll(helpers);
    return Structure.box(graph, spare.isEmpty() ? unknowns : withSpareEquations(unknowns, spare));
  }

  /** The statements in the problem's graph, less the conditions on fixed variables. */
  private List<Statement> movedStatements() {
    List<Expr> formulas = new ArrayList<>();
    for (Statement statement : declarations.statements()) {
      if (statement instanceof Statement.Complements c) {
        formulas.addAll(List.of(c.lower(), c.bounded(), c.upper(), c.function()));
      } else if (statement instanceof Statement.RangeRow row) {
        formulas.addAll(List.of(row.lower(), row.body(), row.upper(), row.body()));
      }
    }
    List<Expr> moved = assembly.move(formulas);
    TrialDependence trials = assembly.trialsIn(formulas);
    List<Statement> statements = new ArrayList<>();
    int at = 0;
    for (Statement s : declarations.statements()) {
      trials.forbid(formulas.get(at + 1), s);
      trials.forbid(formulas.get(at + 3), s);
      List<Expr> parts = moved.subList(at, at + 4);
      at += 4;
      if (s instanceof Statement.Complements c) {
        Statement.Complements condition =
            new Statement.Complements(
                s.name(), s.place(), parts.get(0), parts.get(1), parts.get(2), parts.get(3));
        boolean fixed = declarations.isVariable(c.bounded()) && assembly.unknownOf(c.bounded()) < 0;
        if (fixed) {
          onFixedVariables.add(condition);
        } else {
          statements.add(condition);
        }
      } else {
        statements.add(
            new Statement.RangeRow(s.name(), s.place(), parts.get(0), parts.get(1), parts.get(2)));
      }
    }
    return statements;
  }

  private void addRow(Statement.RangeRow row) {
    if (row.isEquation()) {
      equations.add(new Equality(row.name(), row.place(), row.body().minus(row.lower())));
    } else if (row.lower() != minusInfinity || row.upper() != infinity) {
      Expr slack = graph.variable(paired.length + helpers.size());
      helpers.add(
          new Unknown(
              "value of " + row.name(),
              row.place(),
              row.name(),
              slack.minus(row.body()),
              row.lower(),
              row.upper(),
              minusInfinity,
              infinity,
              graph.constant(0)));
    }
  }

  private boolean pairDirectly(Statement.Complements c) {
    if (c.lower() == c.upper() && !isUnpairedVariable(c.bounded())) {
      equations.add(new Equality(c.name(), c.place(), c.bounded().minus(c.lower())));
      return true;
    }
    return pair(c, c.lower(), c.bounded(), c.upper(), c.function());
  }

  /** Two inequalities are symmetric, so the variable may stand on either side. */
  private boolean pairReversed(Statement.Complements c) {
    Expr zero = graph.constant(0);
    if (c.upper() == infinity && c.lower().isConstant() && c.lower() != minusInfinity) {
      return pair(c, zero, c.function(), infinity, c.bounded().minus(c.lower()));
    }
    if (c.lower() == minusInfinity && c.upper().isConstant() && c.upper() != infinity) {
      return pair(c, minusInfinity, c.function(), zero, c.bounded().minus(c.upper()));
    }
    return false;
  }

  /** Pairs a condition whose bounded side is x + b or -x + b, for a variable x still unpaired. */
  private boolean pair(Statement c, Expr lower, Expr bounded, Expr upper, Expr function) {
    if (bounded.op() == Op.SUM
        && bounded.arity() == 1
        && (bounded.exactCoefficient(0).is(1) || bounded.exactCoefficient(0).is(-1))) {
      Expr offset = graph.constant(bounded.exactValue());
      Expr from = lower.minus(offset);
      Expr to = upper.minus(offset);
      return bounded.coefficient(0) > 0
          ? pair(c, from, bounded.operand(0), to, function)
          : pair(c, to.negate(), bounded.operand(0), from.negate(), function.negate());
    }
    if (!isUnpairedVariable(bounded)) {
      return false;
    }
    Declarations.Variable v = assembly.free().get(bounded.index());
    paired[bounded.index()] =
        new Unknown(
            v.name(),
            v.place(),
            c.name(),
            function,
            v.lower() == lower ? lower : v.lower().max(lower),
            v.upper() == upper ? upper : v.upper().min(upper),
            lower,
            upper,
            v.start());
    return true;
  }

  private boolean isUnpairedVariable(Expr formula) {
    return formula.op() == Op.VARIABLE && paired[formula.index()] == null;
  }

  private void addHelper(Statement.Complements c) {
    Expr helper = graph.variable(paired.length + helpers.size());
    helpers.add(
        new Unknown(
            "bounded side of " + c.name(),
            c.place(),
            c.name(),
            c.function(),
            c.lower(),
            c.upper(),
            c.lower(),
            c.upper(),
            graph.constant(0)));
    equations.add(new Equality(c.name() + " (bounded side)", c.place(), c.bounded().minus(helper)));
  }

  /**
   * A fixed variable needs no condition, as with a numeraire's market. But where the modeller has
   * freed other variables in exchange, the conditions are needed, and are kept.
   */
  private void settleConditionsOnFixedVariables() {
    List<Statement.Complements> binding = new ArrayList<>();
    for (Statement.Complements c : onFixedVariables) {
      boolean known = c.bounded().isConstant() && c.lower().isConstant() && c.upper().isConstant();
      if (known
          && !(c.lower().value() <= c.bounded().value()
              && c.bounded().value() <= c.upper().value())) {
        throw new InputException(
            c.place(),
            c.name()
                + " cannot hold: its variable is fixed outside the condition's bounds; change one of them");
      }
      if (c.lower() != c.upper()) {
        binding.add(c);
      }
    }
    if (binding.isEmpty()) {
      return;
    }
    long informative = equations.stream().filter(e -> !e.body.isConstant(0)).count();
    if (unpaired().size() - informative == binding.size()) {
      binding.forEach(this::addHelper);
    } else {
      assembly.note(
          "conditions on fixed variables are left out: "
              + Names.few(binding.stream().map(Statement::name).toList()));
    }
  }

  private List<Integer> unpaired() {
    List<Integer> numbers = new ArrayList<>();
    for (int i = 0; i < paired.length; i++) {
      if (paired[i] == null) {
        numbers.add(i);
      }
    }
    return numbers;
  }

  /** Returns the equations for which no variable is left. */
  private List<Equality> pairEquations() {
    List<Integer> variables = unpaired();
    keepNeededIdentities(variables.size());
    int[] equationOf =
        Matching.of(
            equations.stream().map(Equality::body).toList(),
            variables.stream().map(graph::variable).toList(),
            paired.length + helpers.size());
    requireEnoughEquations(variables, equationOf);
    BitSet used = new BitSet();
    for (int k = 0; k < equationOf.length; k++) {
      used.set(equationOf[k]);
      Equality equation = equations.get(equationOf[k]);
      Declarations.Variable v = assembly.free().get(variables.get(k));
      paired[variables.get(k)] =
          new Unknown(
              v.name(),
              v.place(),
              equation.name,
              equation.body,
              v.lower(),
              v.upper(),
              minusInfinity,
              infinity,
              v.start());
    }
    return IntStream.range(0, equations.size())
        .filter(e -> !used.get(e))
        .mapToObj(equations::get)
        .toList();
  }

  /** An equation that reads 0 = 0 is kept only for a variable that would have no other. */
  private void keepNeededIdentities(int variables) {
    List<Equality> identities = equations.stream().filter(e -> e.body.isConstant(0)).toList();
    equations.removeIf(e -> e.body.isConstant(0));
    identities.stream().limit(Math.max(0, variables - equations.size())).forEach(equations::add);
  }

  private void requireEnoughEquations(List<Integer> variables, int[] equationOf) {
    List<Declarations.Variable> spare = new ArrayList<>();
    for (int k = 0; k < equationOf.length; k++) {
      if (equationOf[k] < 0) {
        spare.add(assembly.free().get(variables.get(k)));
      }
    }
    if (!spare.isEmpty()) {
      throw new InputException(
          spare.get(0).place(),
          "the model is not square: no condition is left for "
              + Names.few(spare.stream().map(Declarations.Variable::name).toList())
              + "; give each variable a complements condition or an equation, or fix it");
    }
  }

  private List<Unknown> withSpareEquations(List<Unknown> square, List<Equality> spare) {
    assembly.note(
        "the model has "
            + spare.size()
            + (spare.size() == 1 ? " equation" : " equations")
            + " more than it has variables for; a solution must meet them all");
    Expr zero = graph.constant(0);
    List<Unknown> unknowns = new ArrayList<>(square);
    for (Equality e : spare) {
      unknowns.add(
          new Unknown(
              "misfit of " + e.name,
              e.place,
              e.name,
              e.body,
              zero,
              zero,
              minusInfinity,
              infinity,
              zero));
    }
    return Redundancy.withMisfits(graph, unknowns, square.size(), declarations.parameterValues());
  }
}
