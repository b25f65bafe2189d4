package dev.gapzero.method.newton;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.merit.Metric;
import dev.gapzero.method.gap.GapFunction;
import dev.gapzero.method.gap.GapPoint;
import dev.gapzero.method.gap.GapSearch;
import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Majig's (2009) restricted-step Josephy–Newton method, Algorithm 4.2.2. It solves the linearised
 * problem within a box of radius δ, where a solution exists whatever the map, and falls back on
 * gradient projection. It converges to a stationary point of the regularised gap θ.
 *
 * <p>Departures from the printed text: the subproblem is solved exactly by pivoting, which a
 * bounded box allows, and not by evolution; where one solution is of no use, others are sought from
 * random guesses. The gradient step is taken when neither (4.2.4) nor (4.2.5) holds. A step is
 * lengthened for as long as it stays feasible and lowers θ, since the printed index need not exist.
 * An infeasible start is projected, and a stationary point is tried with the largest radius before
 * the method gives up. The verifier takes the place of the test on ε₁, and ε₂ shrinks with the
 * residual so that it does not stop the method short.
 */
final class RestrictedNewton extends DescribedMethod {
  private static final Setting<Double> REGULARIZATION =
      Setting.positive("c", 1, "the regularisation of the gap, which the paper does not state");
  private static final Setting<Double> CONTRACTION =
      Setting.fraction("sigma", 0.5, "a full step passes if it leaves this share of the gap");
  private static final Setting<Double> SUFFICIENCY =
      Setting.fraction("gamma", 0.49, "the fall that the line search asks for");
  private static final Setting<Double> STEEPNESS =
      Setting.positive("rho", 0.5, "a direction d is searched if its slope is below -rho |d|^p");
  private static final Setting<Double> EXPONENT =
      Setting.number("p", 2.1, "the exponent in that test", p -> p > 1 && p < 100, "from 1 to 100");
  private static final Setting<Double> LEAST_RADIUS =
      Setting.nonNegative("delta-min", 0, "the least radius of a step; 0 stands for 0.2 n");
  private static final Setting<Double> MOST_RADIUS =
      Setting.nonNegative("delta-max", 0, "the largest radius; 0 stands for 10 delta-min");
  private static final Setting<Integer> EXTENSIONS =
      Setting.count("extensions", 10, 0, "how often a step may be lengthened");
  private static final Setting<Integer> ATTEMPTS =
      Setting.count("attempts", 50, 1, "the most searches for a useful solution of a subproblem");
  private static final Setting<Double> STATIONARY =
      Setting.nonNegative("epsilon", 1e-6, "it stops where the projected gradient is this small");
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(1000);

  private static final double SHORTEST_GRADIENT_STEP = 1e-14;

  /** Steps that differ by less than this share count as equal. */
  private static final double SAME = 1e-9;

  RestrictedNewton() {
    super(
        "restricted-newton",
        "Newton within a box around the point; for a non-monotone map on a polyhedron",
        List.of(
            REGULARIZATION,
            LocalSettings.SHRINK,
            CONTRACTION,
            SUFFICIENCY,
            STEEPNESS,
            EXPONENT,
            LEAST_RADIUS,
            MOST_RADIUS,
            EXTENSIONS,
            ATTEMPTS,
            STATIONARY,
            ITERATIONS),
        LocalSettings::needsPolyhedron);
  }

  @Override
  public void solve(Run run) {
    new RestrictedIteration(run).solve();
  }

  private static final class RestrictedIteration {
    private final Run run;
    private final GapFunction function;
    private final GapSearch search;
    private final JosephySubproblem linearized;
    private final double shrink;
    private final double sufficiency;
    private final double longest;
    private final double leastRadius;
    private final double mostRadius;
    private final int attempts;
    private double radius;

    RestrictedIteration(Run run) {
      this.run = run;
      function = GapFunction.regularized(run, Metric.scalar(run.setting(REGULARIZATION)));
      search = new GapSearch(run, function);
      linearized = new JosephySubproblem(run);
      shrink = run.setting(LocalSettings.SHRINK);
      sufficiency = run.setting(SUFFICIENCY);
      longest = Math.pow(shrink, -run.setting(EXTENSIONS)) * (1 + 1e-12);
      double least = run.setting(LEAST_RADIUS);
      double most = run.setting(MOST_RADIUS);
      double wanted = least > 0 ? least : 0.2 * run.problem().size();
      mostRadius = most > 0 ? most : 10 * wanted;
      leastRadius = Math.min(wanted, mostRadius);
      radius = mostRadius;
      attempts = run.setting(ATTEMPTS);
    }

    void solve() {
      search.iterate(function.atProjection(run.start()), run.setting(ITERATIONS), this::move);
    }

    private @Nullable GapPoint move(GapPoint current) {
      List<double[]> directions = new ArrayList<>();
      for (int attempt = 0; attempt < attempts && run.mayContinue(); attempt++) {
        double[] d =
            attempt == 0 ? linearized.direction(current, radius) : linearized.anotherDirection();
        if (d == null || directions.stream().anyMatch(known -> isSame(known, d))) {
          continue;
        }
        GapPoint full = function.along(current, 1, d);
        if (full != null && passesAtOnce(current, full)) {
          double length = Vectors.largest(d);
          setRadius(length >= radius * (1 - SAME) ? 2 * radius : length);
          return full;
        }
        directions.add(d);
      }
      double[] gradient = function.gradient(current);
      if (isStationary(current, gradient)) {
        if (radius < mostRadius) {
          radius = mostRadius;
          return move(current);
        }
        search.giveUp("the gap is stationary at a point that is no solution; try auto");
        return null;
      }
      Optional<double[]> steep = directions.stream().filter(d -> isSteep(gradient, d)).findFirst();
      GapPoint next =
          steep.isPresent()
              ? newtonStep(current, steep.get(), gradient)
              : gradientStep(current, gradient);
      if (next != null) {
        setRadius(Vectors.largest(Vectors.difference(next.x(), current.x())));
      }
      return next;
    }

    private static boolean isSame(double[] a, double[] b) {
      return Vectors.largest(Vectors.difference(a, b)) <= SAME * Vectors.largest(a);
    }

    private void setRadius(double wanted) {
      radius = Math.max(leastRadius, Math.min(mostRadius, wanted));
    }

    private boolean passesAtOnce(GapPoint current, GapPoint full) {
      return full.tiesWith(current, 0)
          ? full.hasShorterStepThan(current)
          : full.gap() <= run.setting(CONTRACTION) * current.gap();
    }

    private boolean isStationary(GapPoint point, double[] gradient) {
      double[] moved = function.project(Vectors.difference(point.x(), gradient));
      return moved != null
          && Vectors.distance(moved, point.x())
              <= run.setting(STATIONARY) * Math.min(1, Vectors.length(point.step()));
    }

    private boolean isSteep(double[] gradient, double[] d) {
      return Vectors.dot(gradient, d)
          < -run.setting(STEEPNESS) * Math.pow(Vectors.length(d), run.setting(EXPONENT));
    }

    private @Nullable GapPoint newtonStep(GapPoint from, double[] d, double[] gradient) {
      double required = sufficiency * -Vectors.dot(gradient, d);
      return search.backtrackOrLengthen(from, d, shrink, 1 / shrink, longest, required);
    }

    private @Nullable GapPoint gradientStep(GapPoint from, double[] gradient) {
      double unit = radius / Vectors.length(gradient);
      DoubleFunction<@Nullable GapPoint> arc =
          length -> function.atProjection(Vectors.along(from.x(), -length * unit, gradient));
      GapSearch.StepTest test =
          (point, length) ->
              point.gap() < from.gap()
                  && point.gap() - from.gap()
                      <= sufficiency
                          * Vectors.dot(gradient, Vectors.difference(point.x(), from.x()));
      GapPoint reached =
          search.backtrack(run.backtracking(shrink, SHORTEST_GRADIENT_STEP), arc, test);
      if (reached == null) {
        search.giveUp("no step lowers the gap; try auto, or another start");
        return null;
      }
      return search.lengthen(reached, 1 / shrink, longest, arc, test);
    }
  }
}
