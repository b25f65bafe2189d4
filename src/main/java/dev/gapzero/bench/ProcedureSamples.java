package dev.gapzero.bench;

import dev.gapzero.base.MachineException;
import dev.gapzero.batch.Algorithm;
import dev.gapzero.batch.BatchProblem;
import dev.gapzero.batch.BatchSolver;
import dev.gapzero.batch.LaneStatus;
import dev.gapzero.batch.ParametricProblem;
import dev.gapzero.batch.ReferencePoint;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.Reduction;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.kernel.UniformSequence;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Options;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The checks of {@link KernelChecks} that run procedures on memory that stays on the device. */
final class ProcedureSamples {
  private static final int GROUPS = 32;
  private static final int GROUP_LENGTH = 32;

  private ProcedureSamples() {}

  /** Every statement: lanes that halve a number until it is below 1, draws, and a linear map. */
  static String loop(Backend backend, long expectedLanes) {
    SplittableRandom random = new SplittableRandom(1);
    long[] keys = {random.nextLong()};
    UniformSequence plain = new UniformSequence(keys, new long[0]);
    UniformSequence net = new UniformSequence(keys, random.longs(UniformSequence.BITS).toArray());
    Graph graph = new Graph();
    Procedure.Builder code = new Procedure.Builder(graph, 0);
    Expr x = code.row();
    Expr large = code.row();
    Expr index = code.enumerate();
    Expr factor = code.argument(1);
    code.read(0, List.of(x));
    Assignments test = new Assignments().set(large, x.floor());
    code.assign(test);
    code.repeat(
        large,
        20,
        () -> {
          code.assign(new Assignments().set(x, large.choose(x.times(factor), x)));
          code.assign(test);
        });
    Expr draw = code.sample(plain, index).get(0);
    code.write(1, code.sample(net, index));
    Expr image = code.row();
    code.apply(0);
    code.write(0, List.of(x));
    code.write(2, List.of(image));

    Batch in = KernelChecks.uniform(1, 0.5, 1000);
    long first = 5_000_000_000L;
    Batch right = new Batch(3, 0);
    for (int k = 0; k < in.size(); k++) {
      double fraction = Math.scalb(in.get(0, k), -1 - Math.getExponent(in.get(0, k)));
      double mapped = 2 + 3 * plain.coordinate(first + k, 0);
      right.add(new double[] {fraction, net.coordinate(first + k, 0), mapped});
    }
    Batch out = new Batch(3, 0);
    try (DeviceQueue queue = backend.openQueue()) {
      ResidentBatch inputs = queue.allocate(1, in.size());
      ResidentBatch outputs = queue.allocate(3, in.size());
      inputs.write(0, in, 1);
      ProcedureKernel kernel = queue.compile(code.build(), expectedLanes);
      double[] weights = {2, 3};
      kernel.setMap(
          0,
          new LinearMap(List.of(LinearMap.Product.of(image.index(), 1, draw.index(), 1, weights))));
      kernel.run(inputs, outputs, in.size(), (double) first, 0.5);
      outputs.read(0, 3, 0, in.size(), out);
    }
    return KernelChecks.compare(out, right, 1e-15);
  }

  /** Many lanes must pass, and the interpreter must find each of those solved. */
  static String newton(Backend backend, int n) {
    Problem box = RandomClass.MILD.model(n, 1).formulation().problem();
    double[] none = {};
    ParametricProblem parametric =
        new ParametricProblem(
            box.structure(),
            none,
            0,
            new int[0],
            List.of(),
            new int[0],
            List.of(),
            List.of(),
            Options.defaults().accuracy());
    Batch points = KernelChecks.uniform(n, 0, 1);
    int lanes = points.size();
    Interpreter map = box.mapInterpreter();
    int passed = 0;
    try (BatchSolver solver =
        new BatchSolver(new BatchProblem(parametric, null), backend, lanes, Long.MAX_VALUE)) {
      ReferencePoint reference = new ReferencePoint(parametric, none, box.start(), false);
      solver.solve(Algorithm.FISCHER_BURMEISTER, reference, new Batch(0, lanes), points);
      solver.readPoints(0, lanes, points);
      double[] x = new double[n];
      for (int lane = 0; lane < lanes; lane++) {
        points.getPoint(lane, x);
        if (solver.outcome(lane) == LaneStatus.PASSED) {
          passed++;
          double residual = box.residualNorm(x, map.evaluate(x));
          if (!(residual <= 2 * Options.defaults().tolerance())) {
            throw new MachineException("lane " + lane + " passed with the residual " + residual);
          }
        }
      }
    }
    if (passed < lanes / 10) {
      throw new MachineException("only " + passed + " of " + lanes + " lanes passed");
    }
    return passed + " of " + lanes + " starts solved";
  }

  static String reduction(Backend backend) {
    Reduction reduction = new Reduction(0, 1, GROUPS, GROUP_LENGTH, 4, 0);
    Batch in = KernelChecks.uniform(1, -5, 5);
    in.resize(GROUPS * GROUP_LENGTH);
    Batch out = new Batch(reduction.outputs(), 0);
    try (DeviceQueue queue = backend.openQueue()) {
      ResidentBatch values = queue.allocate(1, in.size());
      ResidentBatch reduced = queue.allocate(reduction.outputs(), reduction.lanes());
      values.write(0, in, 1);
      queue
          .compile(Reduction.PROCEDURE, 0)
          .run(values, reduced, reduction.lanes(), reduction.arguments());
      reduced.read(0, out.rows(), 0, reduction.lanes(), out);
    }
    Batch found = new Batch(4, 0);
    Batch right = new Batch(4, 0);
    for (int lane = 0; lane < GROUPS; lane++) {
      int group = lane;
      DoubleSummaryStatistics facts =
          IntStream.range(0, GROUP_LENGTH)
              .mapToDouble(k -> in.get(0, GROUPS * k + group))
              .summaryStatistics();
      right.add(new double[] {GROUP_LENGTH, facts.getAverage(), facts.getMin(), facts.getMax()});
      found.add(
          IntStream.of(Reduction.COUNT, Reduction.MEAN, Reduction.MINIMUM, Reduction.MAXIMUM)
              .mapToDouble(row -> out.get(row, group))
              .toArray());
    }
    return KernelChecks.compare(found, right, 1e-13);
  }
}
