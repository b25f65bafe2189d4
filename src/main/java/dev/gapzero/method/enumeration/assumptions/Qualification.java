package dev.gapzero.method.enumeration.assumptions;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Sum;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.conditions.Supports;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The constraint qualification, without which a solution need have no multipliers.
 *
 * <p>By Fritz John's theorem, a solution without multipliers has <em>abnormal</em> ones: they
 * satisfy the KKT conditions with F left out, and those of the curved constraints are not all zero.
 * That is a complementarity problem again, so the same search can prove it empty.
 *
 * @param abnormal that problem; null if all constraints are linear, and so need no qualification
 */
public record Qualification(@Nullable Structure abnormal) {
  public static Qualification of(Structure structure) {
    return structure.derived(Qualification.class, Qualification::build);
  }

  public @Nullable Conditions conditions(Problem problem) {
    return abnormal == null
        ? null
        : new Conditions(
            problem, SearchUnits.of(problem, new Problem(abnormal, problem.parameters())));
  }

  private static Qualification build(Structure structure) {
    boolean[] curved = Supports.curved(structure);
    boolean any = IntStream.range(0, curved.length).anyMatch(c -> curved[c]);
    return new Qualification(any ? abnormal(structure, curved) : null);
  }

  private static Structure abnormal(Structure structure, boolean[] curved) {
    Graph graph = structure.graph();
    int n = structure.size();
    ConstraintRows rows = ConstraintRows.of(structure);
    Jacobian gradients = rows.gradients();
    List<Sum> normals = structure.map().stream().map(row -> graph.sum()).toList();
    Expr zero = graph.constant(0);
    Expr infinity = graph.constant(Double.POSITIVE_INFINITY);
    Sum size = graph.sum().add(-1);
    List<Unknown> multipliers = new ArrayList<>();
    for (int c = 0; c < curved.length; c++) {
      Expr multiplier = graph.variable(n + c);
      for (int k = gradients.rowStart()[c]; k < gradients.rowStart()[c + 1]; k++) {
        normals.get(gradients.columns()[k]).add(gradients.entries().get(k).times(multiplier));
      }
      boolean free = structure.constraints().get(c).isEquality();
      size.add(curved[c] ? 1 : 0, free ? multiplier.abs() : multiplier);
      Expr least = free ? infinity.negate() : zero;
      multipliers.add(Unknown.paired("", "", rows.bodies().get(c).negate(), least, infinity, zero));
    }
    List<Unknown> unknowns = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      unknowns.add(structure.unknowns().get(i).withRow(normals.get(i).build()));
    }
    unknowns.addAll(multipliers);
    // The equation that scales the multipliers needs an unknown to pair with; this one cannot move.
    unknowns.add(
        new Unknown(
            "",
            unknowns.get(0).place(),
            "",
            size.build(),
            zero,
            zero,
            infinity.negate(),
            infinity,
            zero));
    return Structure.box(graph, unknowns);
  }
}
