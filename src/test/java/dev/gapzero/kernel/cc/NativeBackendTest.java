package dev.gapzero.kernel.cc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.benchmarks.Workload;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.BackendContract;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.RandomGraph;
import dev.gapzero.kernel.Tolerances;
import dev.gapzero.kernel.source.SamplePrograms;
import dev.gapzero.merit.BoxMerits;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.support.Needs;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The contract's programs do too little work to be unrolled, so the forms are compared here. */
class NativeBackendTest extends BackendContract {
  private static final long ENDLESS = Long.MAX_VALUE;

  @Override
  protected Backend open(int threads) {
    Needs.program("cc");
    return Backends.open(new BackendChoice("native", -1, threads, note -> {}));
  }

  @Override
  protected int graphs() {
    return 60;
  }

  @Test
  void allocatesNothingForEachPoint() {
    assertAllocatesNothingForEachPoint();
  }

  @Test
  void theUnrolledFormGivesTheBitsOfTheTabledOne() {
    for (int seed = 0; seed < 2; seed++) {
      RandomGraph random = new RandomGraph(seed);
      List<Expr> formulas = random.formulas(250);
      int inputs = RandomGraph.INPUTS;
      Program program = seed == 0 ? Program.of(formulas, inputs) : Program.strict(formulas, inputs);
      double[] parameters = random.parameters();
      Batch in = random.points(301);
      try (Kernel tabled = backend().compile(program, 0);
          Kernel unrolled = backend().compile(program, ENDLESS)) {
        tabled.setParameters(parameters);
        unrolled.setParameters(parameters);
        assertArrayEquals(
            bits(SamplePrograms.evaluate(tabled, program, in)),
            bits(SamplePrograms.evaluate(unrolled, program, in)));
      }
    }
  }

  @Test
  void longProgramsIterateInPlace() {
    for (Program program :
        List.of(
            SamplePrograms.ring(150), SamplePrograms.ring(10_000), SamplePrograms.dense(200, 1))) {
      try (Kernel kernel = backend().compile(program, ENDLESS)) {
        Batch state = uniform(program.inputs(), 33);
        Batch once = SamplePrograms.evaluate(kernel, program, state);
        Tolerances.assertAgrees(program, new double[0], state, once);
        kernel.iterate(state, 2);
        assertArrayEquals(bits(SamplePrograms.evaluate(kernel, program, once)), bits(state));
      }
    }
  }

  @Test
  void aKernelThatOutgrowsTheTableCarriesOnWithTheSameBits() {
    Program program = SamplePrograms.dense(8, 1);
    try (Kernel growing = backend().compile(program, 0);
        Kernel unrolled = backend().compile(program, ENDLESS)) {
      Batch state = uniform(8, 1000);
      Batch expected = uniform(8, 1000);
      growing.iterate(state, 10);
      growing.iterate(state, 9990);
      unrolled.iterate(expected, 10_000);
      assertArrayEquals(bits(expected), bits(state));
    }
  }

  @Test
  void aTableOfItsOwnGivesALongProgramTheSameBits() {
    Program program =
        BoxMerits.program(
            Workload.MILD.problem(50).structure(), MeritChoice.of(Merit.REGULARIZED_GAP));
    try (Kernel common = backend().compile(program, 0);
        Kernel own = backend().compile(program, ENDLESS)) {
      Batch in = uniform(50, 100);
      assertArrayEquals(
          bits(SamplePrograms.evaluate(common, program, in)),
          bits(SamplePrograms.evaluate(own, program, in)));
    }
  }

  /** StrictMath is within one unit, and {@code kernels/elementary.h} claims 2.5 at most. */
  @Test
  void ownFunctionsAreAccurateWhereTheyAreWeakest() {
    Graph graph = new Graph();
    Expr angle = graph.variable(0);
    Expr base = graph.variable(1);
    Expr exponent = graph.variable(2);
    Program program =
        Program.strict(
            List.of(angle.sin(), angle.cos(), exponent.exp(), base.log(), base.pow(exponent)), 3);
    SplittableRandom random = new SplittableRandom(1);
    Batch in = new Batch(3, 0);
    for (int k = 0; k < 100_000; k++) {
      double nearQuarterTurn = random.nextInt(1 << (1 + k % 23)) * (Math.PI / 2);
      double offset = k % 2 == 0 ? 0 : Math.scalb(random.nextDouble(-1, 1), -random.nextInt(30));
      double a = random.nextDouble(0.6, 1.5);
      in.add(new double[] {nearQuarterTurn + offset, a, random.nextDouble(-41, 41) / Math.log(a)});
    }
    try (Kernel kernel = backend().compile(program, 0)) {
      Batch out = SamplePrograms.evaluate(kernel, program, in);
      for (int k = 0; k < in.size(); k++) {
        assertClose(Op.SIN, StrictMath.sin(in.get(0, k)), out.get(0, k));
        assertClose(Op.COS, StrictMath.cos(in.get(0, k)), out.get(1, k));
        assertClose(Op.EXP, StrictMath.exp(in.get(2, k)), out.get(2, k));
        assertClose(Op.LOG, StrictMath.log(in.get(1, k)), out.get(3, k));
        assertClose(Op.POW, StrictMath.pow(in.get(1, k), in.get(2, k)), out.get(4, k));
        assertTrue(Math.abs(out.get(0, k)) <= 1 && Math.abs(out.get(1, k)) <= 1);
      }
    }
  }

  @Test
  void aKernelOfAClosedBackendRefusesToRun() {
    Program program = SamplePrograms.ring(3);
    Kernel kernel;
    try (Backend closed = open(1)) {
      kernel = closed.compile(program, 0);
    }
    assertThrows(IllegalStateException.class, () -> kernel.iterate(uniform(3, 1), 1));
  }

  private static void assertClose(Op op, double expected, double result) {
    assertTrue(
        result == expected || Math.abs(result - expected) <= 3 * Math.ulp(expected),
        () -> op + " gave " + result + ", not " + expected);
  }
}
