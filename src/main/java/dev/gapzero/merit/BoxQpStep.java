package dev.gapzero.merit;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * One step, as formulas without branches, towards the d that maximises ⟨F, d⟩ - ½⟨d, Ad⟩ with x - d
 * in the box. A = H + αI must be positive definite.
 *
 * <p>A Newton step on the entries that no bound holds is followed by a projected Gauss–Seidel
 * sweep. The sweeps alone would converge, and Newton's step ends the search once they have found
 * the face.
 */
final class BoxQpStep {
  /** The factorisation takes n³/6 nodes, so larger problems make do with the sweeps. */
  private static final int LARGEST_FACTORISED = 64;

  private final Structure box;
  private final Graph graph;
  private final List<Expr> x;
  private final List<SortedMap<Integer, Expr>> matrix = new ArrayList<>();

  /** The point x is given by the graph's first variables. */
  BoxQpStep(Structure box, double alpha) {
    this.box = box;
    graph = box.graph();
    int n = box.size();
    x = graph.variables(0, n);
    Jacobian hessian = Curvature.of(box);
    for (int i = 0; i < n; i++) {
      SortedMap<Integer, Expr> row = new TreeMap<>();
      row.put(i, graph.constant(alpha));

      if (hessian != null) {
        for (int k = hessian.rowStart()[i]; k < hessian.rowStart()[i + 1]; k++) {
          row.merge(hessian.columns()[k], hessian.entries().get(k), Expr::plus);
        }
      }
      matrix.add(row);
    }
  }

  /** The first part of a step. */
  List<Expr> newton(List<Expr> d) {
    if (d.size() > LARGEST_FACTORISED) {
      return d;
    }
    List<Expr> slope = new ArrayList<>();
    List<Expr> free = new ArrayList<>();
    for (int i = 0; i < d.size(); i++) {
      slope.add(box.map().get(i).minus(product(i, d)));
      // An entry is held if it is at a limit and the slope points beyond that.
      Expr probe =
          slope
              .get(i)
              .lessThan(0)
              .choose(graph.constant(-Double.MAX_VALUE), graph.constant(Double.MAX_VALUE));
      free.add(graph.constant(1).minus(graph.binary(Op.EQUAL, limited(i, probe), d.get(i))));
    }
    List<Expr> direction = solveOnFace(free, slope);
    List<Expr> move = new ArrayList<>();
    for (int i = 0; i < d.size(); i++) {
      Expr target = limited(i, d.get(i).plus(direction.get(i)));
      move.add(graph.binary(Op.OR_ELSE, target.minus(d.get(i)), graph.constant(0)));
    }
    Expr exact = dot(move, slope).dividedBy(quadraticForm(move));
    Expr length = graph.binary(Op.OR_ELSE, exact.max(0).min(1), graph.constant(0));
    List<Expr> next = new ArrayList<>();
    for (int i = 0; i < d.size(); i++) {
      next.add(d.get(i).plus(length.times(move.get(i))));
    }
    return next;
  }

  /** The second part of a step. It moves nothing exactly when d is the maximiser. */
  List<Expr> sweep(List<Expr> d) {
    List<Expr> next = new ArrayList<>(d);
    for (int i = 0; i < next.size(); i++) {
      Expr slope = box.map().get(i).minus(product(i, next));
      next.set(i, limited(i, next.get(i).plus(slope.dividedBy(entry(i, i)))));
    }
    return next;
  }

  Expr objective(List<Expr> d) {
    return dot(box.map(), d).minus(quadraticForm(d).times(0.5));
  }

  /** Solves by LDLᵀ, with the identity's rows and columns in place of those that are held. */
  private List<Expr> solveOnFace(List<Expr> free, List<Expr> slope) {
    int n = free.size();
    Expr[][] unit = new Expr[n][n];
    Expr[] inversePivot = new Expr[n];
    Expr[] solution = new Expr[n];
    for (int i = 0; i < n; i++) {
      Expr[] scaled = new Expr[i + 1];
      Sum forward = graph.sum().add(slope.get(i));
      for (int j = 0; j <= i; j++) {
        Sum rest = graph.sum().add(entry(i, j));
        for (int k = 0; k < j; k++) {
          rest.add(-1, scaled[k].times(unit[j][k]));
        }
        scaled[j] = rest.build();
        if (j < i) {
          unit[i][j] = scaled[j].times(inversePivot[j]);
          forward.add(-1, unit[i][j].times(solution[j]));
        }
      }
      // A zero in place of the inverse pivot takes the entry out of all later rows.
      inversePivot[i] =
          free.get(i).choose(graph.constant(1).dividedBy(scaled[i]), graph.constant(0));
      solution[i] = forward.build();
    }
    for (int i = n - 1; i >= 0; i--) {
      Sum backward = graph.sum().add(solution[i].times(inversePivot[i]));
      for (int j = i + 1; j < n; j++) {
        backward.add(-1, unit[j][i].times(solution[j]));
      }
      solution[i] = backward.build();
    }
    return List.of(solution);
  }

  private Expr limited(int i, Expr d) {
    return BoxMerits.limited(box.unknowns().get(i), x.get(i), d);
  }

  private Expr entry(int i, int j) {
    return matrix.get(i).getOrDefault(j, graph.constant(0));
  }

  private Expr product(int i, List<Expr> vector) {
    Sum sum = graph.sum();
    matrix.get(i).forEach((j, entry) -> sum.add(entry.times(vector.get(j))));
    return sum.build();
  }

  private Expr quadraticForm(List<Expr> vector) {
    Sum sum = graph.sum();
    for (int i = 0; i < vector.size(); i++) {
      sum.add(vector.get(i).times(product(i, vector)));
    }
    return sum.build();
  }

  private Expr dot(List<Expr> a, List<Expr> b) {
    Sum sum = graph.sum();
    for (int i = 0; i < a.size(); i++) {
      sum.add(a.get(i).times(b.get(i)));
    }
    return sum.build();
  }
}
