package dev.gapzero.method.search;

import dev.gapzero.method.newton.NewtonSearch;
import dev.gapzero.model.Multipliers;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a global method's approximate solutions by Newton's method. The papers stop at a merit
 * value near 1e-6, which is a residual near 1e-3, and sampling gains the other digits very slowly.
 */
public final class Polish {
  public static final Setting<Boolean> ENABLED =
      Setting.flag("polish", true, "finish promising points by Newton's method");

  /** A search ends after so many steps without progress. */
  private static final int PATIENCE = 3;

  private final Run run;
  private final Run box;
  private final MeritEvaluator merit;
  private final boolean enabled;
  private @Nullable NewtonSearch newton;
  private double[] reached = {};

  public Polish(Run run, MeritEvaluator merit) {
    this.run = run;
    this.merit = merit;
    box = run.onKktForm().stage("polish", Long.MAX_VALUE);
    enabled = run.setting(ENABLED);
  }

  /**
   * Runs Newton's method from a point, offers the run its end, and tells whether that is a
   * solution.
   */
  public boolean from(double[] point) {
    reached = point.clone();
    if (!enabled || !run.mayContinue()) {
      return merit.offer(point);
    }
    if (newton == null) {
      newton = NewtonSearch.pivoting(box);
    }
    boolean solved =
        newton.solveFrom(onKktForm(run.problem(), box.problem(), merit.candidate(point)), PATIENCE);
    reached = merit.domain().clamp(newton.best());
    return solved;
  }

  /** A start on a problem's KKT form, with multipliers added if the candidate has none. */
  static double[] onKktForm(Problem problem, Problem box, double[] candidate) {
    return box.clamp(
        candidate.length < box.size() ? Multipliers.append(problem, candidate) : candidate);
  }

  /**
   * Polishes points, the most promising first, while the run goes on. Without Newton's method it
   * stops at the first that is no solution as it stands.
   */
  public void fromEach(List<double[]> points) {
    for (double[] point : points) {
      if ((!from(point) && !enabled) || !run.mayContinue()) {
        return;
      }
    }
  }

  /** Whether points are improved, or only offered as they are. */
  public boolean isEnabled() {
    return enabled;
  }

  /** Where the last call ended. */
  public double[] reached() {
    return reached;
  }
}
