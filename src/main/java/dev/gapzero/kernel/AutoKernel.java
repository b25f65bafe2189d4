package dev.gapzero.kernel;

import dev.gapzero.base.MachineException;
import org.jspecify.annotations.Nullable;

/** Counts its work, moves up a {@link Tier} when that pays, and moves on when a backend fails. */
final class AutoKernel implements Kernel {
  private record BackendKernel(Backend backend, Kernel kernel) {}

  /**
   * A forecast is often a budget that is never spent, so it counts up to so many times the work
   * done.
   */
  private static final int LOOK_AHEAD = 8;

  private final AutoBackend auto;
  private final Program program;
  private final long expectedPoints;
  private double evaluations;
  private double @Nullable [] parameters;
  private Tier tier = Tier.JAVA;
  private BackendKernel current;

  AutoKernel(AutoBackend auto, Program program, long expectedPoints) {
    this.auto = auto;
    this.program = program;
    this.expectedPoints = expectedPoints;

    current = start();
  }

  @Override
  public void setParameters(double[] values) {
    parameters = values.clone();
    try {
      current.kernel.setParameters(values);
    } catch (MachineException e) {
      failOver(e);
    }
  }

  @Override
  public void evaluate(Batch inputs, Batch outputs) {
    expect(inputs.size(), 1);
    while (true) {
      try {
        current.kernel.evaluate(inputs, outputs);
        return;
      } catch (MachineException e) {
        failOver(e);
      }
    }
  }

  @Override
  public void iterate(Batch state, int steps) {
    expect(state.size(), steps);
    while (true) {
      try {
        current.kernel.iterate(state, steps);
        return;
      } catch (MachineException e) {
        failOver(e);
      }
    }
  }

  @Override
  public void close() {
    current.kernel.close();
  }

  private void expect(int points, int steps) {
    evaluations += (double) points * steps;
    double likely =
        Math.max(evaluations, Math.min((double) expectedPoints, LOOK_AHEAD * evaluations));
    Tier repaid = Tier.of(program, likely, points, steps);
    if (repaid.compareTo(tier) > 0) {
      tier = repaid;
      if (auto.best(tier) != current.backend) {
        restart();
      }
    }
  }

  private void failOver(MachineException failure) {
    auto.giveUp(current.backend, tier, failure);
    restart();
  }

  private void restart() {
    current.kernel.close();
    current = start();
    if (parameters != null) {
      setParameters(parameters);
    }
  }

  private BackendKernel start() {
    while (true) {
      Backend backend = auto.best(tier);
      try {
        return new BackendKernel(backend, backend.compile(program, expectedPoints));
      } catch (MachineException e) {
        auto.giveUp(backend, tier, e);
      }
    }
  }
}
