package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Tape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A model as a problem, and the way back from the problem's unknowns to the user's names. Fixed
 * variables are no unknowns, and some conditions add helper unknowns, which come last.
 *
 * @param parameters the declared values, which need not state a problem if a solve replaces them
 * @param variableNames every declared variable, and then those that a reader replaced by formulas
 * @param variables each of them as a formula: an unknown, its fixed value, or its formula
 * @param declared how many of them are variables
 * @param variableTape gives the values of {@code variables}
 * @param objectives with the user's sign, and also those that are passed over
 * @param defined the defined variables
 * @param restrictions formulas in the parameters that must not be 0, each named by its error
 *     message
 */
@Internal
public record Formulation(
    Structure structure,
    double[] parameters,
    List<String> parameterNames,
    List<String> variableNames,
    List<Expr> variables,
    int declared,
    Tape variableTape,
    NamedFormulas objectives,
    NamedFormulas defined,
    NamedFormulas restrictions,
    List<String> notes) {

  static Formulation of(Declarations declarations) {
    checkVariables(declarations);
    Assembly assembly = new Assembly(declarations);
    Structure structure =
        declarations.isVariational()
            ? new VariationalForm(declarations, assembly).build()
            : new Pairing(declarations, assembly).build();
    double[] parameters = declarations.parameterValues();
    NamedFormulas replaced = reported(declarations, assembly, Declarations.Role.VARIABLE);
    List<Expr> variables = new ArrayList<>(assembly.declaredVariables());
    variables.addAll(replaced.formulas());
    List<String> names = new ArrayList<>();
    declarations.variables().forEach(variable -> names.add(variable.name()));
    names.addAll(replaced.names());
    return new Formulation(
        structure,
        parameters,
        NameList.of(declarations.parameters().stream().map(Declarations.Parameter::name).toList()),
        NameList.of(names),
        List.copyOf(variables),
        declarations.variables().size(),
        new Tape(variables),
        reported(declarations, assembly, Declarations.Role.OBJECTIVE),
        reported(declarations, assembly, Declarations.Role.DEFINED_VARIABLE),
        new NamedFormulas(
            declarations.restrictions().stream().map(Declarations.ParameterCheck::message).toList(),
            assembly.move(
                declarations.restrictions().stream()
                    .map(Declarations.ParameterCheck::holds)
                    .toList())),
        assembly.notes());
  }

  /** The definitions of one role, less those in the trial point, which have no value. */
  private static NamedFormulas reported(
      Declarations declarations, Assembly assembly, Declarations.Role role) {
    List<Declarations.Definition> all =
        declarations.definitions().stream().filter(d -> d.role() == role).toList();
    List<Expr> formulas = all.stream().map(Declarations.Definition::formula).toList();
    List<Expr> moved = assembly.move(formulas);
    TrialDependence trials = assembly.trialsIn(formulas);
    int[] kept =
        IntStream.range(0, all.size()).filter(k -> !trials.occurIn(formulas.get(k))).toArray();
    return new NamedFormulas(
        IntStream.of(kept).mapToObj(k -> all.get(k).name()).toList(),
        IntStream.of(kept).mapToObj(moved::get).toList());
  }

  /** The same with other starts, which are given by the variables' numbers. */
  Formulation withStarts(Map<Integer, Double> byVariable) {
    Map<Integer, Double> byUnknown = new HashMap<>();
    byVariable.forEach(
        (number, value) -> {
          if (variables.get(number).op() == Op.VARIABLE) {
            byUnknown.put(variables.get(number).index(), value);
          }
        });
    return new Formulation(
        structure.withStarts(byUnknown),
        parameters,
        parameterNames,
        variableNames,
        variables,
        declared,
        variableTape,
        objectives,
        defined,
        restrictions,
        notes);
  }

  /** The problem at the parameters' declared values, or an {@link InputException} if none. */
  public Problem problem() {
    return new Problem(structure, parameters);
  }

  /** The problem at other values, or an {@link InputException} if the model forbids them. */
  public Problem problem(double[] values) {
    double[] holds = restrictions.values(new double[0], values);
    for (int k = 0; k < holds.length; k++) {
      if (holds[k] == 0) {
        throw new InputException(restrictions.names().get(k) + "; correct the data");
      }
    }
    return new Problem(structure, values);
  }

  /** The declared variables' values at a point of the problem or of its KKT form. */
  public double[] values(double[] point, double[] parameters) {
    return new Interpreter(variableTape, parameters).evaluate(point);
  }

  private static void checkVariables(Declarations declarations) {
    if (declarations.variables().isEmpty()) {
      throw new InputException("the model has no variables; declare at least one");
    }
    Set<String> names = new HashSet<>();
    for (Declarations.Variable variable : declarations.variables()) {
      if (!names.add(variable.name())) {
        throw new InputException(
            variable.place(), "two variables are named " + variable.name() + "; rename one");
      }
      Expr lower = variable.lower();
      Expr upper = variable.upper();
      if (lower.hasVariable() || upper.hasVariable() || variable.start().hasVariable()) {
        throw new InputException(
            variable.place(),
            "the bounds or the start of "
                + variable.name()
                + " depend on a variable; state that as a constraint");
      }
      boolean room =
          lower.value() <= upper.value() && (lower != upper || Double.isFinite(lower.value()));
      if (lower.isConstant() && upper.isConstant() && !room) {
        throw new InputException(
            variable.place(),
            Problem.noRoom(variable.name(), lower.value(), upper.value())
                + "; correct one of them");
      }
    }
  }
}
