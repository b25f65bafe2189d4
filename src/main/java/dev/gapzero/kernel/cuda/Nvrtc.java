package dev.gapzero.kernel.cuda;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.source.NativeBinding;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import jcuda.CudaException;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;

/**
 * NVIDIA's compiler as a library. JCuda binds to version 12 and no other.
 *
 * @param architecture the card's, or for PTX the latest before it that this version knows
 */
record Nvrtc(String version, int architecture, boolean makesPtx) implements CudaCompiler {
  static Optional<CudaCompiler> find(int card, Consumer<String> obstacles) {
    if (!NativeBinding.mayFind("libnvrtc.so.12", "nvrtc64_120_0.dll")) {
      obstacles.accept("NVRTC 12 is not installed");
      return Optional.empty();
    }
    try {
      NativeBinding.load(JNvrtc.class);
      int[] major = new int[1];
      int[] minor = new int[1];
      int[] count = new int[1];
      JNvrtc.nvrtcVersion(major, minor);
      JNvrtc.nvrtcGetNumSupportedArchs(count);
      int[] known = new int[count[0]];
      JNvrtc.nvrtcGetSupportedArchs(known);
      String version = major[0] + "." + minor[0];
      int latest = Arrays.stream(known).filter(each -> each <= card).max().orElse(0);
      if (latest == 0) {
        obstacles.accept("the card is too old for NVRTC " + version);
        return Optional.empty();
      }
      return Optional.of(new Nvrtc(version, latest, latest < card));
    } catch (LinkageError broken) {
      obstacles.accept("NVRTC 12 did not load");
      return Optional.empty();
    }
  }

  @Override
  public String identity() {
    return name() + " " + options();
  }

  @Override
  public String name() {
    return "NVRTC " + version;
  }

  private List<String> options() {
    String target = "--gpu-architecture=" + (makesPtx ? "compute_" : "sm_") + architecture;
    return Stream.concat(Stream.of(target), STRICT.stream()).toList();
  }

  @Override
  public byte[] compile(String source) {
    return compile(source, List.of(), log -> {});
  }

  /** The same with more options, which may ask for a report in the compiler's log. */
  byte[] compile(String source, List<String> more, Consumer<String> report) {
    nvrtcProgram program = new nvrtcProgram();
    String[] options = Stream.concat(options().stream(), more.stream()).toArray(String[]::new);
    if (!succeeds(() -> JNvrtc.nvrtcCreateProgram(program, source, "kernel.cu", 0, null, null))) {
      throw refusal("it could not read the source");
    }
    try {
      long[] size = new long[1];
      String[] ptx = {""};
      boolean compiled =
          succeeds(() -> JNvrtc.nvrtcCompileProgram(program, options.length, options));
      String[] log = {""};
      JNvrtc.nvrtcGetProgramLog(program, log);
      report.accept(log[0]);
      if (compiled && makesPtx && succeeds(() -> JNvrtc.nvrtcGetPTX(program, ptx))) {
        return CudaCompiler.ptxModule(ptx[0]);
      }
      if (compiled && !makesPtx && succeeds(() -> JNvrtc.nvrtcGetCUBINSize(program, size))) {
        byte[] binary = new byte[Math.toIntExact(size[0])];
        if (succeeds(() -> JNvrtc.nvrtcGetCUBIN(program, binary))) {
          return binary;
        }
      }

      throw refusal(log[0].strip().lines().findFirst().orElse("it gave no reason"));
    } finally {
      JNvrtc.nvrtcDestroyProgram(program);
    }
  }

  private static boolean succeeds(IntSupplier call) {
    try {
      return call.getAsInt() == nvrtcResult.NVRTC_SUCCESS;
    } catch (CudaException e) {
      return false;
    }
  }

  private static MachineException refusal(String reason) {
    return new MachineException(
        "NVRTC refused a kernel ("
            + reason
            + "); install it again, or choose another "
            + Control.BACKEND);
  }
}
