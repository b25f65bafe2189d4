package dev.gapzero.method.search;

import dev.gapzero.batch.LaneStatus;
import dev.gapzero.batch.ManyStarts;
import dev.gapzero.kernel.Batch;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs Newton's method from many points of a wide round at once, to find those that are worth a
 * {@link Polish}. Making the batched solver takes as long as some hundreds of single searches, so
 * it waits until that many have been asked for.
 */
public final class BatchPolish implements AutoCloseable {
  private static final int SEARCHES_BEFORE_BATCHES = 256;
  private static final long EXPECTED_STARTS = 1 << 15;

  /** A start is charged the most steps that its lane can take. */
  private static final int EVALUATIONS_OF_A_START = 48;

  /** Between such launches the clock is read. */
  private static final int LAUNCH = 1024;

  /** The leading bits of a double that tell one end from another: about six digits. */
  private static final long DISTINGUISHING = -1L << 32;

  private final Run run;
  private final MeritEvaluator merit;
  private final Problem box;
  private final Set<List<Long>> seen = new HashSet<>();
  private @Nullable ManyStarts newton;
  private long asked;
  private boolean opened;

  public BatchPolish(Run run, MeritEvaluator merit) {
    this.run = run;
    this.merit = merit;
    box = run.problem().kktForm();
  }

  /**
   * Whether there is a batched solver, now that so many more single searches are wanted. There is
   * never one for Java callbacks or large dense Jacobians.
   *
   * @param typical a point at which the merit function is defined
   */
  public boolean isReady(int searches, double[] typical) {
    asked += searches;
    if (!opened && asked >= SEARCHES_BEFORE_BATCHES && run.mayContinue()) {
      opened = true;
      newton =
          ManyStarts.of(
                  box,
                  onBox(typical),
                  run.options().accuracy(),
                  run.options().backendChoice(run::note),
                  EXPECTED_STARTS)
              .orElse(null);
    }
    return newton != null;
  }

  /** The ends at which searches from the starts converged, but for those returned before. */
  public List<double[]> newEnds(List<double[]> starts) {
    List<double[]> ends = new ArrayList<>();
    for (int first = 0;
        newton != null && first < starts.size() && run.mayContinue();
        first += LAUNCH) {
      long affordable = Math.min(LAUNCH, run.evaluationsLeft() / EVALUATIONS_OF_A_START);
      Batch points = new Batch(box.size(), 0);
      starts.stream().skip(first).limit(affordable).map(this::onBox).forEach(points::add);
      LaneStatus[] outcomes = newton.solve(points);
      run.countEvaluations((long) EVALUATIONS_OF_A_START * points.size());
      for (int k = 0; k < outcomes.length; k++) {
        double[] end = new double[merit.domain().size()];
        points.getPoint(k, end);
        if ((outcomes[k] == LaneStatus.CONVERGED || outcomes[k] == LaneStatus.PASSED)
            && seen.add(key(end))) {
          ends.add(merit.domain().clamp(end));
        }
      }
    }
    run.trace(
        () ->
            "Newton's method from "
                + starts.size()
                + " points at once found "
                + ends.size()
                + " new ends");
    return ends;
  }

  private double[] onBox(double[] point) {
    return Polish.onKktForm(run.problem(), box, merit.candidate(point));
  }

  private static List<Long> key(double[] point) {
    return Arrays.stream(point).mapToObj(x -> Double.doubleToLongBits(x) & DISTINGUISHING).toList();
  }

  @Override
  public void close() {
    if (newton != null) {
      newton.close();
    }
  }
}
