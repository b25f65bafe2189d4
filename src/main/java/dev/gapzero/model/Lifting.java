package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * A box problem in which each sum that enough rows share, such as a market's total output, is an
 * unknown with an equation of its own. The Jacobian then has one full row and column for the sum,
 * and not a full block. The new unknowns come last.
 */
@Internal
public final class Lifting {
  /** Below this many unknowns, even a full matrix is quick to factor. */
  private static final int LEAST_SIZE = 100;

  /** A sum is lifted if that divides the entries that it causes by at least this. */
  private static final double LEAST_GAIN = 4;

  private final Structure structure;
  private final Tape sums;

  private Lifting(Structure box) {
    if (box.size() < LEAST_SIZE) {
      structure = box;
      sums = new Tape(List.of());
      return;
    }
    TopologicalOrder order = TopologicalOrder.of(box.map());
    List<Expr> rows = CommonTerms.extract(box.map(), order);
    order = rows.equals(box.map()) ? order : TopologicalOrder.of(rows);
    SharedSums.Lifted lifted = SharedSums.lift(rows, order, LEAST_GAIN, box.size());
    structure = lifted.sums().isEmpty() ? box : withEquations(box, lifted);
    sums = new Tape(lifted.sums());
  }

  /** The lifted problem, or the same one if it has no such sums. */
  public static Problem of(Problem box) {
    Structure lifted = of(box.structure());
    return lifted == box.structure() ? box : new Problem(lifted, box.parameters());
  }

  public static Structure of(Structure box) {
    return box.passStartsTo(box.derived(Lifting.class, Lifting::new).structure);
  }

  /** The point of the lifted problem that stands for one of this. An undefined sum becomes zero. */
  public static double[] extend(Problem box, double[] x) {
    return extend(box.structure(), box.parameters(), x);
  }

  public static double[] extend(Structure box, double[] parameters, double[] x) {
    Tape sums = box.derived(Lifting.class, Lifting::new).sums;
    if (sums.outputs() == 0) {
      return x;
    }
    return Vectors.join(x, Vectors.zeroNonFinite(new Interpreter(sums, parameters).evaluate(x)));
  }

  private static Structure withEquations(Structure box, SharedSums.Lifted lifted) {
    List<Unknown> unknowns = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      unknowns.add(box.unknowns().get(i).withRow(lifted.rows().get(i)));
    }
    for (int k = 0; k < lifted.sums().size(); k++) {
      Expr equation = box.graph().variable(box.size() + k).minus(lifted.definitions().get(k));
      // It is divided by the number of terms, as its rounding error grows with that.
      unknowns.add(free(equation.dividedBy(lifted.sums().get(k).arity())));
    }
    return Structure.box(box.graph(), unknowns);
  }

  private static Unknown free(Expr equation) {
    Graph graph = equation.graph();
    return Unknown.paired(
        "a shared sum",
        "the definition of a shared sum",
        equation,
        graph.constant(Double.NEGATIVE_INFINITY),
        graph.constant(Double.POSITIVE_INFINITY),
        graph.constant(0));
  }
}
