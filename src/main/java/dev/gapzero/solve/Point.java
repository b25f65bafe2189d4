package dev.gapzero.solve;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.model.Constraint;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.NamedFormulas;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Unknown;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A solution, or the best point of a failed solve, by the model's names. Maps keep the model's
 * order.
 */
public final class Point {
  private final Formulation formulation;
  private final Problem problem;
  private final Candidate candidate;
  private final Findings.Found found;
  private final double[] values;

  Point(Formulation formulation, Problem problem, Findings.Found found) {
    this.formulation = formulation;
    this.problem = problem;
    this.found = found;
    candidate = found.candidate();
    values = formulation.values(candidate.point(), problem.parameters());
  }

  /** Every declared variable, fixed ones too. */
  public Map<String, Double> values() {
    return named(formulation.variableNames(), values);
  }

  /** One variable, such as {@code x} or {@code p[C,1]}. */
  public double value(String name) {
    int[] entries = Names.select(name, formulation.variableNames(), "variable");
    if (entries.length > 1) {
      throw new InputException(
          name
              + " has several entries; name one, such as "
              + formulation.variableNames().get(entries[0]));
    }
    return values[entries[0]];
  }

  /** Each objective's value, with the sign that the model gives it. */
  public Map<String, Double> objectives() {
    return named(formulation.objectives());
  }

  /** Each defined variable's value. */
  public Map<String, Double> defined() {
    return named(formulation.defined());
  }

  /** The variables as exact fractions, such as {@code 2/7}; empty unless they were found so. */
  public Map<String, String> fractions() {
    Map<String, String> fractions = new LinkedHashMap<>();
    for (int k = 0; k < formulation.declared() && !found.exact().isEmpty(); k++) {
      Expr variable = formulation.variables().get(k);
      if (variable.op() == Op.VARIABLE) {
        String exact = found.exact().get(variable.index()).toString();
        fractions.put(formulation.variableNames().get(k), exact);
      }
    }
    return Collections.unmodifiableMap(fractions);
  }

  /**
   * The estimated largest relative error of the values. It is NaN where it is unknown: at a
   * multiple root, on a continuum, and at a point that is no solution.
   */
  public double error() {
    return candidate.assessment().error();
  }

  /**
   * Each constraint's multiplier. For an inequality it is at least zero. For an equation or a range
   * it is λ in F + λ∇body = 0, and so negative where a lower limit binds.
   */
  public Map<String, Double> multipliers() {
    Map<String, Double> multipliers = new LinkedHashMap<>();
    int at = problem.size();
    for (Constraint constraint : problem.structure().constraints()) {
      multipliers.merge(
          constraint.name(), constraint.sign() * candidate.point()[at++] + 0.0, Double::sum);
    }
    return Collections.unmodifiableMap(multipliers);
  }

  /**
   * Each condition's function, with the multipliers' terms included, and each constraint's slack.
   */
  public Map<String, Double> rows() {
    List<Unknown> unknowns = problem.kktForm().structure().unknowns();
    Map<String, Double> rows = new LinkedHashMap<>();
    for (int i = 0; i < problem.size() + problem.structure().constraints().size(); i++) {
      rows.merge(unknowns.get(i).rowName(), candidate.rows()[i], Math::min);
    }
    return Collections.unmodifiableMap(rows);
  }

  /** The natural residual's largest entry. */
  public double residual() {
    return candidate.residual();
  }

  /** The residuals of up to five violated rows, the worst first. An undefined row has NaN. */
  public Map<String, Double> worstRows() {
    Problem box = problem.kktForm();
    double[] sizes = new double[box.size()];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.abs(box.residual(i, candidate.point()[i], candidate.rows()[i]));
    }
    Map<String, Double> worst = new LinkedHashMap<>();
    IntStream.range(0, sizes.length)
        .filter(i -> sizes[i] != 0)
        .boxed()
        .sorted((a, b) -> Double.compare(sizes[b], sizes[a]))
        .limit(5)
        .forEachOrdered(
            i -> worst.putIfAbsent(box.structure().unknowns().get(i).rowName(), sizes[i]));
    return Collections.unmodifiableMap(worst);
  }

  /** Whether interval arithmetic shows that a small box around it holds exactly one solution. */
  public boolean proved() {
    return found.proved();
  }

  /**
   * Whether a player, whose problem is not convex, was found to have a better choice. The point
   * then meets the first-order conditions, but is no equilibrium or optimum.
   */
  public boolean onlyStationary() {
    return candidate.isOnlyStationary();
  }

  @Internal
  public Candidate candidate() {
    return candidate;
  }

  private Map<String, Double> named(NamedFormulas formulas) {
    return named(formulas.names(), formulas.values(candidate.point(), problem.parameters()));
  }

  static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> map = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      map.put(names.get(k), values[k] + 0.0);
    }
    return Collections.unmodifiableMap(map);
  }

  @Override
  public String toString() {
    return values().toString();
  }
}
