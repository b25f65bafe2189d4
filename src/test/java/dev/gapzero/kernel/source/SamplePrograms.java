package dev.gapzero.kernel.source;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Sum;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Programs of the shapes that the renderer treats differently. */
public final class SamplePrograms {
  private SamplePrograms() {}

  /** Px + sin x + r, for a random P and r. */
  public static Program dense(int n, long seed) {
    Graph graph = new Graph();
    SplittableRandom random = new SplittableRandom(seed);
    List<Expr> rows = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Sum row = graph.sum().add(random.nextDouble());
      graph.variables(0, n).forEach(column -> row.add(random.nextDouble() / n, column));
      rows.add(row.add(graph.variable(i).sin()).build());
    }
    return Program.of(rows, n);
  }

  /** A smoothing step on a ring, in which each output reads rows that others overwrite. */
  public static Program ring(int n) {
    Graph graph = new Graph();
    List<Expr> rows = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Expr left = graph.variable((i + n - 1) % n);
      Expr right = graph.variable((i + 1) % n);
      Expr mean = left.plus(right).times(0.5);
      rows.add(left.lessThan(right).choose(mean, graph.variable(i).max(mean)));
    }
    return Program.of(rows, n);
  }

  public static Batch points(int rows, int size) {
    Batch batch = new Batch(rows, size);
    SplittableRandom random = new SplittableRandom(size);
    Arrays.setAll(batch.data(), k -> random.nextDouble(-2, 2));
    return batch;
  }

  public static Batch evaluate(Kernel kernel, Program program, Batch in) {
    Batch out = new Batch(program.outputs().size(), 0);
    kernel.evaluate(in, out);
    return out;
  }
}
