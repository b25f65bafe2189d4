package dev.gapzero.kernel;

import dev.gapzero.base.MachineException;
import org.jspecify.annotations.Nullable;

/** Counts its work, moves up a {@link Tier} when that pays, and moves on when a backend fails. */
final class AutoKernel implements Kernel {
  private record BackendKernel(Backend backend, Kernel kernel) {}

  private final AutoBackend auto;
  private final Program program;
  private final long expectedPoints;
  private double evaluations;
  private double @Nullable [] parameters;
  private Tier tier;
  private BackendKernel engine;

  AutoKernel(AutoBackend auto, Program program, long expectedPoints) {
    this.auto = auto;
    this.program = program;
    this.expectedPoints = expectedPoints;
    // A forecast is often a budget that a lucky search never spends, so it earns no compiler yet.
    tier = auto.tier(program, 0, 0, 1);
    engine = start();
  }

  @Override
  public void setParameters(double[] values) {
    parameters = values.clone();
    try {
      engine.kernel.setParameters(values);
    } catch (MachineException e) {
      failOver(e);
    }
  }

  @Override
  public void evaluate(Batch inputs, Batch outputs) {
    expect(inputs.size(), 1);
    while (true) {
      try {
        engine.kernel.evaluate(inputs, outputs);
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
        engine.kernel.iterate(state, steps);
        return;
      } catch (MachineException e) {
        failOver(e);
      }
    }
  }

  @Override
  public void close() {
    engine.kernel.close();
  }

  /** A forecast is believed as far as it is eight times the work so far. */
  private void expect(int points, int steps) {
    evaluations += (double) points * steps;
    double likely = Math.max(evaluations, Math.min((double) expectedPoints, 8 * evaluations));
    Tier deserved = auto.tier(program, likely, points, steps);
    if (deserved.compareTo(tier) > 0) {
      tier = deserved;
      if (auto.best(tier) != engine.backend) {
        restart();
      }
    }
  }

  private void failOver(MachineException failure) {
    auto.giveUp(engine.backend, tier, failure);
    restart();
  }

  private void restart() {
    engine.kernel.close();
    engine = start();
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
