package dev.gapzero.merit;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Workers;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Linearization;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Merit functions of problems with constraints. F is evaluated by the backend, and the programs
 * over the set are solved on the host's threads.
 *
 * <p>Each block of points starts cold and is then warm-started from point to point, so values do
 * not depend on which thread had which block.
 */
final class SetMerits implements MeritFunction {
  private static final int BLOCK = 32;

  /** What one thread does with one point of a batch. */
  private interface PointTask {
    void run(SetMeritWorker worker, int point);
  }

  private final Problem problem;
  private final MeritChoice choice;
  private final MeritContext context;
  private final Program map;
  private final Batch maps;
  private final Batch projections;
  private final @Nullable SetMeritWorker[] workers;
  private @Nullable Kernel kernel;

  private SetMerits(Problem problem, MeritChoice choice, MeritContext context) {
    this.problem = problem;
    this.choice = choice;
    this.context = context;
    map = Program.of(problem.structure().map(), problem.size());
    maps = new Batch(problem.size(), 0);
    projections = new Batch(problem.size(), 0);
    workers = new SetMeritWorker[context.threads()];
  }

  static MeritFunction open(Problem problem, MeritChoice choice, MeritContext context) {
    if (!Linearization.fits(problem)) {
      throw new InputException(
          "the merit function "
              + choice.merit()
              + " takes at most "
              + Linearization.MOST_DENSE
              + " unknowns and constraints together; use fischer-burmeister");
    }
    if (choice.merit() == Merit.NORMAL_MAP && problem.structure().kind() == ProblemClass.QUASI) {
      throw new InputException(
          "the merit function normal-map needs a set that does not move; use natural");
    }
    return new SetMerits(problem, choice, context);
  }

  @Override
  public MeritDomain domain() {
    if (choice.merit() != Merit.NORMAL_MAP) {
      return MeritDomain.of(problem);
    }
    return new MeritDomain(
        Vectors.filled(problem.size(), Double.NEGATIVE_INFINITY),
        Vectors.filled(problem.size(), Double.POSITIVE_INFINITY));
  }

  @Override
  public void evaluate(Batch points, Batch results) {
    if (kernel == null) {
      kernel = context.compiler().apply(map);
    }
    int size = points.size();
    results.resize(size);
    Arrays.fill(results.data(), 0, size, Double.NaN);
    Batch arguments = choice.merit() == Merit.NORMAL_MAP ? projections : points;
    if (arguments == projections) {
      projections.resize(size);
      forEach(size, (worker, k) -> worker.project(points, k, projections));
    }
    kernel.evaluate(arguments, maps);
    forEach(size, (worker, k) -> worker.evaluate(points, arguments, maps, k, results));
  }

  @Override
  public double value(double[] point) {
    return freshWorker(0).value(point);
  }

  @Override
  public double value(double[] point, double[] image) {
    SetMeritWorker worker = freshWorker(0);
    double value = worker.value(point);
    worker.image(image);
    return value;
  }

  @Override
  public double[] candidate(double[] point) {
    return freshWorker(0).candidate(point);
  }

  private void forEach(int size, PointTask task) {
    long width = (long) problem.size() + problem.structure().constraints().size();
    Workers.shared(workers.length)
        .run(
            size,
            BLOCK,
            100 * width * width,
            (thread, from, to) -> {
              for (int first = from; first < to; first += BLOCK) {
                SetMeritWorker worker = freshWorker(thread);
                int end = Math.min(to, first + BLOCK);
                for (int k = first; k < end && !context.outOfTime().getAsBoolean(); k++) {
                  task.run(worker, k);
                }
              }
            });
  }

  private SetMeritWorker freshWorker(int thread) {
    SetMeritWorker worker = workers[thread];
    if (worker == null) {
      worker = new SetMeritWorker(problem, choice);
      workers[thread] = worker;
    }
    worker.forget();
    return worker;
  }
}
