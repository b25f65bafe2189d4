package dev.gapzero.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.kernel.LinearMap.Product;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Compares a backend's procedures with plain Java. */
final class ProcedureChecks {
  private static final int LANES = 300;
  private static final int TARGETS = 7;

  private ProcedureChecks() {}

  /** Euclid's algorithm in a loop, two kinds of random points, and a map that changes. */
  static void assertRuns(Backend backend, long expectedLanes) {
    SplittableRandom random = new SplittableRandom(1);
    long[] keys = random.longs(2).toArray();
    UniformSequence plain = new UniformSequence(keys, new long[0]);
    UniformSequence net =
        new UniformSequence(keys, random.longs(2 * UniformSequence.BITS).toArray());
    Graph graph = new Graph();
    Procedure.Builder code = new Procedure.Builder(graph, 0);
    List<Expr> pair = code.rows(2);
    Expr a = pair.get(0);
    Expr b = pair.get(1);
    Expr index = code.enumerate();
    code.read(1, pair);
    code.when(
        code.argument(1), () -> code.assign(new Assignments().set(b, b.times(graph.parameter(0)))));
    Expr rest = a.minus(a.dividedBy(b).floor().times(b));
    code.repeat(
        b,
        50,
        () -> code.assign(new Assignments().set(a, b.choose(b, a)).set(b, b.choose(rest, b))));
    List<Expr> points = code.sample(plain, index);
    code.write(1, points);
    code.write(3, code.sample(net, index));
    List<Expr> images = code.rows(TARGETS);
    code.apply(0);
    code.write(0, List.of(a));
    code.write(5, images);

    Batch in = new Batch(2, LANES);
    IntStream.range(0, 2 * LANES).forEach(k -> in.set(k % 2, k / 2, random.nextInt(1, 1000)));
    try (DeviceQueue queue = backend.openQueue()) {
      ResidentBatch inputs = queue.allocate(3, LANES);
      ResidentBatch outputs = queue.allocate(5 + TARGETS, LANES);
      ProcedureKernel kernel = queue.compile(code.build(), expectedLanes);
      inputs.write(1, in, 2);
      for (int call = 0; call < 2; call++) {
        double[] w = random.doubles(3 * TARGETS).toArray();
        int first = images.get(0).index();
        int[] sources = {first, first + 1, first + 2, first + 3, first + 4, a.index()};
        Product inPlace =
            new Product(new int[] {first + 4}, sources, new double[] {1, 2, 3, 4, 5, 6, 7});
        kernel.setMap(
            0,
            new LinearMap(
                List.of(Product.of(first, TARGETS, points.get(0).index(), 2, w), inPlace)));
        kernel.setParameters(new double[] {6});
        long origin = call * 5_000_000_000_000L;
        kernel.run(inputs, outputs, LANES, (double) origin, call);
        Batch out = new Batch(5 + TARGETS, 0);
        outputs.read(0, out.rows(), 3, LANES - 3, out);
        for (int lane = 3; lane < LANES; lane++) {
          double[] found = new double[out.rows()];
          out.getPoint(lane - 3, found);
          long divisor =
              gcd((long) in.get(0, lane), (long) (in.get(1, lane) * (call == 1 ? 6 : 1)));
          assertEquals((double) divisor, found[0]);
          for (int d = 0; d < 2; d++) {
            assertEquals(plain.coordinate(origin + lane, d), found[1 + d]);
            assertEquals(net.coordinate(origin + lane, d), found[3 + d]);
          }
          double[] image = new double[TARGETS];
          Arrays.setAll(image, k -> w[3 * k] + w[3 * k + 1] * found[1] + w[3 * k + 2] * found[2]);
          image[4] =
              1 + 7 * divisor + IntStream.range(0, 5).mapToDouble(k -> (k + 2) * image[k]).sum();
          for (int k = 0; k < TARGETS; k++) {
            assertEquals(image[k], found[5 + k], 1e-11);
          }
        }
      }
    }
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  static void assertReduces(Backend backend) {
    Reduction reduction = new Reduction(1, 2, 64, 32, 4, 3);
    Batch in = new Batch(3, 64 * 32);
    SplittableRandom random = new SplittableRandom(2);
    for (int k = 0; k < 3 * in.size(); k++) {
      in.set(k % 3, k / 3, random.nextInt(9) == 0 ? Double.NaN : 1e6 + random.nextGaussian());
    }
    Batch out = new Batch(reduction.outputs(), 0);
    try (DeviceQueue queue = backend.openQueue()) {
      ResidentBatch values = queue.allocate(3, in.size());
      ResidentBatch reduced = queue.allocate(reduction.outputs(), reduction.lanes());
      values.write(0, in, 3);
      queue
          .compile(Reduction.PROCEDURE, 0)
          .run(values, reduced, reduction.lanes(), reduction.arguments());
      reduced.read(0, out.rows(), 0, reduction.lanes(), out);
    }
    for (int lane = 0; lane < reduction.lanes(); lane++) {
      int row = 1 + lane / 64;
      int group = lane % 64;
      double[] sorted =
          IntStream.range(0, 32)
              .mapToDouble(k -> in.get(row, 64 * k + group))
              .filter(Double::isFinite)
              .sorted()
              .toArray();
      double mean = Arrays.stream(sorted).average().orElseThrow();
      double squares = Arrays.stream(sorted).map(v -> (v - mean) * (v - mean)).sum();
      assertEquals(sorted.length, out.get(Reduction.COUNT, lane));
      assertEquals(mean, out.get(Reduction.MEAN, lane), 1e-8);
      assertEquals(squares, out.get(Reduction.SQUARES, lane), 1e-8);
      assertEquals(sorted[0], out.get(Reduction.MINIMUM, lane));
      assertEquals(sorted[sorted.length - 1], out.get(Reduction.MAXIMUM, lane));
      for (int k = 0, rank = (3 + lane) % 4; k < 8; k++, rank += 4) {
        assertEquals(
            rank < sorted.length ? sorted[rank] : Double.POSITIVE_INFINITY,
            out.get(Reduction.SAMPLE + k, lane));
      }
    }
  }
}
