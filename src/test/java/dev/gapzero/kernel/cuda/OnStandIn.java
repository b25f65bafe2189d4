package dev.gapzero.kernel.cuda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.bench.KernelChecks;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.interval.BoxFormulasTest;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.BackendContract;
import dev.gapzero.kernel.Backends;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Forked;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.method.enumeration.PlantedSolutionTest;
import dev.gapzero.sweep.BackendsAgreeTest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import jcuda.driver.JCudaDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs in the JVM that {@link CudaHostTest} starts. native/test/driver.cpp lists the devices. */
@EnabledIfSystemProperty(named = Forked.PROPERTY, matches = "true")
class OnStandIn extends BackendContract {
  private static final int SMALL = 1;
  private static final int FULL = 2;
  private static final int REFUSING = 3;
  private static final int CRASHING = 4;
  private static final int UNUSED = 5;

  /** More than two slices, so that the third launch falls within one call. */
  private static final int POINTS = 100_001;

  private static final int STEPS_FOR_A_GPU = 4096;

  private final Graph graph = new Graph();
  private final Program step =
      Program.of(List.of(graph.variable(0).plus(graph.variable(1)).plus(graph.parameter(0))), 2);

  @Override
  protected Backend open(int threads) {
    return onDevice(0);
  }

  @Test
  void allocatesNothingForEachPoint() {
    assertAllocatesNothingForEachPoint();
  }

  @Test
  void compilesWithTheCompilerThatIsInstalled() {
    boolean nvrtc = Boolean.getBoolean("nvrtc");
    CudaCompiler compiler = CudaCompiler.find(86);
    assertEquals(nvrtc, compiler instanceof Nvrtc);
    assertThrows(MachineException.class, () -> compiler.compile("not C"));
    assertTrue(
        assertThrows(MachineException.class, () -> CudaCompiler.find(50))
            .getMessage()
            .contains(nvrtc ? "too old for NVRTC 12.0" : "nvcc failed"));
    if (nvrtc) {
      assertEquals(new Nvrtc("12.0", 86, true), CudaCompiler.find(120));
    }
    assertIterates(backend());
  }

  @Test
  void splitsABatchThatExceedsTheMemory() {
    try (Backend small = onDevice(SMALL)) {
      assertEquals("stand-in 1, sm_86, nvcc", small.device());
      assertIterates(small);
    }
    assertThrows(InputException.class, () -> onDevice(6));
  }

  @Test
  void aFailureGivesItsCauseAndLeavesTheStateWhole() {
    assertFails(FULL, "CUDA_ERROR_OUT_OF_MEMORY); free some");
    assertFails(REFUSING, "CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES");
    assertFails(CRASHING, "CUDA_ERROR_LAUNCH_FAILED");
  }

  @Test
  void autoGoesOnWithAnotherBackendAndSaysSo() {
    for (int device : List.of(FULL, REFUSING, CRASHING)) {
      List<String> notes = new ArrayList<>();
      BackendChoice choice = new BackendChoice("auto", device, 1, notes::add);
      try (Backend auto = Backends.open(choice);
          Kernel kernel = auto.compile(step, Long.MAX_VALUE)) {
        Batch state = uniform(2, POINTS);
        Batch before = uniform(2, POINTS);
        kernel.setParameters(new double[] {3});
        kernel.iterate(state, STEPS_FOR_A_GPU);
        for (int k = 0; k < POINTS; k++) {
          assertEquals(
              before.get(0, k) + STEPS_FOR_A_GPU * (before.get(1, k) + 3), state.get(0, k), 1e-6);
        }
        assertEquals(1, notes.size(), notes::toString);
        assertTrue(notes.get(0).startsWith("the cuda backend failed"), notes::toString);
        assertTrue(notes.get(0).endsWith("going on with " + auto.name()), notes::toString);
      }
    }
  }

  @Test
  void aKernelMayMoveBetweenThreadsAndOutliveItsBackend() {
    Backend small = onDevice(SMALL);
    Kernel kernel =
        CompletableFuture.supplyAsync(() -> small.compile(step, 0), job -> new Thread(job).start())
            .join();
    kernel.iterate(uniform(2, 40), 2);
    small.close();
    assertThrows(IllegalStateException.class, () -> kernel.iterate(uniform(2, 40), 2));
    kernel.close();
  }

  /** The driver ends the process if a context is still there at the exit. */
  @Test
  void aContextIsMadeAtTheFirstLaunchAndServesLaterSolves() {
    int before = contextsMade();
    try (Backend idle = onDevice(UNUSED);
        Kernel kernel = idle.compile(step, 0)) {
      kernel.setParameters(new double[] {3});
    }
    assertEquals(before, contextsMade());
    for (int solve = 0; solve < 3; solve++) {
      try (Backend backend = onDevice(UNUSED)) {
        assertIterates(backend);
      }
    }
    assertEquals(before + 1, contextsMade());
  }

  private static int contextsMade() {
    int[] count = new int[1];
    onDevice(UNUSED).close();
    JCudaDriver.cuDriverGetVersion(count);
    return count[0];
  }

  @Test
  void passesTheChecksThatUsersRun() {
    for (KernelChecks.KernelCheck check : KernelChecks.all()) {
      assertFalse(check.run().apply(backend()).isEmpty(), check.name());
    }
  }

  @Test
  void sweepsAsSingleSolvesDo() {
    BackendsAgreeTest.assertAgreesWithSingleSolves("cuda");
  }

  @Test
  void boundsBoxesSoundly() {
    BoxFormulasTest.assertEncloses(backend(), 1);
    PlantedSolutionTest.assertContractionKeepsSolutions(backend(), 2);
  }

  private void assertIterates(Backend backend) {
    Batch state = uniform(2, POINTS);
    Batch expected = uniform(2, POINTS);
    for (int k = 0; k < POINTS; k++) {
      double y = expected.get(1, k);
      expected.set(0, k, expected.get(0, k) + y + 3 + y + 3);
    }
    try (Kernel kernel = backend.compile(step, 0)) {
      kernel.setParameters(new double[] {3});
      kernel.iterate(state, 2);
    }
    assertArrayEquals(bits(expected), bits(state));
  }

  private void assertFails(int device, String cause) {
    Batch state = uniform(2, POINTS);
    try (Backend backend = onDevice(device);
        Kernel kernel = backend.compile(step, 0)) {
      MachineException failure =
          assertThrows(MachineException.class, () -> kernel.iterate(state, 2));
      assertTrue(failure.getMessage().contains(cause), failure::getMessage);
    }
    assertArrayEquals(bits(uniform(2, POINTS)), bits(state));
  }

  private static Backend onDevice(int number) {
    return Backends.open(new BackendChoice("cuda", number, 1, note -> {}));
  }
}
