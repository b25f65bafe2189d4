package dev.gapzero.kernel.cuda;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.source.Dialect;
import dev.gapzero.kernel.source.PackedSources;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Turns source into a module for one card: machine code if the compiler knows the card, and else
 * PTX, which the driver of any later card compiles.
 */
sealed interface CudaCompiler permits Nvrtc, Nvcc {
  Dialect DIALECT = new Dialect(PackedSources.text("kernels/cuda.h"), true);

  /** The source asks for each fused multiply-add itself, so that strict programs stay strict. */
  List<String> STRICT = List.of("--fmad=false", "-w");

  /** All that a module depends on besides its source. */
  String identity();

  /** For people. */
  String name();

  boolean makesPtx();

  byte[] compile(String source);

  /**
   * The best compiler for an architecture: machine code before PTX, and NVRTC before nvcc.
   *
   * @throws MachineException if there is none, with what was found instead
   */
  static CudaCompiler find(int architecture) {
    List<String> obstacles = new ArrayList<>();
    Optional<CudaCompiler> nvrtc = Nvrtc.find(architecture, obstacles::add);
    if (nvrtc.isPresent() && !nvrtc.get().makesPtx()) {
      return nvrtc.get();
    }
    return Nvcc.find(architecture, obstacles::add)
        .filter(nvcc -> !nvcc.makesPtx() || nvrtc.isEmpty())
        .or(() -> nvrtc)
        .orElseThrow(
            () ->
                new MachineException(
                    "there is no compiler for it ("
                        + String.join("; ", obstacles)
                        + "); install NVRTC 12, or a CUDA toolkit that knows sm_"
                        + architecture
                        + " with nvcc on the PATH"));
  }

  /** The driver finds the end of a PTX module by a closing zero. */
  static byte[] ptxModule(String text) {
    return (text + '\0').getBytes(StandardCharsets.UTF_8);
  }
}
