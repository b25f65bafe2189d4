package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Substitution;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a map and a feasible set of a model with {@code map}, {@code equilibrium} or objectives.
 */
final class VariationalForm {
  private record MapEntry(String name, Expr function) {}

  private final Declarations declarations;
  private final Assembly assembly;
  private final Graph graph;
  private final int n;
  private final @Nullable MapEntry[] components;
  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Structure.Player> players = new ArrayList<>();
  private Statement.@Nullable Equilibrium equilibrium;

  VariationalForm(Declarations declarations, Assembly assembly) {
    this.declarations = declarations;
    this.assembly = assembly;
    graph = assembly.graph();
    n = assembly.free().size();
    components = new MapEntry[n];
  }

  Structure build() {
    List<Statement> statements = counted();
    List<Expr> formulas = statements.stream().map(this::formulaOf).toList();
    List<Expr> moved = assembly.move(formulas);
    TrialDependence trials = assembly.trialsIn(formulas);
    boolean moving =
        statements.stream()
            .anyMatch(s -> s instanceof Statement.RangeRow row && trials.occurIn(row.body()));
    for (int k = 0; k < statements.size(); k++) {
      Statement statement = statements.get(k);
      if (statement instanceof Statement.RangeRow row) {
        List<Expr> body = moved.subList(k, k + 1);
        boolean meansTrialPoint = moving && !trials.occurIn(row.body());
        addConstraint(
            row, (meansTrialPoint ? Substitution.renumber(body, index -> n + index) : body).get(0));
      } else if (statement instanceof Statement.Equilibrium) {
        addEquilibrium(statement, moved.get(k));
      } else {
        trials.forbid(formulas.get(k), statement);
        if (statement instanceof Statement.Objective objective) {
          addPlayer(objective, moved.get(k));
        } else if (statement instanceof Statement.Component component) {
          assign(
              unknownOf(component.variable(), statement),
              statement,
              statement.name(),
              moved.get(k));
        }
      }
    }
    return new Structure(graph, kind(moving), unknowns(), constraints, equilibrium, players);
  }

  /** The statements, with only the first of the objectives that range over all variables. */
  private List<Statement> counted() {
    List<Statement> statements = new ArrayList<>();
    List<Statement> overAll = new ArrayList<>();
    for (Statement statement : declarations.statements()) {
      boolean isOverAll =
          statement instanceof Statement.Objective objective && objective.variables().isEmpty();
      if (!isOverAll || overAll.isEmpty()) {
        statements.add(statement);
      }
      if (isOverAll) {
        overAll.add(statement);
      }
    }
    if (overAll.size() > 1) {
      assembly.note(
          overAll
              .get(1)
              .place()
              .says(
                  "only the first objective, "
                      + overAll.get(0).name()
                      + ", counts, and not "
                      + Names.few(overAll.stream().skip(1).map(Statement::name).toList())
                      + "; for a game, list each player's variables after over"));
    }
    return statements;
  }

  private Expr formulaOf(Statement statement) {
    if (statement instanceof Statement.RangeRow row) {
      return row.body();
    } else if (statement instanceof Statement.Component component) {
      return component.function();
    } else if (statement instanceof Statement.Equilibrium stated) {
      return stated.bifunction();
    } else if (statement instanceof Statement.Objective objective) {
      return objective.cost();
    }
    boolean objective =
        declarations.statements().stream().anyMatch(Statement.Objective.class::isInstance);
    throw new InputException(
        statement.place(),
        objective
            ? "an objective together with complements ("
                + statement.name()
                + ") is an MPEC, which gapzero does not solve; drop the objective, or use an MPEC solver"
            : statement.name()
                + " uses complements in a model with map or equilibrium; write it as a map on a bounded variable");
  }

  private void addConstraint(Statement.RangeRow row, Expr body) {
    List<Expr> bounds = assembly.move(List.of(row.lower(), row.upper()));
    boolean below = !row.lower().isConstant(Double.NEGATIVE_INFINITY);
    boolean above = !row.upper().isConstant(Double.POSITIVE_INFINITY);
    if (above) {
      constraints.add(
          new Constraint(row.name(), row.place(), body.minus(bounds.get(1)), row.isEquation(), 1));
    }
    if (below && !row.isEquation()) {
      constraints.add(
          new Constraint(
              row.name(), row.place(), bounds.get(0).minus(body), false, above ? -1 : 1));
    }
  }

  private void addEquilibrium(Statement statement, Expr f) {
    equilibrium = new Statement.Equilibrium(statement.name(), statement.place(), f);
    List<Expr> gradient = KktForm.onDiagonal(Jacobian.gradient(f, graph.variables(n, 2 * n)), n);
    for (int i = 0; i < n; i++) {
      assign(
          i, statement, statement.name() + " by " + assembly.free().get(i).name(), gradient.get(i));
    }
  }

  private void addPlayer(Statement.Objective objective, Expr cost) {
    int[] own =
        objective.variables().isEmpty()
            ? IntStream.range(0, n).toArray()
            : objective.variables().stream()
                .mapToInt(v -> unknownOf(v, objective))
                .filter(i -> i >= 0)
                .toArray();
    List<Expr> gradient =
        Jacobian.gradient(cost, IntStream.of(own).mapToObj(graph::variable).toList());
    for (int k = 0; k < own.length; k++) {
      assign(
          own[k],
          objective,
          objective.name() + " by " + assembly.free().get(own[k]).name(),
          gradient.get(k));
    }
    players.add(new Structure.Player(objective.name(), cost, own));
  }

  private int unknownOf(Expr variable, Statement statement) {
    return assembly.unknownOf(
        declarations.symbol(declarations.numberOf(variable, statement.place())));
  }

  private void assign(int unknown, Statement statement, String rowName, Expr function) {
    if (unknown < 0) {
      return;
    }
    MapEntry earlier = components[unknown];
    if (earlier != null) {
      throw new InputException(
          statement.place(),
          assembly.free().get(unknown).name()
              + " is decided twice, by "
              + earlier.name
              + " and by "
              + statement.name()
              + "; give each variable one map or one player, and list a player's variables after over");
    }
    components[unknown] = new MapEntry(rowName, function);
  }

  private List<Unknown> unknowns() {
    List<Unknown> unknowns = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Declarations.Variable v = assembly.free().get(i);
      MapEntry component = components[i];
      if (component == null) {
        throw new InputException(
            v.place(),
            "nothing decides "
                + v.name()
                + "; give it a map, list it after a player's over, or fix it");
      }
      unknowns.add(
          new Unknown(
              v.name(),
              v.place(),
              component.name,
              component.function,
              v.lower(),
              v.upper(),
              v.lower(),
              v.upper(),
              v.start()));
    }
    return unknowns;
  }

  private ProblemClass kind(boolean moving) {
    if (moving) {
      return ProblemClass.QUASI;
    }
    if (equilibrium != null) {
      return ProblemClass.EQUILIBRIUM;
    }
    if (constraints.isEmpty()) {
      return ProblemClass.BOX;
    }
    return Jacobian.isAffine(constraints.stream().map(Constraint::body).toList())
        ? ProblemClass.POLYHEDRAL
        : ProblemClass.CONVEX;
  }
}
