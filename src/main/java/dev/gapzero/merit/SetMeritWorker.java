package dev.gapzero.merit;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.kernel.Batch;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Problem;

/** One thread's share of {@link SetMerits}: the merit function at a point, given F there. */
final class SetMeritWorker {
  private final Problem problem;
  private final MeritChoice choice;
  private final GapProgram program;
  private final Interpreter interpreter;
  private final double[] argument;
  private final double[] x;
  private final double[] map;
  private final double[] noStep;

  SetMeritWorker(Problem problem, MeritChoice choice) {
    this.problem = problem;
    this.choice = choice;
    program = new GapProgram(problem, Metric.scalar(1));
    interpreter = problem.mapInterpreter();
    argument = new double[problem.size()];
    x = new double[problem.size()];
    map = new double[problem.size()];
    noStep = new double[problem.size()];
  }

  void forget() {
    program.forget();
  }

  /** The normal map's first half: the point at which it needs F. */
  void project(Batch points, int k, Batch projections) {
    points.getPoint(k, argument);
    locate();
    projections.setPoint(k, x);
  }

  void evaluate(Batch points, Batch located, Batch maps, int k, Batch results) {
    points.getPoint(k, argument);
    located.getPoint(k, x);
    maps.getPoint(k, map);
    results.set(0, k, merit());
    if (choice.hasImage()) {
      image(argument);
      for (int i = 0; i < x.length; i++) {
        results.set(1 + i, k, argument[i]);
      }
    }
  }

  /** The image of the point whose value was taken last. */
  void image(double[] into) {
    if (choice.merit() == Merit.GAP) {
      program.gap(choice.imageAlpha());
    }
    for (int i = 0; i < x.length; i++) {
      into[i] = x[i] + (choice.merit() == Merit.NORMAL_MAP ? -map[i] : program.step()[i]);
    }
  }

  double value(double[] point) {
    System.arraycopy(point, 0, argument, 0, x.length);
    locate();
    interpreter.evaluate(x, map);
    return merit();
  }

  /** The unknowns alone, for which the verifier finds multipliers. */
  double[] candidate(double[] point) {
    System.arraycopy(point, 0, argument, 0, x.length);
    locate();
    return problem.clamp(x);
  }

  private void locate() {
    double[] located = choice.merit() == Merit.NORMAL_MAP ? program.project(argument) : argument;
    for (int i = 0; i < x.length; i++) {
      x[i] = located == null ? Double.NaN : located[i];
    }
  }

  /**
   * A difference takes the gap at α last, so that its step is left for the image. Only rounding
   * could make it negative.
   */
  private double merit() {
    if (choice.merit() == Merit.NORMAL_MAP) {
      return Vectors.length(Vectors.along(map, 1, Vectors.difference(argument, x)));
    }
    if (!program.moveTo(x, map)) {
      return Double.NaN;
    }
    double alpha = choice.alpha();
    return switch (choice.merit()) {
      case NATURAL -> Double.isFinite(program.gap(1)) ? Vectors.length(program.step()) : Double.NaN;
      case GAP -> program.gap(0);
      case REGULARIZED_GAP -> program.gap(alpha);
      case D_GAP -> Math.max(0, -program.gap(choice.beta()) + program.gap(alpha));
      case LINEARIZED_GAP -> program.linearizedGap(alpha);
      case LINEARIZED_D_GAP ->
          Math.max(0, -program.linearizedGap(choice.beta()) + program.linearizedGap(alpha));
      case PENALTY -> program.gap(alpha) + choice.penalty() * program.steps().violation(noStep);
      case NORMAL_MAP, FISCHER_BURMEISTER ->
          throw new IllegalStateException(choice.merit() + " solves no program over the set");
    };
  }
}
