package dev.gapzero.method.newton;

import dev.gapzero.base.InputException;
import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.Arrays;
import java.util.List;

/**
 * Peng, Kanzow and Fukushima's hybrid Newton method on the D-gap function g, as their §4 runs it:
 * first a preprocessor, which is Newton's method on the natural residual, and if that fails,
 * Josephy's steps with gradient steps between. It converges if F is a uniform P-function.
 *
 * <p>It departs from the paper in stopping when the verifier accepts a point and not by (34), and
 * in solving (23) by pivoting. The paper gives no ζ and no memory. Test (35) is not applied at the
 * start, where rounding alone decides it for two of the paper's problems. Iterates may leave the
 * bounds; trial points at which F is undefined are rejected.
 */
final class HybridNewton extends DescribedMethod {
  private static final Setting<Double> ALPHA = Setting.positive("alpha", 0.9, "the D-gap's α");
  private static final Setting<Double> BETA =
      Setting.positive("beta", 1.1, "the D-gap's β, above α");
  private static final Setting<Double> OMEGA =
      Setting.fraction("omega", 0.5, "the factor that shortens a step");
  private static final Setting<Double> DELTA =
      Setting.fraction("delta", 1e-4, "the share of the predicted fall that a step must achieve");
  private static final Setting<Double> ZETA =
      Setting.fraction("zeta", 0.9, "a whole step is taken if it leaves this share of the D-gap");
  private static final Setting<Integer> MEMORY =
      Setting.count("memory", 5, 1, "iterates that the hybrid phase's line search looks back on");
  private static final Setting<Boolean> PREPROCESSOR =
      Setting.flag("preprocessor", true, "whether to begin with Newton on the natural residual");
  private static final Setting<Integer> ITERATIONS =
      Setting.count("iterations", 100, 1, "the most iterations");

  /** The paper's t_min and c in (35). */
  private static final double SHORTEST_PREPROCESSOR_STEP = 1e-4;

  private static final double LEAST_STEEPNESS = 1e-2;
  private static final double SHORTEST_STEP = 1e-16;

  HybridNewton() {
    super(
        "hybrid-newton",
        "Peng, Kanzow and Fukushima's Newton method on the D-gap function; local",
        List.of(ALPHA, BETA, OMEGA, DELTA, ZETA, MEMORY, PREPROCESSOR, ITERATIONS));
  }

  @Override
  public void solve(Run run) {
    if (run.setting(ALPHA) >= run.setting(BETA)) {
      throw new InputException("the setting beta must be above alpha; change one of them");
    }
    new HybridIteration(run.onOneSidedKktForm()).solve();
  }

  private static final class HybridIteration {
    private final Run run;
    private final Problem problem;
    private final BalancedSystem system;
    private final DGap gap;
    private final Iterate current;
    private final Iterate previous;
    private final Iterate trial;
    private final double[] gradient;
    private final double[] step;
    private int iterationsLeft;
    private boolean solved;

    HybridIteration(Run run) {
      this.run = run;
      problem = run.problem();
      system = new BalancedSystem(run, Presolve.none(problem));
      gap = new DGap(system, run.setting(ALPHA), run.setting(BETA));
      current = new Iterate(system.size);
      previous = new Iterate(system.size);
      trial = new Iterate(system.size);
      gradient = new double[system.size];
      step = new double[system.size];
      iterationsLeft = run.setting(ITERATIONS);
    }

    void solve() {
      if (!system.enter(run.start(), current)) {
        return;
      }
      current.merit = gap.value(current);
      if (run.setting(PREPROCESSOR)) {
        preprocess();
      }
      if (!solved) {
        iterate();
      }
      if (!solved) {
        run.offer(current.x);
      }
    }

    private void preprocess() {
      Lu lu = Lu.of(system.pattern, system.spent);
      for (boolean first = true; beginIteration(); first = false) {
        if (!first && Vectors.length(gradient) <= LEAST_STEEPNESS * current.merit) {
          current.set(previous);
          return;
        }
        useGradientUnless(findResidualStep(lu));
        if (!searchLine(current.merit, SHORTEST_PREPROCESSOR_STEP, Double.NEGATIVE_INFINITY)) {
          return;
        }
      }
    }

    private void iterate() {
      run.trace(() -> "the hybrid phase begins");
      PivotingStep josephy = new PivotingStep(run, system);
      double[] recent = new double[Math.min(run.setting(MEMORY), iterationsLeft + 1)];
      for (int k = 0; beginIteration(); k++) {
        recent[k % recent.length] = current.merit;
        josephy.find(current, 0, step); // As in the paper, a failed attempt may still descend.
        double reference = Arrays.stream(recent).max().orElseThrow();
        if (!searchLine(reference, SHORTEST_STEP, run.setting(ZETA) * current.merit)) {
          return;
        }
      }
    }

    private boolean beginIteration() {
      solved = run.offer(current.x);
      if (solved || iterationsLeft == 0 || !run.mayContinue()) {
        return false;
      }
      system.differentiate(current.x);
      gap.gradient(current, gradient);
      return true;
    }

    /** Newton's step for x - Π(x - F) = 0, whose row is a unit row where the projection acts. */
    private boolean findResidualStep(Lu lu) {
      double[] shift = new double[step.length];
      for (int i = 0; i < step.length; i++) {
        double target = current.x[i] - current.f[i];
        boolean projected = target <= problem.pairLower()[i] || target >= problem.pairUpper()[i];
        shift[i] = projected ? Lu.LEFT_OUT : 0;
        step[i] = projected ? -problem.residual(i, current.x[i], current.f[i]) : 0;
      }
      if (!lu.factor(system.slopes, shift)) {
        return false;
      }
      lu.addNewtonStep(i -> current.f[i] + system.pattern.rowTimes(i, system.slopes, step), step);
      return true;
    }

    private void useGradientUnless(boolean hasStep) {
      if (!hasStep || !(Vectors.dot(gradient, step) < 0)) {
        Arrays.setAll(step, i -> -gradient[i]);
      }
    }

    /** Rules (24) to (26): a whole step to a value of at most {@code enough}, or else Armijo's. */
    private boolean searchLine(double reference, double shortest, double enough) {
      boolean descends = Vectors.dot(gradient, step) < 0;
      if (descends || !(gapAt(1) <= enough)) {
        useGradientUnless(descends);
        double slope = Vectors.dot(gradient, step);
        double delta = run.setting(DELTA);
        double length =
            run.backtracking(run.setting(OMEGA), shortest)
                .from(
                    1,
                    t -> {
                      double value = gapAt(t);
                      return (t == 1 && value <= enough) || value - reference <= delta * t * slope;
                    });
        if (length == 0 || slope == 0) {
          return false;
        }
      }
      previous.set(current);
      current.set(trial);
      iterationsLeft--;
      run.iterated(current.x, current.merit);
      return true;
    }

    private double gapAt(double length) {
      Arrays.setAll(trial.x, i -> current.x[i] + length * step[i]);
      system.evaluate(trial);
      trial.merit = gap.value(trial);
      return trial.merit;
    }
  }
}
