package dev.gapzero.benchmarks;

import dev.gapzero.kernel.Batch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the C and NumPy programs of benchmarks/peers on one workload's points. */
final class MeritPeers implements AutoCloseable {
  /** A rate in points per second, and the values that came with it. */
  record Timing(double rate, double[] values) {}

  /** The doubles that AVX-512's registers hold with room to spare. */
  private static final int MOST_SUMS = 160;

  private static final double TRIAL_SECONDS = 0.04;

  private final Path folder = Files.createTempDirectory("gapzero-peers");
  private final Workload workload;
  private final int n;
  private @Nullable String fastest;

  MeritPeers(Workload workload, Batch points) throws IOException {
    this.workload = workload;
    n = points.rows();
    double[] rows = new double[n * points.size()];
    Arrays.setAll(rows, k -> points.get(k / points.size(), k % points.size()));
    write("numbers", workload.numbers(n));
    write("points", rows);
  }

  Timing c(double seconds) throws IOException {
    if (fastest == null) {
      fastest = fastestShape();
    }
    return time(List.of(fastest), seconds);
  }

  /** Compiles the C program with each shape of tile, and times them all twice, in turn. */
  private String fastestShape() throws IOException {
    List<String> programs = new ArrayList<>();
    for (int tile : new int[] {8, 16, 32}) {
      for (int rows : workload == Workload.COURNOT ? new int[] {1} : new int[] {1, 2, 5, 10}) {
        if (n % rows == 0 && tile * rows <= MOST_SUMS) {
          programs.add(compile(tile, rows));
        }
      }
    }
    String best = programs.get(0);
    double bestRate = 0;
    for (int turn = 0; turn < 2 * programs.size(); turn++) {
      String program = programs.get(turn % programs.size());
      double rate = time(List.of(program), TRIAL_SECONDS).rate;
      if (rate > bestRate) {
        best = program;
        bestRate = rate;
      }
    }
    return best;
  }

  private String compile(int tile, int rows) throws IOException {
    String program = folder.resolve("merit-" + tile + "-" + rows).toString();
    // The compiler that gapzero uses, with any flags that narrow its vectors.
    List<String> command =
        new ArrayList<>(List.of(System.getenv().getOrDefault("GAPZERO_CC", "cc").split(" +", -1)));
    command.addAll(List.of("-O3", "-ffast-math", "-fopenmp-simd"));
    if (System.getProperty("os.arch").matches("amd64|x86_64")) {
      command.addAll(1, List.of("-march=native", "-mprefer-vector-width=512"));
    }
    command.addAll(List.of("-DN=" + n, "-D" + workload, "-DTILE=" + tile, "-DROWS=" + rows));
    command.addAll(List.of("benchmarks/peers/merit.c", "-o", program, "-lm"));
    run(command);
    return program;
  }

  Timing numpy(double seconds) throws IOException {
    String python = System.getenv().getOrDefault("PYTHON", "python3");
    return time(List.of(python, "benchmarks/peers/merit.py", workload.name(), "" + n), seconds);
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }

  private Timing time(List<String> program, double seconds) throws IOException {
    List<String> command = new ArrayList<>(program);
    Stream.of("numbers", "points", "values")
        .forEach(name -> command.add(folder.resolve(name).toString()));
    command.add("" + seconds);
    double rate = Double.parseDouble(run(command));
    byte[] bytes = Files.readAllBytes(folder.resolve("values"));
    double[] values = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer().get(values);
    return new Timing(rate, values);
  }

  private void write(String name, double[] numbers) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocate(numbers.length * Double.BYTES).order(ByteOrder.nativeOrder());
    bytes.asDoubleBuffer().put(numbers);
    Files.write(folder.resolve(name), bytes.array());
  }

  private static String run(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command.get(0) + " failed");
    }
    return output;
  }
}
