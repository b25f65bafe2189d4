package dev.gapzero.merit;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A gap function whose maximum over the box is a quadratic program: that of a bifunction which is
 * quadratic in its trial point. The kernel repeats a {@link BoxQpStep}.
 *
 * <p>A point's state is x, the value, a flag that it has settled, and a step d for each program. A
 * settled point keeps its state, so its value does not depend on the rest of its batch.
 */
final class QuadraticGap implements MeritFunction {
  /** A point has settled when a sweep moves d by no more than this share of its length. */
  private static final double SETTLED = 1e-12;

  /** Stands in for the plain gap's α = 0, where H may be singular. */
  private static final double LEAST_ALPHA = 1e-12;

  private static final int STEPS_PER_LAUNCH = 3;
  private static final int MOST_STEPS = 3000;

  private final Problem box;
  private final MeritChoice choice;
  private final MeritContext context;
  private final int n;
  private final Program step;
  private final Batch state;
  private @Nullable Kernel kernel;
  private @Nullable Interpreter interpreter;

  QuadraticGap(Problem box, MeritChoice choice, MeritContext context) {
    this.box = box;
    this.choice = choice;
    this.context = context;
    n = box.size();
    step = stepProgram(box.structure(), choice);
    state = new Batch(step.inputs(), 0);
  }

  static boolean applies(Structure structure, MeritChoice choice) {
    return choice.merit() != Merit.NORMAL_MAP && Curvature.of(structure) != null;
  }

  /** The α of each program. The image comes from the first, and the plain gap from the last. */
  private static double[] regularisations(MeritChoice choice) {
    if (choice.merit() == Merit.GAP) {
      return choice.hasImage() ? new double[] {1, LEAST_ALPHA} : new double[] {LEAST_ALPHA};
    }
    return choice.merit().isDifference()
        ? new double[] {choice.alpha(), choice.beta()}
        : new double[] {choice.imageAlpha()};
  }

  private static Program stepProgram(Structure box, MeritChoice choice) {
    Graph graph = box.graph();
    int n = box.size();

    Expr settled = graph.constant(1);
    List<Expr> steps = new ArrayList<>();
    List<Expr> maxima = new ArrayList<>();
    for (double alpha : regularisations(choice)) {
      BoxQpStep program = new BoxQpStep(box, alpha);
      int first = n + 2 + steps.size();
      List<Expr> before = program.newton(graph.variables(first, first + n));
      List<Expr> after = program.sweep(before);
      Expr moved = graph.constant(0);
      Expr length = graph.constant(0);
      for (int i = 0; i < n; i++) {
        moved = moved.max(after.get(i).minus(before.get(i)).abs());
        length = length.max(after.get(i).abs());
      }
      settled = settled.min(moved.atMost(length.times(SETTLED)));
      steps.addAll(after);
      maxima.add(program.objective(after));
    }
    Expr last = maxima.get(maxima.size() - 1);
    Expr value =
        switch (choice.merit()) {
          case NATURAL ->
              BoxMerits.sumOfSquares(graph, steps).add(last).add(-1, last).build().sqrt();
          case D_GAP, LINEARIZED_D_GAP -> maxima.get(0).minus(last);
          case PENALTY -> last.plus(BoxMerits.violation(box).times(choice.penalty()));
          default -> last;
        };
    List<Expr> changed = new ArrayList<>(List.of(value, settled));
    changed.addAll(steps);
    List<Expr> outputs = new ArrayList<>(graph.variables(0, n));
    for (Expr next : changed) {
      outputs.add(graph.variable(n + 1).choose(graph.variable(outputs.size()), next));
    }
    return Program.of(outputs, outputs.size());
  }

  @Override
  public MeritDomain domain() {
    return MeritDomain.of(box);
  }

  @Override
  public void evaluate(Batch points, Batch results) {
    if (kernel == null) {
      kernel = context.compiler().apply(step);
    }
    int size = points.size();
    state.resize(size);
    int stride = state.stride();
    for (int row = 0; row < state.rows(); row++) {
      if (row < n) {
        System.arraycopy(points.data(), row * points.stride(), state.data(), row * stride, size);
      } else {
        Arrays.fill(state.data(), row * stride, row * stride + size, 0);
      }
    }
    for (int steps = 0; steps < MOST_STEPS && isMoving(); steps += STEPS_PER_LAUNCH) {
      kernel.iterate(state, STEPS_PER_LAUNCH);
      if (context.outOfTime().getAsBoolean()) {
        break;
      }
    }
    results.resize(size);
    for (int k = 0; k < size; k++) {
      results.set(0, k, state.get(n, k));
      for (int i = 0; choice.hasImage() && i < n; i++) {
        results.set(1 + i, k, state.get(i, k) - state.get(n + 2 + i, k));
      }
    }
  }

  /** The flag of a point where F is undefined is NaN, which counts as settled. */
  private boolean isMoving() {
    for (int k = 0; k < state.size(); k++) {
      if (state.get(n + 1, k) == 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public double value(double[] point) {
    return value(point, new double[0]);
  }

  @Override
  public double value(double[] point, double[] image) {
    if (interpreter == null) {
      interpreter = new Interpreter(new Tape(step.outputs()), box.parameters());
    }
    double[] one = Arrays.copyOf(point, step.inputs());
    for (int steps = 0; steps < MOST_STEPS && one[n + 1] == 0; steps++) {
      one = interpreter.evaluate(one);
    }
    for (int i = 0; i < image.length; i++) {
      image[i] = one[i] - one[n + 2 + i];
    }
    return one[n];
  }

  @Override
  public double[] candidate(double[] point) {
    return box.clamp(point);
  }
}
