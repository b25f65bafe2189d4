package dev.gapzero.io.report;

import dev.gapzero.base.Control;
import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.method.Methods;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import dev.gapzero.solve.Instance;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** Describes a model without solving it: its class, sizes, pairing and trouble at the start. */
public final class ModelCheck {
  private static final int MOST_PAIRS = 40;
  private static final int MOST_TROUBLES = 10;
  private static final double BADLY_SCALED = 1e8;

  private final Formulation formulation;
  private final Problem problem;
  private final Problem box;
  private final Structure structure;
  private final double[] start;
  private final double[] rows;
  private final double[] slopes;

  public ModelCheck(Formulation formulation, Instance instance) {
    this.formulation = formulation;
    problem = instance.problem();
    Problem kkt = problem.kktForm();
    box = Lifting.of(kkt);
    structure = box.structure();
    start = Lifting.extend(kkt, problem.kktPoint(instance.start()));
    rows = new Interpreter(structure.mapTape(), box.parameters()).evaluate(start);
    slopes = new Interpreter(structure.jacobianTape(), box.parameters()).evaluate(start);
  }

  public void write(PrintWriter out) {
    out.println("This is " + problem.structure().kind().description() + ".\n");
    sizes().print(out);
    out.println();
    pairs().print(out);
    if (box.size() > MOST_PAIRS) {
      out.println("and " + (box.size() - MOST_PAIRS) + " more");
    }
    List<String> troubles = troubles();
    out.println(
        troubles.isEmpty()
            ? "\nNo trouble at the start."
            : "\n"
                + "Trouble at the start, which auto can usually get past; a "
                + Control.START
                + " of your own helps:");
    troubles.stream().limit(MOST_TROUBLES).forEachOrdered(trouble -> out.println("  " + trouble));
    if (troubles.size() > MOST_TROUBLES) {
      out.println("  and " + (troubles.size() - MOST_TROUBLES) + " more");
    }
    out.println("\nMethods that can take it: " + String.join(", ", Methods.namesFor(problem)));
  }

  private TextTable sizes() {
    int[] byBounds = new int[3];
    for (int i = 0; i < problem.size(); i++) {
      byBounds[
          (Double.isFinite(problem.lower()[i]) ? 1 : 0)
              + (Double.isFinite(problem.upper()[i]) ? 1 : 0)]++;
    }
    TextTable table = new TextTable("variables", String.valueOf(formulation.declared()));
    table.add(
        "unknowns",
        problem.size()
            + " ("
            + byBounds[0]
            + " free, "
            + byBounds[1]
            + " with one bound, "
            + byBounds[2]
            + " with two)");
    table.add("constraints", String.valueOf(problem.structure().constraints().size()));
    if (!problem.structure().players().isEmpty()) {
      table.add("players", String.valueOf(problem.structure().players().size()));
    }
    table.add("map", Jacobian.isAffine(problem.structure().map()) ? "affine" : "nonlinear");
    table.add(
        "Jacobian entries",
        slopes.length
            + " ("
            + Numbers.show(100.0 * slopes.length / Math.max(1, (double) box.size() * box.size()), 3)
            + "% full)");
    table.add("residual at the start", Numbers.show(box.residualNorm(start, rows), 3));
    return table;
  }

  private TextTable pairs() {
    TextTable table =
        new TextTable(
            "unknown", "lower", "start", "upper", "paired with", "as", "value at the start");
    for (int i = 0; i < Math.min(MOST_PAIRS, box.size()); i++) {
      Unknown unknown = structure.unknowns().get(i);
      boolean equation = box.isEquation(i);
      table.add(
          unknown.name(),
          Numbers.show(box.lower()[i], 6),
          Numbers.show(start[i], 6),
          Numbers.show(box.upper()[i], 6),
          unknown.rowName(),
          equation ? "equation" : "complement",
          Double.isNaN(rows[i]) ? "undefined" : Numbers.show(rows[i], 6));
    }
    return table;
  }

  private List<String> troubles() {
    List<String> troubles = new ArrayList<>();
    List<Unknown> unknowns = structure.unknowns();
    Jacobian jacobian = structure.jacobian();
    double[] sizes = new double[box.size()];
    boolean[] occurs = new boolean[box.size()];
    for (int i = 0; i < box.size(); i++) {
      String steep = null;
      for (int k = jacobian.rowStart()[i]; k < jacobian.rowStart()[i + 1]; k++) {
        occurs[jacobian.columns()[k]] = true;
        sizes[i] = Math.max(sizes[i], Math.abs(slopes[k]));
        steep = Double.isFinite(slopes[k]) ? steep : unknowns.get(jacobian.columns()[k]).name();
      }
      if (!Double.isFinite(rows[i])) {
        troubles.add(unknowns.get(i).rowName() + " is undefined or infinite");
      } else if (steep != null) {
        troubles.add(unknowns.get(i).rowName() + " has no finite slope in " + steep);
      } else if (sizes[i] == 0) {
        troubles.add(unknowns.get(i).rowName() + " is flat in every variable");
      }
    }
    for (int i = 0; i < box.size(); i++) {
      if (!occurs[i]) {
        troubles.add("no row depends on " + unknowns.get(i).name());
      }
    }
    addScaling(troubles, sizes);
    return troubles;
  }

  private void addScaling(List<String> troubles, double[] sizes) {
    int least = -1;
    int most = -1;
    for (int i = 0; i < sizes.length; i++) {
      if (sizes[i] > 0 && Double.isFinite(sizes[i])) {
        least = least < 0 || sizes[i] < sizes[least] ? i : least;
        most = most < 0 || sizes[i] > sizes[most] ? i : most;
      }
    }
    if (most >= 0 && sizes[most] > BADLY_SCALED * sizes[least]) {
      troubles.add(
          structure.unknowns().get(most).rowName()
              + " is "
              + Numbers.show(sizes[most] / sizes[least], 1)
              + " times as steep as "
              + structure.unknowns().get(least).rowName()
              + ", and one tolerance applies to both");
    }
  }
}
