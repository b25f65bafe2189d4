package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole contraction of a bounded box as formulas, for a backend to run as a strict program:
 * propagation, and then an interval Newton step on the {@link PlaneFormulas}.
 *
 * <p>Any combination of the rows' planes bounds each unknown. The best one takes a linear program,
 * as in the JVM. Here it is the best in the sense of least squares, with the planes' thicknesses as
 * further columns. That takes one Cholesky factorisation, which has no branches, also serves for
 * singular rows and inequalities, and becomes Newton's preconditioner on small boxes. The weights
 * need not be accurate; what follows from them is rigorous.
 *
 * <p>The variables are the {@link BoxInputs}. The outputs are the new ends; then for each unknown
 * how much cutting it would help; a number that is positive only if the box holds no solution; and
 * the ends of the rows' ranges at solutions.
 */
public final class ContractionFormulas {
  /** Keeps the Gram matrix definite in floating point. */
  private static final double RIDGE = 1e-14;

  /** No radius may pass this, so that underflow in a weight is covered by the planes' floor. */
  private static final double LARGEST = 1e100;

  private final IntervalTape tape;
  private final BoxFormulas box;
  private final Graph graph;
  private final PropagationFormulas propagation;
  private final PlaneFormulas planes;
  private final int n;

  /**
   * For each row, what each unknown's radius, each node's thickness and then each row's own range
   * adds to it; null for none.
   */
  private final @Nullable Expr[][] generators;

  private final Expr[][] gram;
  private final Expr[][] factor;
  private final List<Expr> outputs = new ArrayList<>();

  /**
   * The tape has a row for each unknown.
   *
   * @param isEquation the rows that must always be zero, whose allowed ranges are not read
   * @param parametersVary whether each box has parameters of its own
   */
  public ContractionFormulas(IntervalTape tape, boolean[] isEquation, boolean parametersVary) {
    this.tape = tape;
    n = tape.variables;
    BoxInputs inputs = new BoxInputs(tape, 0, parametersVary);
    box = new BoxFormulas(tape, inputs.leaves());
    graph = box.graph;
    propagation = new PropagationFormulas(box, inputs.allowed(isEquation));
    planes = new PlaneFormulas(box, propagation.ranges);
    generators = new Expr[n][];
    Expr[] centres = new Expr[n];
    for (int i = 0; i < n; i++) {
      Expr[] unit = new Expr[n];
      Arrays.fill(unit, graph.constant(0));
      unit[i] = graph.constant(1);
      @Nullable Expr[] adjoints = adjoints(unit);
      generators[i] = generators(i, adjoints);
      centres[i] = centre(adjoints);
    }
    gram = gram();
    factor = cholesky();
    assemble(centres);
  }

  public List<Expr> outputs() {
    return List.copyOf(outputs);
  }

  private void assemble(Expr[] centres) {
    Sum extent = graph.sum();
    Arrays.stream(planes.radii).forEach(extent::add);
    Expr trusted = graph.binary(Op.OR_ELSE, extent.build().lessThan(LARGEST), graph.constant(0));

    Expr gap = propagation.overlap().negate();
    for (int j = 0; j < n; j++) {
      Expr[] column = new Expr[n];
      for (int i = 0; i < n; i++) {
        column[i] = orZero(generators[i][j]);
      }
      Ends step = bound(j, solve(column)).unknownIf(trusted.lessThan(1));
      Ends range = propagation.ranges[j].meet(step);
      outputs.addAll(List.of(range.lower(), range.upper()));
      gap = gap.max(range.lower().minus(range.upper()));
    }

    Expr[] weights = solve(centres);
    @Nullable Expr[] adjoints = adjoints(weights);
    Expr missed = centre(adjoints).abs().minus(reach(weights, adjoints, -1)).times(trusted);
    outputs.addAll(scores(adjoints));
    outputs.add(graph.binary(Op.OR_ELSE, gap.max(missed), gap));
    for (int row : tape.outputs) {
      Ends range = box.constant(Interval.ALL).meet(propagation.ranges[row]);
      outputs.addAll(List.of(range.lower(), range.upper()));
    }
  }

  private Expr dot(@Nullable Expr[] a, @Nullable Expr[] b) {
    Sum sum = graph.sum();
    for (int k = 0; k < a.length; k++) {
      if (a[k] != null && b[k] != null) {
        sum.add(a[k].times(b[k]));
      }
    }
    return sum.build();
  }

  /** Multiplies a combination of the rows' planes out, giving each node's weight in it. */
  private @Nullable Expr[] adjoints(Expr[] weights) {
    @Nullable Sum[] sums = new Sum[tape.nodes.length];
    for (int i = 0; i < n; i++) {
      sumAt(sums, tape.outputs[i]).add(weights[i]);
    }
    @Nullable Expr[] adjoints = new Expr[sums.length];
    for (int node = sums.length - 1; node >= 0; node--) {
      Expr adjoint = sumAt(sums, node).build();
      if (!adjoint.isConstant(0)) {
        adjoints[node] = adjoint;
        for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
          Expr slope = planes.slopes[edge];
          if (slope != null) {
            sumAt(sums, tape.operands[edge]).add(adjoint.times(slope));
          }
        }
      }
    }
    return adjoints;
  }

  private Sum sumAt(@Nullable Sum[] sums, int node) {
    Sum sum = sums[node];
    if (sum == null) {
      sum = graph.sum();
      sums[node] = sum;
    }
    return sum;
  }

  private @Nullable Expr[] generators(int i, @Nullable Expr[] adjoints) {
    @Nullable Expr[] generators = new Expr[adjoints.length + n];
    for (int node = 0; node < adjoints.length; node++) {
      Expr adjoint = adjoints[node];
      if (adjoint != null && (node < n || planes.curvatures[node] != null)) {
        generators[node] = adjoint.times(planes.thicknesses[node]);
      }
    }
    int row = tape.outputs[i];
    Expr own =
        planes.curvatures[row] == null
            ? planes.radii[row].plus(planes.thicknesses[row])
            : planes.radii[row];
    generators[adjoints.length + i] = own;
    return generators;
  }

  /** A combination's constant term. */
  private Expr centre(@Nullable Expr[] adjoints) {
    Sum centre = graph.sum();
    for (int node = tape.firstVarying; node < adjoints.length; node++) {
      centre.add(orZero(adjoints[node]).times(planes.offsets[node]));
    }
    return centre.build();
  }

  /** The most that a combination's other terms, but for one unknown's, can add up to. */
  private Expr reach(Expr[] weights, @Nullable Expr[] adjoints, int skipped) {
    Sum reach = graph.sum();
    for (int node = 0; node < adjoints.length; node++) {
      if (node != skipped) {
        reach.add(orZero(adjoints[node]).abs().times(planes.thicknesses[node]));
      }
    }
    for (int i = 0; i < n; i++) {
      reach.add(weights[i].abs().times(planes.radii[tape.outputs[i]]));
    }
    return reach.build().times(1 + planes.rounding).plus(PlaneFormulas.FLOOR);
  }

  /** Solves a combination for one unknown. */
  private Ends bound(int j, Expr[] weights) {
    @Nullable Expr[] adjoints = adjoints(weights);

    Expr inverse = graph.constant(1).dividedBy(orZero(adjoints[j]));
    Expr step = centre(adjoints).times(inverse);
    Expr error = step.abs().plus(planes.middles[j].abs()).times(planes.rounding);
    Expr radius =
        reach(weights, adjoints, j).times(inverse.abs()).times(1 + planes.rounding).plus(error);
    Expr next = planes.middles[j].minus(step);
    return new Ends(next.minus(radius), next.plus(radius));
  }

  private Expr orZero(@Nullable Expr formula) {
    return formula == null ? graph.constant(0) : formula;
  }

  private Expr[][] gram() {
    Expr[][] products = new Expr[n][n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k <= i; k++) {
        products[i][k] = dot(generators[i], generators[k]).times(k < i ? 1 : 1 + RIDGE);
      }
    }
    return products;
  }

  /** L of L D Lᵀ below the diagonal, and the inverse of D on it. */
  private Expr[][] cholesky() {
    Expr[][] lower = new Expr[n][n];
    for (int i = 0; i < n; i++) {
      Expr[] scaled = new Expr[i + 1];
      for (int k = 0; k <= i; k++) {
        Sum sum = graph.sum().add(gram[i][k]);
        for (int m = 0; m < k; m++) {
          sum.add(-1, scaled[m].times(lower[k][m]));
        }
        scaled[k] = sum.build();
        lower[i][k] = k < i ? scaled[k].times(lower[k][k]) : graph.constant(1).dividedBy(scaled[k]);
      }
    }
    return lower;
  }

  private Expr[] solve(Expr[] right) {
    Expr[] x = new Expr[n];
    for (int i = 0; i < n; i++) {
      Sum sum = graph.sum().add(right[i]);
      for (int k = 0; k < i; k++) {
        sum.add(-1, factor[i][k].times(x[k]));
      }
      x[i] = sum.build();
    }
    for (int i = n - 1; i >= 0; i--) {
      Sum sum = graph.sum().add(x[i].times(factor[i][i]));
      for (int k = i + 1; k < n; k++) {
        sum.add(-1, factor[k][i].times(x[k]));
      }
      x[i] = sum.build();
    }
    return x;
  }

  /**
   * Shares the thickness of the combination that comes nearest to excluding the box out to the
   * unknowns whose widths cause it.
   */
  private List<Expr> scores(@Nullable Expr[] separating) {

    @Nullable Sum[] contribution = new Sum[tape.nodes.length];
    for (int node = contribution.length - 1; node >= tape.firstVarying; node--) {
      Expr own =
          planes.curvatures[node] == null
              ? graph.constant(0)
              : orZero(separating[node]).abs().times(planes.thicknesses[node]);
      Expr forCurvature = own.times(tape.first[node + 1] - tape.first[node] == 1 ? 2 : 1);
      Expr forWidth = sumAt(contribution, node).build();
      Expr perWidth = forWidth.isConstant(0) ? forWidth : forWidth.dividedBy(planes.radii[node]);
      for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
        int operand = tape.operands[edge];
        Expr slope = planes.slopes[edge];
        Expr share =
            slope == null ? forWidth : slope.abs().times(planes.radii[operand]).times(perWidth);
        sumAt(contribution, operand).add(forCurvature).add(share);
      }
    }
    List<Expr> scores = new ArrayList<>();
    for (int j = 0; j < n; j++) {

      scores.add(sumAt(contribution, j).build());
    }
    return scores;
  }
}
