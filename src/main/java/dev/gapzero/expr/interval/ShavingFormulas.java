package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * One step of shaving as formulas, for a backend to iterate as a strict program: it propagates in
 * one slice of an unknown's range, and adds what is left of the box to a hull. After {@link
 * #SLICES} steps the hull holds all solutions in the box (Trombettoni and Chabert, 2007).
 *
 * <p>Variables 2j and 2j + 1 are the ends of the hull, which start at +∞ and -∞. The ends of the
 * slices follow, from the least to the greatest, then the number of the unknown, and then the
 * {@link BoxInputs}. The outputs are the new hull, and the ends of the slices moved down by one
 * place.
 */
public final class ShavingFormulas {
  public static final int SLICES = 4;

  private ShavingFormulas() {}

  /** The variable that holds the number of the unknown to cut, in a box of n unknowns. */
  public static int unknownInput(int n) {
    return 2 * n + SLICES + 1;
  }

  /** The arguments are those of {@link ContractionFormulas}. */
  public static List<Expr> of(IntervalTape tape, boolean[] isEquation, boolean parametersVary) {
    int n = tape.variables;
    BoxInputs inputs = new BoxInputs(tape, unknownInput(n) + 1, parametersVary);
    Graph graph = inputs.graph;
    Ends slice = new Ends(graph.variable(2 * n), graph.variable(2 * n + 1));
    Ends[] leaves = inputs.leaves();
    for (int j = 0; j < n; j++) {
      Expr isCut = graph.binary(Op.EQUAL, graph.variable(unknownInput(n)), graph.constant(j));
      leaves[j] = leaves[j].unless(isCut, slice);
    }
    PropagationFormulas propagation =
        new PropagationFormulas(new BoxFormulas(tape, leaves), inputs.allowed(isEquation));
    Expr isEmpty = propagation.overlap().lessThan(0);
    List<Expr> outputs = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      Ends before = new Ends(graph.variable(2 * j), graph.variable(2 * j + 1));
      Ends after = before.hull(propagation.ranges[j]).unless(isEmpty, before);
      outputs.addAll(List.of(after.lower(), after.upper()));
    }
    outputs.addAll(graph.variables(2 * n + 1, 2 * n + SLICES + 1));
    return outputs;
  }
}
