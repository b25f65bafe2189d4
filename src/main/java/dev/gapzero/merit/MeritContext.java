package dev.gapzero.merit;

import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * What a merit function may use of the solve that it serves.
 *
 * @param compiler gives kernels with the problem's parameters set, and closes them in the end
 * @param threads host threads for subproblems
 * @param outOfTime once it is true, the rest of a batch may be left as NaN; any thread may ask
 */
public record MeritContext(
    Function<Program, Kernel> compiler, int threads, BooleanSupplier outOfTime) {

  /** For use outside a solve, on one thread and without a time limit. */
  public static MeritContext of(Backend backend, double[] parameters) {
    return new MeritContext(
        program -> {
          Kernel kernel = backend.compile(program, 0);
          kernel.setParameters(parameters);
          return kernel;
        },
        1,
        () -> false);
  }
}
