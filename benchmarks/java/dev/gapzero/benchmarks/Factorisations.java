package dev.gapzero.benchmarks;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.io.ModelReader;
import dev.gapzero.linalg.Lu;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Times one factorisation beside SuiteSparse's. The matrix is a model's Jacobian near its start,
 * with ones added on the diagonal for bounded variables, as at the start of an interior path.
 *
 * <p>Each argument is a model and its settings: {@code obstacle.mod,M=300,N=300}. It needs
 * libsuitesparse-dev and an optimised BLAS. Run it from the project's root.
 */
public final class Factorisations {
  private static final double SECONDS = 2;

  private Factorisations() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println(
        "| Model | Unknowns | Entries | First, with ordering | One thread | Two | UMFPACK | CHOLMOD |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (String argument : arguments) {
      List<String> words = List.of(argument.split(",", -1));
      ModelReader reader = ModelReader.defaults();
      for (String setting : words.subList(1, words.size())) {
        reader = reader.withValue(setting.split("=", -1)[0], setting.split("=", -1)[1]);
      }
      Path file = Path.of(words.get(0));
      System.out.print("| " + argument.substring(argument.lastIndexOf('/') + 1));
      compare(reader.load(file, List.of()).formulation().problem().kktForm());
    }
  }

  private static void compare(Problem box) throws IOException {
    Problem problem = Lifting.of(box);
    double[] x = Lifting.extend(box, Arrays.stream(box.start()).map(v -> v + 1).toArray());
    Jacobian jacobian = problem.structure().jacobian();
    Pattern pattern = new Pattern(jacobian.rowStart(), jacobian.columns());
    double[] values =
        new Interpreter(problem.structure().jacobianTape(), problem.parameters()).evaluate(x);
    double[] shift = new double[x.length];
    Arrays.setAll(shift, i -> Double.isFinite(problem.pairLower()[i]) ? 1 : 0);
    Lu alone = Lu.of(pattern);
    System.out.printf(
        Locale.ROOT,
        " | %,d | %,d | %.0f | %.0f | %.0f | %s |%n",
        x.length,
        values.length,
        leastMillis(alone, values, shift, 0),
        leastMillis(alone, values, shift, SECONDS),
        leastMillis(Lu.of(pattern, new Work(() -> false, 2)), values, shift, SECONDS),
        suiteSparse(pattern, values, shift));
  }

  private static double leastMillis(Lu lu, double[] values, double[] shift, double seconds) {
    long least = Long.MAX_VALUE;
    long first = System.nanoTime();
    do {
      long start = System.nanoTime();
      if (!lu.factor(values, shift)) {
        throw new AssertionError("the matrix is singular");
      }
      least = Math.min(least, System.nanoTime() - start);
    } while (System.nanoTime() - first < seconds * 1e9);
    return least / 1e6;
  }

  private static String suiteSparse(Pattern pattern, double[] values, double[] shift)
      throws IOException {
    Path program = Files.createTempFile("factor", "");
    String script =
        "cc -O2 -I/usr/include/suitesparse benchmarks/peers/factor.c -lumfpack -lcholmod -lm"
            + " -o \"$0\" && OPENBLAS_NUM_THREADS=1 OMP_THREAD_LIMIT=1 \"$0\"";
    Process process =
        new ProcessBuilder("sh", "-c", script, program.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (Writer matrix = process.outputWriter(StandardCharsets.UTF_8)) {
      matrix.write(shift.length + " " + (values.length + shift.length) + "\n");
      for (int i = 0; i < shift.length; i++) {
        matrix.write(i + " " + i + " " + shift[i] + "\n");
        for (int k = pattern.start(i); k < pattern.start(i + 1); k++) {
          matrix.write(i + " " + pattern.column(k) + " " + values[k] + "\n");
        }
      }
    }
    String times = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.onExit().join();
    Files.deleteIfExists(program);
    return times.strip();
  }
}
