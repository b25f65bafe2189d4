package dev.gapzero.benchmarks;

import dev.gapzero.Gapzero;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The share of random box problems that the default method solves, and its time beside PATH's.
 *
 * <p>Arguments: the program built from benchmarks/siconos/cournot.c, the first seed, the number of
 * problems in a class, and the sizes. PATH 4.7's medians were measured when Siconos ran at 70,000
 * solves a second, and are scaled by its rate now. Each timed call is a model's second solve: like
 * PATH's times it leaves out differentiation, and it includes verification.
 */
public final class RandomBoxes {
  private static final double SICONOS_RATE = 70_000;
  private static final List<RandomClass> CLASSES =
      List.of(RandomClass.AFFINE, RandomClass.MILD, RandomClass.HARD);

  /** Microseconds by size, for each class in turn. */
  private static final Map<Integer, List<Integer>> PATH =
      Map.of(5, List.of(80, 128, 117), 10, List.of(220, 387, 284), 20, List.of(939, 1598, 2440));

  private static final Options ONE_THREAD = Options.defaults().withThreads(1);

  private RandomBoxes() {}

  public static void main(String[] arguments) throws IOException {
    long firstSeed = Long.parseLong(arguments[1]);
    int count = Integer.parseInt(arguments[2]);
    for (int seed = 0; seed < 4500; seed++) {
      Gapzero.solve(CLASSES.get(seed % 3).model(seed % 2 == 0 ? 5 : 12, seed), ONE_THREAD);
    }
    double rate = siconosRate(arguments[0]);
    System.out.printf(Locale.ROOT, "Siconos: %.0f solves a second%n%n", rate);
    System.out.println(
        "| Class | n | Solved | Median, µs | PATH, µs | First solve, µs | Slowest, ms |");
    System.out.println("|---|--:|--:|--:|--:|--:|--:|");
    for (RandomClass kind : CLASSES) {
      for (String size : List.of(arguments).subList(3, arguments.length)) {
        int n = Integer.parseInt(size);
        List<Integer> path = PATH.get(n);
        String scaled =
            path == null
                ? "-"
                : Long.toString(Math.round(path.get(CLASSES.indexOf(kind)) * SICONOS_RATE / rate));
        measure(kind, n, firstSeed, count, scaled);
      }
    }
  }

  private static void measure(RandomClass kind, int n, long firstSeed, int count, String path) {
    double[] first = new double[count];
    double[] second = new double[count];
    int solved = 0;
    for (int k = 0; k < count; k++) {
      Model model = kind.model(n, firstSeed + k);
      long start = System.nanoTime();
      solved += Gapzero.solve(model, ONE_THREAD).status() == Status.SOLVED ? 1 : 0;
      long between = System.nanoTime();
      Gapzero.solve(model, ONE_THREAD);
      first[k] = (between - start) / 1e3;
      second[k] = (System.nanoTime() - between) / 1e3;
    }
    Arrays.sort(first);
    Arrays.sort(second);
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d of %d | %.0f | %s | %.0f | %.1f |%n",
        kind,
        n,
        solved,
        count,
        second[count / 2],
        path,
        first[count / 2],
        second[count - 1] / 1e3);
  }

  static double siconosRate(String program) throws IOException {
    Process process = new ProcessBuilder(program, "50000").start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return Double.parseDouble(output.substring(0, output.indexOf(' ')));
  }
}
