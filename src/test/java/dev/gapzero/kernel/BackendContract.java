package dev.gapzero.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.Tape;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What every backend must do. Programs are few and wide, since compilers are slow. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class BackendContract {
  private static final int[] SIZES = {1, 0, 31, 32, 33, 257, 7, 1000};

  private final Graph graph = new Graph();
  private final Expr x = graph.variable(0);
  private final Expr y = graph.variable(1);
  private final Expr z = graph.variable(2);
  private Backend shared;

  protected abstract Backend open(int threads);

  /** How many random graphs to try. */
  protected int graphs() {
    return 2;
  }

  protected Backend backend() {
    if (shared == null) {
      shared = open(1);
    }
    return shared;
  }

  @AfterAll
  void closeBackend() {
    if (shared != null) {
      shared.close();
    }
  }

  @Test
  void runsProcedures() {
    ProcedureChecks.assertRuns(backend(), 0);
  }

  @Test
  void runsProceduresThatRepayACompiler() {
    ProcedureChecks.assertRuns(backend(), Long.MAX_VALUE);
  }

  @Test
  void reducesResidentRows() {
    ProcedureChecks.assertReduces(backend());
  }

  @Test
  void agreesWithTheInterpreterOnRandomGraphs() {
    for (int seed = 0; seed < graphs(); seed++) {
      RandomGraph random = new RandomGraph(seed);
      List<Expr> formulas = random.formulas(50);
      int inputs = RandomGraph.INPUTS;
      Program program =
          seed % 2 == 0 ? Program.of(formulas, inputs) : Program.strict(formulas, inputs);
      try (Kernel kernel = backend().compile(program, 0)) {
        Batch out = new Batch(formulas.size(), 0);
        for (int size : seed < 2 ? SIZES : new int[] {45}) {
          double[] parameters = random.parameters();
          Batch in = random.points(size);
          double[] before = bits(in);
          kernel.setParameters(parameters);
          kernel.evaluate(in, out);
          assertEquals(size, out.size());
          assertArrayEquals(before, bits(in), "the inputs changed");
          Tolerances.assertAgrees(program, parameters, in, out);
        }
      }
    }
  }

  @Test
  void functionsMeanWhatTheyDoInTheInterpreterAndKeepTheirDeclaredAccuracy() {
    List<Op> ops = RandomGraph.FUNCTIONS;
    List<Expr> formulas = FunctionSamples.formulas(graph);
    try (Kernel kernel = backend().compile(Program.strict(formulas, 2), 0)) {
      Batch wide = FunctionSamples.wide(4000);
      Batch modest = FunctionSamples.modest(12);
      Batch wideResults = evaluate(kernel, wide, ops.size());
      Batch modestResults = evaluate(kernel, modest, ops.size());
      for (int row = 0; row < ops.size(); row++) {
        Op op = ops.get(row);
        boolean exact = FunctionSamples.isCorrectlyRounded(op);
        double declared = exact ? 0 : op.ulps();

        for (int k = 0; k < wide.size(); k++) {
          assertNear(op, wide.get(0, k), wide.get(1, k), wideResults.get(row, k), declared);
        }
        for (int k = 0; k < modest.size() && !exact; k++) {
          double result = modestResults.get(row, k);
          if (!Double.isNaN(result)) {
            double off = FunctionSamples.ulpsOff(op, modest.get(0, k), modest.get(1, k), result);
            assertTrue(off <= declared, op + " is off by " + off + " at " + modest.get(0, k));
          }
        }
      }
    }
  }

  @Test
  void strictProgramsKeepGroupingSubnormalsAndUndefinedValues() {
    List<Expr> formulas =
        List.of(
            x.plus(y).minus(x),
            x.plus(y.plus(z)),
            graph.sum().add(x).add(y).add(-1, z).add(1e-20).build(),
            x.dividedBy(3),
            x.times(y).times(z),
            x.log().minus(x.log()),
            x.choose(y, z));
    assertStrictOnAwkwardNumbers(formulas);
  }

  private void assertStrictOnAwkwardNumbers(List<Expr> formulas) {
    double huge = Double.POSITIVE_INFINITY;
    double[] numbers = {0, 1, -1, 1e16, -1e16, 0.1, 3e-310, huge, -huge, Double.NaN};
    Batch in = new Batch(3, 0);
    for (int k = 0; k < 1000; k++) {
      in.add(new double[] {numbers[k % 10], numbers[k / 10 % 10], numbers[k / 100]});
    }
    try (Kernel kernel = backend().compile(Program.strict(formulas, 3), 0)) {
      assertArrayEquals(bits(interpret(formulas, in)), bits(evaluate(kernel, in, formulas.size())));
    }
  }

  @Test
  void anExtremumIsUndefinedWhereEitherOperandIs() {
    Expr row = x.times(y).plus(z);
    List<Expr> formulas =
        List.of(
            x.plus(1).min(row).max(x.minus(2)),
            x.plus(1).min(y.plus(z)),
            x.minus(y).min(x.times(y)),
            x.plus(Double.POSITIVE_INFINITY).max(x.times(z)),
            x.plus(1).max(y.choose(x, z)));
    assertStrictOnAwkwardNumbers(formulas);
  }

  @Test
  void iteratingEqualsEvaluatingAgainAndAgain() {
    // The outputs swap and pass on inputs, so a store straight into the state would show.
    List<Expr> step = List.of(y, x, z.times(0.5).plus(x).minus(graph.variable(3)).max(y));
    try (Kernel kernel = backend().compile(Program.of(step, 4), 0)) {
      for (int size : SIZES) {
        int steps = size % 6;
        Batch state = uniform(5, size);
        Batch expected = uniform(5, size);
        for (int k = 0; k < steps; k++) {
          Batch next = interpret(step, expected);
          System.arraycopy(next.data(), 0, expected.data(), 0, next.data().length);
        }
        kernel.iterate(state, steps);
        assertArrayEquals(bits(expected), bits(state), size + " points, " + steps + " steps");
      }
    }
  }

  @Test
  void aPointsResultDependsOnNeitherItsPlaceNorTheThreads() {
    RandomGraph random = new RandomGraph(0);
    Program program = Program.of(random.formulas(50), RandomGraph.INPUTS);
    int rows = program.outputs().size();
    double[] parameters = random.parameters();
    Batch in = random.points(5003);
    try (Backend threaded = open(3);
        Kernel alone = backend().compile(program, 0);
        Kernel first = threaded.compile(program, 0);
        Kernel second = threaded.compile(program, 0)) {
      List.of(alone, first, second).forEach(kernel -> kernel.setParameters(parameters));
      Batch expected = evaluate(alone, in, rows);
      CompletableFuture<Batch> beside =
          CompletableFuture.supplyAsync(
              () -> evaluate(second, in, rows), job -> new Thread(job).start());
      assertArrayEquals(bits(expected), bits(evaluate(first, in, rows)));
      assertArrayEquals(bits(expected), bits(beside.join()));
      for (int size : new int[] {1, 3, 100}) {
        assertArrayEquals(bits(last(expected, size)), bits(evaluate(alone, last(in, size), rows)));
      }
    }
  }

  /** For backends that take a batch whole: each slice of a split one may allocate a little. */
  protected void assertAllocatesNothingForEachPoint() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int size = 20_000;
    Batch in = uniform(3, size);
    Batch out = new Batch(1, size);
    try (Kernel kernel = backend().compile(Program.of(List.of(x.times(y).min(z)), 3), 0)) {
      // The Vector API allocates until the JIT has compiled its callers.
      long least = Long.MAX_VALUE;
      for (int call = 0; call < 20_000 && least >= size; call++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        kernel.evaluate(in, out);
        least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      }
      assertTrue(least < size, least + " bytes for " + size + " points");
    }
  }

  @Test
  void runsLargeDenseAndSparseMaps() {
    int n = 301;
    SplittableRandom random = new SplittableRandom(3);
    List<Expr> formulas = new ArrayList<>();
    for (int i = 0; i < 43; i++) {
      Sum row = graph.sum().add(random.nextDouble());
      graph.variables(0, 61).forEach(column -> row.add(random.nextDouble(), column));
      formulas.add(row.add(graph.variable(i).sin()).build());
    }
    Sum squares = graph.sum();
    for (int i = 0; i < n; i++) {
      Expr row = graph.variable(i).times(4).minus(graph.variable((i + 1) % n)).plus(i);
      squares.add(row.min(graph.variable((i + 17) % n)).square());
    }
    formulas.add(squares.build());
    Program program = Program.of(formulas, n);
    try (Kernel kernel = backend().compile(program, 0)) {
      Batch in = uniform(n, 77);
      Tolerances.assertAgrees(program, new double[0], in, evaluate(kernel, in, formulas.size()));
      assertThrows(IllegalArgumentException.class, () -> evaluate(kernel, in, 1));
    }
  }

  protected static Batch evaluate(Kernel kernel, Batch in, int rows) {
    Batch out = new Batch(rows, 0);
    kernel.evaluate(in, out);
    return out;
  }

  protected static Batch uniform(int rows, int size) {
    Batch batch = new Batch(rows, size);
    SplittableRandom random = new SplittableRandom(size);
    Arrays.setAll(batch.data(), k -> random.nextDouble(-2, 2));
    return batch;
  }

  /** The entries without the padding, and with zeros of one sign. */
  protected static double[] bits(Batch batch) {
    double[] entries = new double[batch.rows() * batch.size()];
    Arrays.setAll(entries, k -> batch.get(k / batch.size(), k % batch.size()) + 0.0);
    return entries;
  }

  /** The interpreter is itself off by up to two units. A zero may have either sign. */
  private static void assertNear(Op op, double a, double b, double result, double ulps) {
    boolean near = false;
    for (int signs = 0; signs < 4; signs++) {
      double first = a == 0 && signs % 2 == 1 ? -a : a;
      double second = b == 0 && signs / 2 == 1 ? -b : b;
      double expected = op.arity() == 1 ? op.apply(first) : op.apply(first, second);
      boolean exact = ulps == 0 || !Double.isFinite(expected);
      near |=
          Tolerances.distance(expected, result) <= (exact ? 0 : (ulps + 2) * Math.ulp(expected));
    }
    assertTrue(near, () -> op + "(" + a + ", " + b + ") gave " + result);
  }

  private static Batch interpret(List<Expr> formulas, Batch in) {
    Interpreter interpreter = new Interpreter(new Tape(formulas), new double[0]);
    Batch out = new Batch(formulas.size(), in.size());
    double[] point = new double[in.rows()];
    for (int k = 0; k < in.size(); k++) {
      in.getPoint(k, point);
      out.setPoint(k, interpreter.evaluate(point));
    }
    return out;
  }

  private static Batch last(Batch batch, int size) {
    Batch part = new Batch(batch.rows(), 0);
    double[] point = new double[batch.rows()];
    for (int k = batch.size() - size; k < batch.size(); k++) {
      batch.getPoint(k, point);
      part.add(point);
    }
    return part;
  }
}
