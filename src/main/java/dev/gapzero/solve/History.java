package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.List;

/** A solve's merit values over time, thinned evenly so that it stays small. */
@Internal
public final class History {
  private static final int MOST_SAMPLES = 1024;

  /** One iteration. Merit values compare only within a stage. */
  public record Sample(String stage, long iteration, long evaluations, double merit) {}

  private List<Sample> steps = new ArrayList<>();
  private long interval = 1;

  History() {}

  void add(String stage, long iteration, long evaluations, double merit) {
    if (iteration % interval == 0) {
      steps.add(new Sample(stage, iteration, evaluations, merit));
    }
    if (steps.size() > MOST_SAMPLES) {
      interval *= 2;
      steps =
          new ArrayList<>(steps.stream().filter(step -> step.iteration % interval == 0).toList());
    }
  }

  public List<Sample> steps() {
    return List.copyOf(steps);
  }
}
