package dev.gapzero.method.newton;

import dev.gapzero.base.Control;
import dev.gapzero.linalg.Lemke;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;
import java.util.Optional;

/** {@link Lemke}'s method, from the model's start, for a problem that is affine in its KKT form. */
final class LemkeMethod extends DescribedMethod {
  private static final Setting<Integer> PIVOTS =
      Setting.count("pivots", 1_000_000, 1, "the most pivots");

  /** A further path, from the end of the last, removes the rounding errors of that one. */
  private static final int PATHS = 3;

  LemkeMethod() {
    super(
        "lemke",
        "complementary pivoting; for affine problems, and sure if they are bounded or monotone",
        List.of(PIVOTS),
        problem ->
            problem.kktForm().structure().isAffine()
                ? Optional.empty()
                : Optional.of("an affine map and linear constraints"));
  }

  @Override
  public void solve(Run original) {
    Run run = original.onKktForm();
    BalancedSystem system = new BalancedSystem(run, Presolve.of(run));
    LinearizedProblem linearized = new LinearizedProblem(system);
    Iterate point = new Iterate(system.size);
    double[] step = new double[system.size];
    int limit = run.setting(PIVOTS);
    boolean defined = system.enter(system.form.restrict(run.start()), point);
    system.balance(point);
    for (int path = 0; defined && path < PATHS && run.mayContinue(); path++) {
      linearized.set(point, 0);
      Lemke.Termination termination = linearized.followPath(step, limit, run);
      if (termination == Lemke.Termination.RAY) {
        termination = linearized.followPathFromCorner(step, limit, run);
      }
      run.trace(() -> linearized.pivots() + " pivots");
      system.move(point, 1, step, point);
      system.iterated(point);
      if (termination == Lemke.Termination.SOLVED
          ? system.offerConverged(point)
          : system.offer(point.x)) {
        return;
      }
      if (termination == Lemke.Termination.RAY) {
        run.note("Lemke's path ended on a ray: if the problem is monotone, it has no solution");
      } else if (linearized.pivots() >= limit) {
        run.note(
            "lemke stopped after "
                + limit
                + " pivots; allow more with "
                + Control.SETTING.with("pivots=N"));
      }
      defined = point.isDefined() && termination == Lemke.Termination.SOLVED;
    }
  }
}
