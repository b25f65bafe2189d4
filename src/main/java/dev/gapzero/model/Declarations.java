package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user said, with names and places, and nothing yet checked or paired. The file readers
 * and {@link Model} both write here.
 *
 * <p>Variable k is the graph's variable 2k, and its component of the trial point is 2k + 1. Bounds
 * and starts are formulas in the run-time parameters.
 */
@Internal
public final class Declarations {
  /** A variable. It is fixed if its bounds are the same formula. */
  public record Variable(String name, Place place, Expr lower, Expr upper, Expr start) {}

  /** A number that can change without the model being compiled again. */
  public record Parameter(String name, double value) {}

  /** A formula in the variables that is reported, and is no part of the problem. */
  public record Definition(String name, Expr formula, Role role) {}

  /**
   * What the model demands of its run-time parameters.
   *
   * @param message what is wrong if it fails
   * @param holds a formula in the parameters, which is 1 if all is well and 0 if not
   */
  public record ParameterCheck(String message, Expr holds) {}

  /** What a definition is reported as. */
  public enum Role {
    /** A variable of the user's, which a reader has replaced by its formula. */
    VARIABLE,
    DEFINED_VARIABLE,
    /** An objective, with the sign that the user gave it. */
    OBJECTIVE
  }

  private final Graph graph = new Graph();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Parameter> parameters = new ArrayList<>();
  private final List<Definition> definitions = new ArrayList<>();
  private final List<ParameterCheck> restrictions = new ArrayList<>();
  private final List<Statement> statements = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<Integer, Double> starts = new HashMap<>();
  private boolean startsAreWritten = true;
  private int edits;

  public Declarations() {
    graph.nameLeaves(this::nameOf);
  }

  private @Nullable String nameOf(Expr leaf) {
    int index = leaf.index();
    if (leaf.op() == Op.PARAMETER) {
      return index < parameters.size() ? parameters.get(index).name : null;
    }
    String name = index / 2 < variables.size() ? variables.get(index / 2).name : null;
    return name == null || index % 2 == 0 ? name : "trial(" + name + ")";
  }

  public Graph graph() {
    return graph;
  }

  public Expr add(Variable variable) {
    edits++;
    variables.add(variable);
    return symbol(variables.size() - 1);
  }

  public Expr add(Parameter parameter) {
    edits++;
    parameters.add(parameter);
    return graph.parameter(parameters.size() - 1);
  }

  public void add(Definition definition) {
    edits++;
    definitions.add(definition);
  }

  public void add(ParameterCheck restriction) {
    edits++;
    restrictions.add(restriction);
  }

  public void add(Statement statement) {
    edits++;
    statements.add(statement);
  }

  public void replace(int number, Variable variable) {
    edits++;
    variables.set(number, variable);
    starts.remove(number);
  }

  /** Changes a start. That is no edit, and it adds nothing to the graph. */
  void start(int number, double value) {
    starts.put(number, value);
    startsAreWritten = false;
  }

  /** All that {@link #start} has set, by variable. */
  Map<Integer, Double> starts() {
    return starts;
  }

  /** One variable, of which the start may be out of date. */
  Variable variable(int number) {
    return variables.get(number);
  }

  /** Records something to tell the user, such as a command that was passed over. */
  public void note(String note) {
    edits++;
    notes.add(note);
  }

  /** The formula that stands for a variable. */
  public Expr symbol(int number) {
    return graph.variable(2 * number);
  }

  /** The component of the trial point y that matches a variable. */
  public Expr trial(Expr variable, Place place) {
    return graph.variable(2 * numberOf(variable, place) + 1);
  }

  /** Whether a formula is just one of this model's variables. */
  public boolean isVariable(Expr formula) {
    return formula.graph() == graph && formula.op() == Op.VARIABLE && formula.index() % 2 == 0;
  }

  public int numberOf(Expr variable, Place place) {
    if (!isVariable(variable)) {
      throw new InputException(
          place, "a single variable of this model must stand here, not a formula");
    }
    return variable.index() / 2;
  }

  public synchronized List<Variable> variables() {
    if (!startsAreWritten) {
      starts.forEach(
          (number, value) -> {
            Variable old = variables.get(number);
            variables.set(
                number,
                new Variable(old.name, old.place, old.lower, old.upper, graph.constant(value)));
          });
      startsAreWritten = true;
    }
    return Collections.unmodifiableList(variables);
  }

  public List<Parameter> parameters() {
    return Collections.unmodifiableList(parameters);
  }

  double[] parameterValues() {
    return parameters.stream().mapToDouble(Parameter::value).toArray();
  }

  public List<Definition> definitions() {
    return Collections.unmodifiableList(definitions);
  }

  public List<ParameterCheck> restrictions() {
    return Collections.unmodifiableList(restrictions);
  }

  public List<Statement> statements() {
    return Collections.unmodifiableList(statements);
  }

  /** Whether it has a map, an equilibrium function or an objective, and so a feasible set. */
  public boolean isVariational() {
    return statements.stream()
        .anyMatch(s -> !(s instanceof Statement.Complements || s instanceof Statement.RangeRow));
  }

  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  int edits() {
    return edits;
  }
}
