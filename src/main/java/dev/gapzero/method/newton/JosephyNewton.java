package dev.gapzero.method.newton;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.gap.LocalSettings;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Evaluator;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/**
 * Josephy's (1979) Newton method, as in §2.3 of Taji's thesis: each iterate solves the problem
 * linearised at the last. It has no safeguard, and converges from near a regular solution only.
 * Nonlinear constraints are linearised along with the map, in the KKT form.
 */
final class JosephyNewton extends DescribedMethod {
  private static final Setting<Integer> ITERATIONS = LocalSettings.iterations(100);

  JosephyNewton() {
    super(
        "josephy-newton",
        "full steps to the linearised problem's solution; for a start near a solution",
        List.of(ITERATIONS));
  }

  @Override
  public void solve(Run run) {
    Run kkt = run.onKktForm();
    Evaluator evaluator = new Evaluator(kkt);
    JosephySubproblem linearized = new JosephySubproblem(kkt);
    int iterations = run.setting(ITERATIONS);
    double[] z = kkt.start();
    double[] rows = new double[z.length];
    evaluator.map(z, rows);
    for (int done = 0; !kkt.offer(z) && run.mayContinue(); done++) {
      if (done == iterations) {
        run.note(LocalSettings.outOfIterations(iterations));
        return;
      }
      double[] step = linearized.byPivoting(z, Double.POSITIVE_INFINITY);
      if (step == null) {
        linearized.reportFailure();
        return;
      }
      z = kkt.problem().clamp(Vectors.along(z, 1, step));
      evaluator.map(z, rows);
      kkt.iterated(z, kkt.problem().residualNorm(z, rows));
    }
  }
}
