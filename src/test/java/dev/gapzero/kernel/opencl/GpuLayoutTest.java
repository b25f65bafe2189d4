package dev.gapzero.kernel.opencl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendContract;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.Tolerances;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.SamplePrograms;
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
