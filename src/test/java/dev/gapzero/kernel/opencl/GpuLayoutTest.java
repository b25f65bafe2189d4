package dev.gapzero.kernel.opencl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendContract;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.Tolerances;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.Listing;
import dev.gapzero.kernel.source.SamplePrograms;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A GPU's layout on whatever device there is, with so little memory that batches are split. */
class GpuLayoutTest extends BackendContract {
  @Override
  protected Backend open(int threads) {
    OpenClBackendTest.needsDevice();
    OpenClDevice device =
        OpenClDevice.all().stream()
            .filter(each -> each.obstacle() == null)
            .findFirst()
            .orElseThrow();
    WorkLayout layout = new WorkLayout(OpenClDevice.dialect(1), 1, threads, 16 << 10);
    return new OpenClBackend(device, layout, KernelCache.forUser());
  }

  /** Each row is overwritten before its old value is used for the next row. */
  @Test
  void inputsThatAreReadAgainKeepTheirValuesInPlace() {
    List<Expr> x = new Graph().variables(0, 150);
    Expr total = Expr.sum(x.stream().map(Expr::square).toList());
    List<Expr> step =
        IntStream.range(0, 150).mapToObj(i -> x.get((i + 149) % 150).dividedBy(total)).toList();
    Program program = Program.of(step, 150);
    assertTrue(
        new Listing(program, OpenClDevice.dialect(1)).unrolled().text().contains("= GZ_RELOAD("));
    try (Kernel kernel = backend().compile(program, Long.MAX_VALUE)) {
      Batch state = uniform(150, 40);
      Batch once = SamplePrograms.evaluate(kernel, program, state);
      Tolerances.assertAgrees(program, new double[0], state, once);
      kernel.iterate(state, 2);
      assertArrayEquals(bits(SamplePrograms.evaluate(kernel, program, once)), bits(state));
    }
  }

  @Test
  void tabledProgramsIterateInPlace() {
    Program program = SamplePrograms.dense(120, 1);
    try (Kernel kernel = backend().compile(program, 0)) {
      Batch state = uniform(program.inputs(), 70);
      Batch once = SamplePrograms.evaluate(kernel, program, state);
      Tolerances.assertAgrees(program, new double[0], state, once);
      kernel.iterate(state, 2);
      assertArrayEquals(bits(SamplePrograms.evaluate(kernel, program, once)), bits(state));
    }
  }
}
