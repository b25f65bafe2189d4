package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.VectorFunction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model, built in code or read from files.
 *
 * <pre>{@code
 * Model model = new Model();
 * Expr price = model.variable("price", 0, Double.POSITIVE_INFINITY);
 * model.complements("market", price, price.times(3).minus(6));
 * Result result = Gapzero.solve(model);
 * }</pre>
 *
 * <p>Build it on one thread. After that, any number of threads may solve it at once. Mistakes are
 * reported as {@link InputException}s, most of them when the model is first solved.
 *
 * <p>Results are given by name, so a name that is repeated among the constraints, the conditions or
 * the objectives gets a number: {@code cap}, {@code cap#2}, {@code cap#3}.
 */
public final class Model {
  private final Declarations declarations;
  private final Map<String, Integer> conditionNames = new HashMap<>();
  private final Map<String, Integer> constraintNames = new HashMap<>();
  private final Map<String, Integer> objectiveNames = new HashMap<>();
  private final Map<String, Integer> definedNames = new HashMap<>();
  private @Nullable Formulation formulation;
  private int formulatedAt;
  private boolean hasNewStarts;

  public Model() {
    this(new Declarations());
  }

  @Internal
  public Model(Declarations declarations) {
    this.declarations = declarations;
  }

  /** Adds a variable without bounds, which starts at zero. */
  public Expr variable(String name) {
    return variable(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Adds a variable, which starts at the point of its range nearest to zero. */
  public Expr variable(String name, double lower, double upper) {
    return variable(name, constant(lower), constant(upper));
  }

  /** Adds a variable whose bounds are formulas in parameters. */
  public Expr variable(String name, Expr lower, Expr upper) {
    return declarations.add(
        new Declarations.Variable(name, Place.NOWHERE, lower, upper, constant(0)));
  }

  /** Sets where a variable starts. The next solve does not compile the model again for that. */
  public void start(Expr variable, double value) {
    declarations.start(declarations.numberOf(variable, Place.NOWHERE), value);
    hasNewStarts = true;
  }

  /** Adds a number that a solve or a sweep can change without compiling the model again. */
  public Expr parameter(String name, double value) {
    return declarations.add(new Declarations.Parameter(name, value));
  }

  public Expr constant(double value) {
    return declarations.graph().constant(value);
  }

  /** The component of the trial point y that matches a variable. */
  public Expr trial(Expr variable) {
    return declarations.trial(variable, Place.NOWHERE);
  }

  /**
   * Requires the function to be at least zero where the variable is at its lower bound, at most
   * zero at its upper bound, and zero in between.
   */
  public void complements(String name, Expr variable, Expr function) {
    Declarations.Variable declared =
        declarations.variable(declarations.numberOf(variable, Place.NOWHERE));
    declarations.add(
        new Statement.Complements(
            distinct(name, conditionNames),
            Place.NOWHERE,
            declared.lower(),
            variable,
            declared.upper(),
            function));
  }

  /** The same condition on any formula and bounds. Bounds 0 and infinity pair two inequalities. */
  public void complements(String name, double lower, Expr bounded, double upper, Expr function) {
    declarations.add(
        new Statement.Complements(
            distinct(name, conditionNames),
            Place.NOWHERE,
            constant(lower),
            bounded,
            constant(upper),
            function));
  }

  /** Requires a formula to be zero. That holds on a variable's bound too. */
  public void equation(String name, Expr body) {
    constraint(name, 0, body, 0);
  }

  /** Requires {@code lower <= body <= upper}. With {@link #trial} in it, the set moves with x. */
  public void constraint(String name, double lower, Expr body, double upper) {
    declarations.add(
        new Statement.RangeRow(
            distinct(name, constraintNames),
            Place.NOWHERE,
            constant(lower),
            body,
            constant(upper)));
  }

  /** Gives a variable its component of F in a variational inequality. */
  public void map(String name, Expr variable, Expr function) {
    declarations.add(
        new Statement.Component(distinct(name, conditionNames), Place.NOWHERE, variable, function));
  }

  /**
   * Gives F as Java code, whose i-th argument and result belong to the i-th variable. Its Jacobian
   * is taken by finite differences, it runs on the {@code java} backend only, and nothing can be
   * proved of it.
   */
  public void map(String name, List<Expr> variables, VectorFunction function) {
    List<Expr> components = declarations.graph().call(function, variables, variables.size());
    for (int i = 0; i < components.size(); i++) {
      map(name + "[" + (i + 1) + "]", variables.get(i), components.get(i));
    }
  }

  /** Asks for an x with f(x, y) ≥ 0 for all feasible y, where y is written with {@link #trial}. */
  public void equilibrium(String name, Expr bifunction) {
    declarations.add(new Statement.Equilibrium(name, Place.NOWHERE, bifunction));
  }

  /** Adds a player who minimises a cost over some variables, or over all if the list is empty. */
  public void minimize(String name, Expr cost, List<Expr> over) {
    addPlayer(name, cost, cost, over);
  }

  /** Adds a player who maximises a payoff over some variables, or over all if the list is empty. */
  public void maximize(String name, Expr payoff, List<Expr> over) {
    addPlayer(name, payoff, payoff.negate(), over);
  }

  /** Names a formula, whose value is then reported with each solution as a defined variable. */
  public Expr define(String name, Expr formula) {
    declarations.add(
        new Declarations.Definition(
            distinct(name, definedNames), formula, Declarations.Role.DEFINED_VARIABLE));
    return formula;
  }

  private void addPlayer(String name, Expr stated, Expr cost, List<Expr> over) {
    String own = distinct(name, objectiveNames);
    declarations.add(new Statement.Objective(own, Place.NOWHERE, cost, List.copyOf(over)));
    declarations.add(new Declarations.Definition(own, stated, Declarations.Role.OBJECTIVE));
  }

  /** The name itself at its first use, and then {@code name#2}, {@code name#3} and so on. */
  private static String distinct(String name, Map<String, Integer> uses) {
    int count = uses.merge(name, 1, Integer::sum);
    return count == 1 ? name : distinct(name + "#" + count, uses);
  }

  @Internal
  public Declarations declarations() {
    return declarations;
  }

  /** The problem that this model states. It is kept until the model changes. */
  @Internal
  public synchronized Formulation formulation() {
    if (formulation == null || formulatedAt != declarations.edits()) {
      formulation = Formulation.of(declarations);
      formulatedAt = declarations.edits();
    } else if (hasNewStarts) {
      formulation = formulation.withStarts(declarations.starts());
    }
    hasNewStarts = false;
    return formulation;
  }
}
