package dev.gapzero.method.gap;

import dev.gapzero.base.Control;
import dev.gapzero.merit.Metric;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Linearization;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Setting;
import java.util.Optional;

/** The settings and the needs that several local methods have in common. */
public final class LocalSettings {
  public static final Setting<Double> SHRINK =
      Setting.fraction("beta", 0.5, "the factor that shortens a step in the line search");

  public static final Setting<Double> DELTA =
      Setting.positive("delta", 1, "the regularisation: the projection step is -F/delta");

  private LocalSettings() {}

  public static Setting<Double> sufficiency(double byDefault) {
    return Setting.fraction("sigma", byDefault, "the fall that the line search asks for");
  }

  public static Setting<Metric> metric(double byDefault) {
    return new Setting<>(
        "metric",
        Metric.scalar(byDefault),
        "the matrix G: a multiple of the identity, a diagonal, or all rows, with commas between",
        Metric::parse);
  }

  public static Setting<Integer> iterations(int byDefault) {
    return Setting.count("iterations", byDefault, 1, "the most iterations");
  }

  public static String outOfIterations(int iterations) {
    return "the method did not converge in "
        + iterations
        + " iterations; allow more with "
        + Control.SETTING.with("iterations=N")
        + ", or try auto";
  }

  /** For methods that solve a dense program over the set. A box needs none. */
  public static Optional<String> needsSmallSet(Problem problem) {
    return problem.structure().constraints().isEmpty() ? Optional.empty() : needsSmall(problem);
  }

  public static Optional<String> needsSmall(Problem problem) {
    return Linearization.fits(problem)
        ? Optional.empty()
        : Optional.of("at most " + Linearization.MOST_DENSE + " unknowns and constraints together");
  }

  public static Optional<String> needsPolyhedron(Problem problem) {
    return ConstraintRows.of(problem.structure()).areLinear()
        ? needsSmallSet(problem)
        : Optional.of("a fixed set of linear constraints");
  }
}
