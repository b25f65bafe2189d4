package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Slopes;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.TermSizes;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Names;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Exact derivatives of a solution by parameters, from the implicit function theorem on the KKT
 * form. Threads may share one.
 *
 * <p>A derivative is NaN where the solution's path has a corner, a fold or an end. This class holds
 * the formulas, and {@link Tangent} makes those judgements at a point.
 */
@Internal
public final class Sensitivity {
  /** Near a singular solution, one more Newton step changes the derivatives by more than this. */
  private static final double UNSTABLE = 1e-2;

  private final List<String> parameterNames;
  final int[] parameters;
  private final Structure kktForm;

  /** The formulas are F, the pair bounds below and above, the variables, and last the corners. */
  final int unknowns;

  final int variables;
  final int formulas;

  /** By the unknowns, and then by the parameters. */
  final Jacobian jacobian;

  /** F's part of the Jacobian by the unknowns: its pattern, and where its entries stand. */
  final Pattern pattern;

  final int[] squareEntries;

  /** Gives the formulas, and then the Jacobian's entries. */
  private final Tape tape;

  /** Gives the formulas alone, for the sizes of their terms. */
  private final Tape sizedTape;

  /** Each name is a run-time parameter, or a bare name for each of its entries in turn. */
  public Sensitivity(Formulation formulation, List<String> names) {
    this(formulation, formulation.variables(), names);
  }

  /** The same for other formulas than the variables. */
  Sensitivity(Formulation formulation, List<Expr> values, List<String> names) {
    List<String> known = formulation.parameterNames();
    parameters =
        names.stream()
            .flatMapToInt(name -> IntStream.of(Names.select(name, known, "run-time parameter")))
            .distinct()
            .toArray();
    parameterNames = IntStream.of(parameters).mapToObj(known::get).toList();
    kktForm = formulation.structure().kktForm();
    Structure box = Lifting.of(kktForm);
    Graph graph = box.graph();
    unknowns = box.size();
    variables = values.size();

    List<Expr> rows = new ArrayList<>(box.map());
    box.unknowns().forEach(unknown -> rows.add(unknown.pairLower()));
    box.unknowns().forEach(unknown -> rows.add(unknown.pairUpper()));
    rows.addAll(values);
    rows.addAll(corners(rows, box));
    formulas = rows.size();
    List<Expr> leaves = new ArrayList<>(graph.variables(0, unknowns));
    IntStream.of(parameters).forEach(k -> leaves.add(graph.parameter(k)));
    jacobian = Jacobian.of(rows, leaves);
    sizedTape = new Tape(rows);
    rows.addAll(jacobian.entries());
    tape = new Tape(rows);

    int[] columns = jacobian.columns();
    squareEntries =
        IntStream.range(0, jacobian.rowStart()[unknowns])
            .filter(k -> columns[k] < unknowns)
            .toArray();
    pattern =
        new Pattern(squareRowStart(), IntStream.of(squareEntries).map(k -> columns[k]).toArray());
  }

  /** The heading for one derivative in a table. */
  public static String heading(String variable, String parameter) {
    return "d(" + variable + ")/d(" + parameter + ")";
  }

  public List<String> parameterNames() {
    return parameterNames;
  }

  /**
   * For each of {@link #parameterNames}, the derivative of each of the formulation's variables.
   *
   * @param solution a solution of the KKT form, to the given tolerance
   */
  public double[][] at(double[] solution, double[] values, double tolerance) {
    double[] point = Lifting.extend(kktForm, values, solution);
    Interpreter interpreter = new Interpreter(tape, values);
    TermSizes terms = new TermSizes(sizedTape, values);
    terms.evaluate(point);
    Tangent first = new Tangent(this, point, interpreter.evaluate(point), terms, tolerance);
    double[] refined = first.newtonPoint();
    Tangent second =
        Arrays.equals(refined, point)
            ? first
            : new Tangent(this, refined, interpreter.evaluate(refined), terms, tolerance);
    double[][] derivatives = new double[parameterNames.size()][];
    for (int p = 0; p < derivatives.length; p++) {
      derivatives[p] = second.by(p);
      if (second != first && first.differsFrom(second, p) > UNSTABLE) {
        Arrays.fill(derivatives[p], Double.NaN);
      }
    }
    return derivatives;
  }

  /** Formulas that are zero where the model is not smooth, or a bound would cut the path off. */
  private static List<Expr> corners(List<Expr> rows, Structure box) {
    List<Expr> corners = new ArrayList<>();
    TopologicalOrder order = TopologicalOrder.of(rows);
    for (int position = 0; position < order.size(); position++) {
      Expr distance = Slopes.distanceToBreak(order.node(position));
      if (distance != null) {
        corners.add(distance);
      }
    }
    Substitution withoutMisfits =
        new Substitution(
            box.graph(),
            leaf ->
                leaf.op() == Op.VARIABLE && box.unknowns().get(leaf.index()).isMisfit()
                    ? box.graph().constant(0)
                    : leaf);
    for (int i = 0; i < box.size(); i++) {
      Unknown unknown = box.unknowns().get(i);
      if (unknown.isMisfit()) {
        // A redundant equation must stay satisfied, relative to the size of its own terms.
        corners.add(withoutMisfits.apply(unknown.row()));
        continue;
      }
      if (unknown.lower() != unknown.pairLower()) {
        corners.add(box.graph().variable(i).minus(unknown.lower()));
      }
      if (unknown.upper() != unknown.pairUpper()) {
        corners.add(box.graph().variable(i).minus(unknown.upper()));
      }
    }
    return corners;
  }

  private int[] squareRowStart() {
    int[] start = new int[unknowns + 1];
    for (int row = 0, at = 0; row < unknowns; row++) {
      while (at < squareEntries.length && squareEntries[at] < jacobian.rowStart()[row + 1]) {
        at++;
      }
      start[row + 1] = at;
    }
    return start;
  }
}
