package dev.gapzero.method.descent;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.method.newton.NewtonSearch;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;
import java.util.Optional;

/**
 * Nurminskii and Shamrai's (2007) method of local convex majorants. It minimises the gap φ(x) = sup
 * -f(x, y) by minimising, over steps ‖z‖ ≤ δ, a convex function that lies above it. It is local,
 * assumes no monotonicity, and needs a finite gap and an f that is convex in y.
 *
 * <p>The paper treats f = G(x)ᵀ(F(y) - F(x)) and fixes R and δ by hand. Here the majorant is
 * derived from any bifunction, and R and δ follow what each step shows of φ. Values of φ cannot
 * place a point to more than half the digits, so a few Newton steps end the search.
 */
final class Majorant extends DescribedMethod {
  private static final Setting<Double> CURVATURE =
      Setting.positive("curvature", 0.5, "the majorant's constant R");
  private static final Setting<Double> RADIUS = Setting.positive("delta", 0.1, "the longest step");
  private static final Setting<Boolean> ADAPT =
      Setting.flag("adapt", true, "whether curvature and delta change as the search goes on");
  private static final Setting<Integer> CUTS =
      Setting.count("cuts", 100, 1, "the most cutting planes for one step");
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(1000);

  /** Below this share of its first value, the gap counts as zero. */
  private static final double NEGLIGIBLE = 1e-9;

  /** A predicted fall below this multiple of that ends the search; a gap below the next is near. */
  private static final double LEAST_FALL = 1e-3;

  private static final double NEAR = 1e3;

  /** An adaptive step must achieve this share of the predicted fall. */
  private static final double SUFFICIENCY = 0.1;

  private static final int POLISHING_EVALUATIONS = 30;
  private static final int POLISHING_PATIENCE = 3;

  Majorant() {
    super(
        "majorant",
        "convex majorants of the gap; for a variational-like inequality on a bounded set",
        List.of(CURVATURE, RADIUS, ADAPT, CUTS, ITERATIONS),
        problem ->
            problem.structure().kind() == ProblemClass.QUASI
                ? Optional.of("a set that does not move")
                : LocalSettings.needsSmall(problem));
  }

  @Override
  public void solve(Run run) {
    ConvexMajorant majorant = new ConvexMajorant(run, run.setting(CUTS));
    double[] x = majorant.project(run.start());
    double gap = x == null ? Double.NaN : majorant.gap(x);
    if (x == null || !Double.isFinite(gap)) {
      run.note("majorant needs a finite gap at the start; bound the variables, or move the start");
      return;
    }
    double negligible = NEGLIGIBLE * Math.min(1, gap);
    double curvature = run.setting(CURVATURE);
    double radius = run.setting(RADIUS);
    boolean adapt = run.setting(ADAPT);
    int left = run.setting(ITERATIONS);
    for (; left > 0 && gap > negligible && !run.offer(x) && run.mayContinue(); left--) {
      ConvexMajorant.Minimum step = majorant.minimize(x, gap, curvature, radius);
      if (step == null || gap - step.bound() <= LEAST_FALL * negligible) {
        break;
      }
      double reached = majorant.gap(step.x());
      boolean accepted =
          adapt ? gap - reached >= SUFFICIENCY * (gap - step.bound()) : reached < gap;
      if (adapt) {
        // R moves towards the value that would have made the bound exact, by a limited factor.
        double length = Vectors.distance(step.x(), x);
        double exact = curvature + (reached - step.bound()) / (length * length);
        curvature = exact < 10 * curvature ? Math.max(exact, curvature / 4) : 10 * curvature;
        radius *= !accepted ? 0.5 : length >= 0.99 * radius ? 2 : 1;
      }
      if (accepted) {
        x = step.x();
        gap = reached;
        run.iterated(x, gap);
      } else if (!adapt) {
        break;
      }
    }
    finish(run, x, gap <= NEAR * negligible, left == 0);
  }

  private static void finish(Run run, double[] x, boolean isNear, boolean outOfIterations) {
    if (run.offer(x) || !run.mayContinue()) {
      return;
    }
    if (isNear) {
      Run box = run.onKktForm().stage("polish", POLISHING_EVALUATIONS);
      if (NewtonSearch.pivoting(box).solveFrom(run.judge(x).point(), POLISHING_PATIENCE)) {
        return;
      }
    }
    run.note(
        outOfIterations
            ? LocalSettings.outOfIterations(run.setting(ITERATIONS))
            : "no step lowers the gap, which may have a local minimum here; try auto");
  }
}
