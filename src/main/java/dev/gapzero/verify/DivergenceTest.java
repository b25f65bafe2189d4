package dev.gapzero.verify;

import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/**
 * Tells a singular root from a point where the residual has only sunk below rounding, as that of
 * tanh x = 1 has at 20.
 *
 * <p>At the point itself the two look alike. So the test moves away, along directions in which the
 * rows do not respond, until the residual is well above rounding, and runs Newton's method from
 * there. To a multiple root, a continuum or a truly flat row the steps converge. Where there is no
 * root they keep their length while the residual falls, or the residual stays.
 */
final class DivergenceTest {
  static final int NONE = -1;

  /** Newton's method is started at a backward error from this up to {@link #WINDOW} times it. */
  private static final double LEAST_VISIBLE = 1e-7;

  private static final double WINDOW = 100;

  /** A point is far out if it can shrink by this factor before its backward error is large. */
  private static final double FAR = 100;

  private static final double LARGE = 1e-2;

  /** The powers of that factor by which a far point is shrunk. */
  private static final double[] FAR_POWERS = {1, 2, 3, 4, 6, 8, 12, 20, 35, 60, 100};

  /** Smaller residuals leave Newton's method no room before they underflow. */
  private static final double LEAST_RESIDUAL = 1e-280;

  /** The distances tried along a direction, in the sizes of the variables. */
  private static final double[] DISTANCES = {1e-6, 1e-3, 1, 1e3, 1e9, 1e30, 1e100};

  /** The same along the path towards the origin, as natural logarithms of the shrinkage. */
  private static final double[] SHRINKAGES = {1e-3, 1, 8, 32, 128, 690};

  private static final double MOST_EXPONENT = 8;
  private static final int BISECTIONS = 70;
  private static final int MOST_STEPS = 60;

  /** Steps that converge fall below this share of the first; so they do up to multiplicity 12. */
  private static final double CONVERGED = 0.25;

  private static final int LEAST_SLOW_STEPS = 5;

  /** A piecewise polynomial tends to no constant, and so can mislead only far from the origin. */
  private record RowProperties(boolean mayLevelOff, boolean hasKinks) {
    static RowProperties of(Structure box) {
      TopologicalOrder order = TopologicalOrder.of(box.map());
      List<Expr> nodes =
          IntStream.range(0, order.size()).mapToObj(order::node).filter(Expr::hasVariable).toList();
      Set<Op> kinks = Set.of(Op.ABS, Op.MIN, Op.MAX, Op.SELECT, Op.CALL);
      return new RowProperties(
          nodes.stream().anyMatch(RowProperties::levelsOff),
          nodes.stream().anyMatch(node -> kinks.contains(node.op())));
    }

    private static boolean levelsOff(Expr node) {
      return switch (node.op()) {
        case VARIABLE, SUM, MUL, SQUARE, ABS, MIN, MAX, SELECT, LESS, LESS_EQUAL, EQUAL -> false;
        case DIV -> node.operand(1).hasVariable();
        case POW -> !(node.operand(1).isConstant() && node.operand(1).value() >= 1);
        default -> true;
      };
    }
  }

  private final Refinement newton;
  private final ActiveFace face;
  private final Problem box;
  private final Residuals centre;
  private final Residuals probe;
  private final RowProperties shape;
  private final boolean hasCalls;
  private final double tolerance;
  private final int n;

  /** The refinement has just ended at a singular point. The test moves it elsewhere. */
  DivergenceTest(Refinement newton, double tolerance) {
    this.newton = newton;
    this.tolerance = tolerance;
    face = newton.face;
    box = newton.at.box;
    n = box.size();
    centre = newton.at.sibling();
    centre.set(newton.at);
    probe = newton.at;
    shape = box.structure().derived(RowProperties.class, RowProperties::of);
    hasCalls = box.structure().map().stream().anyMatch(Expr::hasCall);
  }

  boolean hasKinks() {
    return shape.hasKinks;
  }

  /** A direction of random entries that points away from the bounds. */
  double[] randomDirection() {
    SplittableRandom random = new SplittableRandom(n);
    double[] direction = new double[n];
    for (int j = 0; j < n; j++) {
      boolean up =
          centre.x[j] == box.lower()[j] || (centre.x[j] != box.upper()[j] && random.nextBoolean());
      double size = face.counts(j) ? face.variableSize(j) : 0;
      direction[j] = size * random.nextDouble(0.5, 1) * (up ? 1 : -1);
    }
    return direction;
  }

  /** The unknown that runs off, or {@link #NONE}. */
  int runaway() {
    List<double[]> edges = new ArrayList<>();
    if (shape.mayLevelOff) {
      double[] random = randomDirection();
      for (double[] direction : List.of(face.nullComponent(random), random)) {
        if (face.length(direction) > 1e-3) {
          edges.add(edge(t -> along(direction, t), DISTANCES));
          edges.add(edge(t -> along(direction, -t), DISTANCES));
        }
      }
    }
    // The cheap trials come first, since the others replace the factors.
    edges.removeIf(edge -> edge.length == 0 || returns(edge));
    double[] exponents = shrinkingExponents();
    // Far from the origin, rounding hides that rows contradict each other, as x = y and x = y + 1
    // do. They are tried again where the model's constants count.
    boolean isFar =
        Vectors.largest(exponents) > 0
            && moveTo(shrunk(exponents, Math.log(FAR) / Vectors.largest(exponents)))
            && error(0) < LARGE;
    double[] inward = isFar ? edge(t -> shrunk(exponents, t), SHRINKAGES) : new double[0];
    if (inward.length > 0 && !returns(inward)) {
      edges.add(inward);
    }
    // Beside a kink, Newton's method may stall although there is a root.
    double stall = shape.hasKinks ? Double.POSITIVE_INFINITY : tolerance;
    for (double[] edge : edges) {
      if (runsOffFrom(edge, stall, LARGE)) {
        return furthest(edge);
      }
    }
    boolean isInexact = centre.backwardError() > 4 * ROUNDING && !shape.hasKinks;
    return isFar || (isInexact && Vectors.largest(exponents) > 0)
        ? runawayNearerIn(exponents)
        : NONE;
  }

  /** Tries Newton's method ever nearer to the origin, until the model's constants dominate. */
  private int runawayNearerIn(double[] exponents) {
    double allowed = 10 * Math.max(centre.backwardError(), 10 * ROUNDING);
    double error = 0;
    for (int k = 0; k < FAR_POWERS.length && error < 10 * LARGE; k++) {
      double[] x = shrunk(exponents, FAR_POWERS[k] * Math.log(FAR) / Vectors.largest(exponents));
      error = moveTo(x) ? error(LEAST_RESIDUAL) : Double.NaN;
      // A contradiction that was hidden at the centre grows with the shrinkage, or its square.
      double hidden = Math.min(LARGE, 10 * allowed * Math.pow(FAR, 2 * FAR_POWERS[k]));
      if (error > allowed && runsOffFrom(x, allowed, hidden)) {
        return furthest(x);
      }
    }
    if (!(error >= 10 * LARGE && error(0) <= 30 * ROUNDING && newton.evaluate(probe))) {
      return NONE;
    }
    // Newton's method has reached a nearer point, where less is absorbed and what is shows clearly.
    face.differentiate(probe);
    face.measure(probe);
    boolean holds =
        !face.factorRegularized(Refinement.LAMBDA)
            || AbsorptionTest.failingRow(newton) == AbsorptionTest.NONE;
    return holds ? NONE : furthest(probe.x);
  }

  /**
   * Whether other solutions lie a short way along a direction, within the bounds. It must be asked
   * before {@link #runaway}.
   */
  boolean isOnContinuum(double[] flat) {
    // The move must be long enough to show the curvature of a double root or a near miss.
    double least = Math.max(1e-5, 100 * Math.sqrt(centre.backwardError()));
    for (double distance :
        new double[] {Math.max(least, 1e-3), -Math.max(least, 1e-3), least, -least}) {
      double[] target = box.clamp(along(flat, distance));
      if (returns(target) && probe.backwardError() <= tolerance) {
        double[] moved = new double[n];
        Arrays.setAll(moved, j -> face.counts(j) ? probe.x[j] - centre.x[j] : 0);
        if (face.length(moved) > Math.abs(distance) * face.length(flat) / 2) {
          return true;
        }
      }
    }
    return false;
  }

  /** How fast each variable can shrink, on a logarithmic scale, while the rows hold. */
  private double[] shrinkingExponents() {
    double[] part = face.nullComponent(centre.x);
    double[] exponents = new double[n];
    for (int j = 0; j < n; j++) {
      double x = centre.x[j];
      if (x != 0 && face.counts(j)) {
        boolean isInvisible = face.variableSize(j) * LEAST_VISIBLE > Math.abs(x);
        exponents[j] = isInvisible ? 1 : Math.abs(part[j] / x) < 1e-6 ? 0 : part[j] / x;
      }
    }
    // A small variable that rides on a continuum of large ones makes no path towards the origin.
    return Vectors.largest(exponents) <= MOST_EXPONENT ? exponents : new double[n];
  }

  private double[] shrunk(double[] exponents, double t) {
    double[] x = new double[n];
    Arrays.setAll(x, j -> centre.x[j] * Math.exp(-t * exponents[j]));
    return x;
  }

  private double[] along(double[] direction, double t) {
    double[] x = new double[n];
    Arrays.setAll(x, j -> centre.x[j] + t * direction[j]);
    return x;
  }

  /**
   * The first point of a path at which the backward error reaches a level; empty if there is none.
   */
  private double[] edge(DoubleFunction<double[]> path, double[] distances) {
    double near = 0;
    double far = Double.NaN;
    double[] found = {};
    for (int k = 0; k < distances.length + BISECTIONS; k++) {
      if (Double.isNaN(far) && k == distances.length) {
        break;
      }
      double t =
          Double.isNaN(far)
              ? distances[k]
              : near == 0 ? far * 1e-4 : far > 4 * near ? Math.sqrt(near * far) : (near + far) / 2;
      double[] x = path.apply(t);
      double error = moveTo(x) ? error(LEAST_RESIDUAL) : Double.NaN;
      if (error < LEAST_VISIBLE) {
        near = t;
      } else if (error <= WINDOW * LEAST_VISIBLE) {
        return x;
      } else {
        far = t;
        found = Double.isNaN(error) ? found : x;
      }
    }
    // The residual jumps. Java code does that where it underflows; a formula is truly flat.
    return hasCalls ? found : new double[0];
  }

  /** Formulas may be followed beyond the bounds, but Java code may not expect that. */
  private boolean moveTo(double[] x) {
    System.arraycopy(hasCalls ? box.clamp(x) : x, 0, probe.x, 0, n);
    newton.charge();
    return probe.evaluateWidely();
  }

  /** The probe's backward error on the face. Rows that were exactly zero cannot have faded. */
  private double error(double least) {
    double largest = 0;
    for (int i = 0; i < n; i++) {
      if (face.countsRow(i) && (hasCalls || centre.size[i] > 0) && Math.abs(probe.f[i]) > least) {
        largest = Math.max(largest, Math.abs(probe.f[i]) / probe.size[i]);
      }
    }
    return largest;
  }

  /** The norm of the same rows, in the face's sizes. */
  private double norm() {
    double[] f = new double[n];
    Arrays.setAll(f, i -> hasCalls || centre.size[i] > 0 ? probe.f[i] : 0);
    return face.norm(f);
  }

  /** Whether the centre's factors bring a point back to rounding level in a few steps. */
  private boolean returns(double[] start) {
    double[] x = start;
    double last = Double.POSITIVE_INFINITY;
    while (moveTo(x)) {
      double norm = norm();
      if (!(norm < last / 10)) {
        return false;
      }
      if (error(0) <= Math.max(1e3 * ROUNDING, 4 * centre.backwardError())) {
        return true;
      }
      last = norm;
      double[] step = face.correction(probe.f);
      if (face.length(step) > 4 * face.length(Vectors.difference(start, centre.x))) {
        return false;
      }
      x = plus(probe.x, step);
    }
    return false;
  }

  /**
   * Whether Newton's steps from an edge keep their length, or stall between two backward errors.
   */
  private boolean runsOffFrom(double[] edge, double least, double most) {
    double[] x = edge;
    double[] unit = new double[n];
    double firstSlow = 0;
    int slowSteps = 0;
    int stalls = 0;
    double reached = 0;
    double last = Double.POSITIVE_INFINITY;
    for (int k = 0, idle = 0; k < MOST_STEPS && moveTo(x); k++) {
      double error = error(Double.MIN_NORMAL);
      double gain = k == 0 ? 0 : norm() / last;
      idle = gain > 0.9 ? idle + 1 : 0;
      stalls += idle > 0 ? 1 : 0;
      reached = idle == 0 ? error : reached;
      if (reached <= 30 * ROUNDING) {
        break;
      }
      if (stalls > 2) {
        // The rows contradict each other. If they did not at the centre, rounding hid it there.
        return reached > least && reached < most && !hasCalls;
      }
      face.differentiate(probe);
      face.measure(probe);
      double[] step = nextStep(error);
      if (step.length == 0) {
        return false;
      }
      last = norm();
      if (gain < 0.1) {
        // The residual fell fast, so a regular part of it is gone. The comparison starts again.
        Arrays.setAll(unit, face::variableSize);
        firstSlow = length(step, unit);
        slowSteps = 0;
      } else if (idle == 0 && slowSteps > 1 && length(step, unit) <= CONVERGED * firstSlow) {
        return false;
      }
      slowSteps += idle == 0 ? 1 : 0;
      x = plus(probe.x, step);
    }
    return slowSteps >= LEAST_SLOW_STEPS;
  }

  private static double length(double[] step, double[] unit) {
    double largest = 0;
    for (int j = 0; j < step.length; j++) {
      largest = Math.max(largest, Math.abs(step[j]) / unit[j]);
    }
    return largest;
  }

  /**
   * Levenberg and Marquardt's step, damped by the residual. That converges fast to a continuum
   * (Yamashita and Fukushima, 2001), and ignores singular values that the residual itself causes.
   */
  private double[] nextStep(double error) {
    double lambda = Math.min(10 * error, 1e-3);
    return face.factorRegularized(lambda) ? face.correction(probe.f) : new double[0];
  }

  /** The unknown that differs most between the centre and an edge. */
  private int furthest(double[] edge) {
    int furthest = 0;
    double most = -1;
    for (int j = 0; j < n; j++) {
      double change = Math.abs(edge[j] - centre.x[j]);
      double share = change == 0 ? 0 : change / Math.max(Math.abs(edge[j]), Math.abs(centre.x[j]));
      if (share > most) {
        most = share;
        furthest = j;
      }
    }
    return furthest;
  }

  private static double[] plus(double[] x, double[] step) {
    return Vectors.along(x, 1, step);
  }
}
