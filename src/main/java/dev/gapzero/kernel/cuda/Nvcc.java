package dev.gapzero.kernel.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.Tool;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The toolkit's compiler, for machines whose NVRTC is missing or of another version. Its PTX is for
 * its default architecture, which is about the oldest that it knows.
 */
record Nvcc(File program, int architecture, boolean makesPtx) implements CudaCompiler {
  private static final String PROBE =
      "extern \"C\" __global__ void gz_run(const double *, long long, double *, long long, int, int,"
          + " const double *, const int *, double *, int) {}\n";
  private static final Pattern TARGET = Pattern.compile("\\.target sm_(\\d+)");

  /**
   * Looks on the PATH, and then in the usual places of a toolkit. Only compiling shows whether it
   * knows the card, and whether it has the host compiler that it needs.
   */
  static Optional<CudaCompiler> find(int architecture, Consumer<String> obstacles) {
    Optional<File> program = locate();
    if (program.isEmpty()) {
      obstacles.accept("nvcc is not installed");
      return Optional.empty();
    }
    Nvcc exact = new Nvcc(program.get(), architecture, false);
    try {
      exact.probe();
      return Optional.of(exact);
    } catch (MachineException failure) {
      obstacles.accept(String.valueOf(failure.getMessage()).lines().findFirst().orElse(""));
    }
    try {
      Nvcc portable = new Nvcc(program.get(), architecture, true);
      Matcher target = TARGET.matcher(new String(portable.probe(), UTF_8));
      boolean runs = target.find() && Integer.parseInt(target.group(1)) <= architecture;
      return runs ? Optional.of(portable) : Optional.empty();
    } catch (MachineException failure) {
      return Optional.empty();
    }
  }

  private static Optional<File> locate() {
    Stream<String> path =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator));
    Stream<String> toolkits =
        Stream.of("CUDA_HOME", "CUDA_PATH")
            .map(name -> System.getenv().getOrDefault(name, "/usr/local/cuda") + "/bin");
    return Stream.concat(path, toolkits)
        .flatMap(folder -> Stream.of(new File(folder, "nvcc"), new File(folder, "nvcc.exe")))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .findFirst();
  }

  private byte[] probe() {
    return KernelCache.forUser().get(List.of(identity(), PROBE), () -> compile(PROBE));
  }

  @Override
  public String identity() {
    return command() + " " + program.lastModified();
  }

  @Override
  public String name() {
    return "nvcc";
  }

  @Override
  public byte[] compile(String source) {
    byte[] output = Tool.compile(command(), source, ".cu");
    return makesPtx ? CudaCompiler.ptxModule(new String(output, UTF_8)) : output;
  }

  List<String> command() {
    List<String> command = new ArrayList<>(List.of(program.getPath()));
    command.addAll(
        makesPtx ? List.of("--ptx") : List.of("--cubin", "--gpu-architecture=sm_" + architecture));
    command.addAll(STRICT);
    return command;
  }
}
