package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** F and its Jacobian at single points, for methods that follow one path. */
@Internal
public final class Evaluator {
  private final Run run;
  private final Problem problem;
  private final Interpreter map;
  private final double mapWork;
  private @Nullable Interpreter jacobian;
  private double jacobianWork;

  public Evaluator(Run run) {
    this.run = run;
    this.problem = run.problem();
    this.map = problem.mapInterpreter();
    mapWork = workOf(problem.structure().mapTape());
  }

  /**
   * Evaluates F, and charges the run for one point. Beyond the budget, F is NaN.
   *
   * @return whether all of F is finite
   */
  public boolean map(double[] x, double[] f) {
    if (run.evaluationsLeft() == 0) {
      Arrays.fill(f, Double.NaN);
      return false;
    }
    run.countEvaluations(1);
    run.work().add(mapWork);
    map.evaluate(x, f);
    return Vectors.isFinite(f);
  }

  /**
   * Evaluates the entries of the structure's Jacobian, in its order. This is not charged.
   *
   * @return whether all are finite
   */
  public boolean jacobian(double[] x, double[] entries) {
    if (jacobian == null) {
      jacobian = problem.jacobianInterpreter();
      jacobianWork = workOf(problem.structure().jacobianTape());
    }
    run.work().add(jacobianWork);
    jacobian.evaluate(x, entries);
    return Vectors.isFinite(entries);
  }

  /** With what a method does with each output. */
  private static double workOf(Tape tape) {
    return Work.SPARSE * (tape.cost() + 3.0 * tape.outputs());
  }

  /** Where the Jacobian has entries. */
  public Pattern pattern() {
    return problem.structure().pattern();
  }
}
