package dev.gapzero.bench;

import dev.gapzero.base.MachineException;
import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.interval.BoxFormulas;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.merit.BoxMerits;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;

/** Runs every kind of kernel on a backend, and compares it with the interpreter. */
public final class KernelChecks {
  /**
   * One kind of kernel.
   *
   * @param run says what it found, or throws a {@link MachineException} that says what is wrong
   */
  public record KernelCheck(String name, Function<Backend, String> run) {}

  /** A backend tends to take the tabled form for little work, and the unrolled one for much. */
  private static final long LITTLE = 0;

  private static final long MUCH = Long.MAX_VALUE;

  /** An odd number, so that the last vector and the last block of threads are partly empty. */
  private static final int POINTS = 1501;

  /** What the interpreter's own functions may be off, in units in the last place. */
  private static final double HOST_ULPS = 3;

  private static final double[] AWKWARD = {
    0,
    1,
    -1,
    0.5,
    2,
    3e-310,
    1e-20,
    709,
    -745,
    1e9,
    1e300,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.NaN
  };

  private KernelChecks() {}

  public static List<KernelCheck> all() {
    return List.of(
        new KernelCheck("functions, short job", backend -> functions(backend, LITTLE)),
        new KernelCheck("functions, long job", backend -> functions(backend, MUCH)),
        new KernelCheck("merit function, 8 unknowns", backend -> gap(backend, 8)),
        new KernelCheck("merit function, 70 unknowns", backend -> gap(backend, 70)),
        new KernelCheck("iteration in place", KernelChecks::iteration),
        new KernelCheck("interval bounds", KernelChecks::enclosures),
        new KernelCheck("procedure, short job", backend -> ProcedureSamples.loop(backend, LITTLE)),
        new KernelCheck("procedure, long job", backend -> ProcedureSamples.loop(backend, MUCH)),
        new KernelCheck("reduction", ProcedureSamples::reduction),
        newton(4));
  }

  /** The batched solver of sweeps and of searches from many starts, on a dense problem. */
  public static KernelCheck newton(int n) {
    return new KernelCheck(
        "Newton's method, " + n + " unknowns", backend -> ProcedureSamples.newton(backend, n));
  }

  private static String functions(Backend backend, long expected) {
    Graph graph = new Graph();
    Expr x = graph.variable(0);
    Expr y = graph.variable(1);
    List<Op> ops =
        Stream.of(Op.values())
            .filter(op -> op != Op.RESULT && (op.arity() == 1 || op.arity() == 2))
            .toList();
    List<Expr> formulas =
        ops.stream()
            .map(op -> op.arity() == 1 ? graph.unary(op, x) : graph.binary(op, x, y))
            .toList();
    Batch in = uniform(2, -6, 6);
    for (int k = 0; k < AWKWARD.length * AWKWARD.length; k++) {
      in.setPoint(k, new double[] {AWKWARD[k % AWKWARD.length], AWKWARD[k / AWKWARD.length]});
    }
    Batch out = evaluate(backend, Program.strict(formulas, 2), expected, in);
    Batch right = interpret(formulas, in);
    double worst = 0;
    for (int row = 0; row < ops.size(); row++) {
      Op op = ops.get(row);
      boolean exact = op.compareTo(Op.SQRT) <= 0 && op != Op.POW && op != Op.ATAN2;
      double allowed = exact ? 0 : op.ulps() + HOST_ULPS;
      for (int k = 0; k < POINTS; k++) {
        double off = distance(out.get(row, k), right.get(row, k)) / unit(right.get(row, k));
        if (!(off <= allowed)) {
          String arguments = in.get(0, k) + (op.arity() == 1 ? "" : ", " + in.get(1, k));
          throw mismatch(op + "(" + arguments + ")", out.get(row, k), right.get(row, k));
        }
        worst = Math.max(worst, off);
      }
    }
    return ops.size() + " operations, within " + Numbers.show(worst, 2) + " ulp";
  }

  private static String gap(Backend backend, int n) {
    Program program =
        BoxMerits.program(
            RandomClass.HARD.model(n, 1).formulation().problem().structure(),
            MeritChoice.of(Merit.REGULARIZED_GAP));
    Batch in = uniform(n, 0, 1);
    return compare(evaluate(backend, program, MUCH, in), interpret(program.outputs(), in), 1e-10);
  }

  /** Heron's square roots. */
  private static String iteration(Backend backend) {
    Graph graph = new Graph();
    Expr x = graph.variable(0);
    List<Expr> step = List.of(x.plus(graph.variable(1).dividedBy(x)).times(0.5));
    Batch state = uniform(2, 1, 9);
    Batch right = interpret(List.of(graph.variable(1).sqrt(), graph.variable(1)), state);
    try (Kernel kernel = backend.compile(Program.of(step, 2), LITTLE)) {
      kernel.iterate(state, 9);
    }
    return compare(state, right, 1e-14);
  }

  /** Each box's bounds must hold the values at its ends, and be tight, since the box is tiny. */
  private static String enclosures(Backend backend) {
    Expr x = new Graph().variable(0);
    List<Expr> formula = List.of(x.sin().times(x.exp()).plus(x.log().dividedBy(x.pow(1.5))));
    BoxFormulas bounds = new BoxFormulas(new IntervalTape(formula, 1));
    Batch lower = uniform(1, 0.1, 4);
    Batch upper = interpret(List.of(x.plus(1e-9)), lower);
    Batch boxes = new Batch(2, 0);
    for (int k = 0; k < POINTS; k++) {
      boxes.add(new double[] {lower.get(0, k), upper.get(0, k)});
    }
    Batch out = new Batch(2, 0);
    try (Kernel kernel = backend.compile(Program.strict(bounds.outputs(), 2), LITTLE)) {
      kernel.setParameters(bounds.parameters(new double[0]));
      kernel.evaluate(boxes, out);
    }
    for (Batch values : List.of(interpret(formula, lower), interpret(formula, upper))) {
      for (int k = 0; k < POINTS; k++) {
        double value = values.get(0, k);
        double from = out.get(0, k);
        double to = out.get(1, k);
        if (!(from <= value && value <= to && to - from < 1e-4)) {
          throw new MachineException("the bounds on " + value + " are " + from + " and " + to);
        }
      }
    }
    return "all " + POINTS + " boxes enclosed";
  }

  static Batch uniform(int rows, double from, double to) {
    SplittableRandom random = new SplittableRandom(rows);
    Batch batch = new Batch(rows, POINTS);
    for (int k = 0; k < rows * POINTS; k++) {
      batch.set(k % rows, k / rows, random.nextDouble(from, to));
    }
    return batch;
  }

  private static Batch evaluate(Backend backend, Program program, long expected, Batch in) {
    Batch out = new Batch(program.outputs().size(), 0);
    try (Kernel kernel = backend.compile(program, expected)) {
      kernel.evaluate(in, out);
    }
    return out;
  }

  private static Batch interpret(List<Expr> formulas, Batch in) {
    Interpreter interpreter = new Interpreter(new Tape(formulas), new double[0]);
    Batch out = new Batch(formulas.size(), 0);
    double[] point = new double[in.rows()];
    for (int k = 0; k < in.size(); k++) {
      in.getPoint(k, point);
      out.add(interpreter.evaluate(point));
    }
    return out;
  }

  /** Says by what share the results differ at most, which must be within the tolerance. */
  static String compare(Batch found, Batch right, double tolerance) {
    double worst = 0;
    for (int row = 0; row < right.rows(); row++) {
      for (int k = 0; k < right.size(); k++) {
        double size = Math.max(1, Math.abs(right.get(row, k)));
        double off = distance(found.get(row, k), right.get(row, k)) / size;
        if (!(off <= tolerance)) {
          throw mismatch("result " + row + " of point " + k, found.get(row, k), right.get(row, k));
        }
        worst = Math.max(worst, off);
      }
    }
    return worst == 0 ? "the same numbers" : "within " + Numbers.show(worst, 1);
  }

  private static double distance(double a, double b) {
    return a == b || (Double.isNaN(a) && Double.isNaN(b)) ? 0 : Math.abs(a - b);
  }

  private static double unit(double value) {
    return Double.isFinite(value) ? Math.ulp(value) : 1;
  }

  private static MachineException mismatch(String what, double found, double right) {
    return new MachineException(what + " is " + found + ", not " + right);
  }
}
