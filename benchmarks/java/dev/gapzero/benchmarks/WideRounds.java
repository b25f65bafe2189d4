package dev.gapzero.benchmarks;

import dev.gapzero.Gapzero;
import dev.gapzero.bench.KernelBenchmark;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.merit.Merit;
import dev.gapzero.model.Model;
import dev.gapzero.solve.History;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The global methods in wide rounds on Hard box problems, on one thread of {@code native}.
 *
 * <p>{@code rate [METHOD...]} compares ten million evaluations with the kernel's own rate, {@code
 * model} prints that problem for the command line, {@code nlopt} runs NLopt's DIRECT on the same
 * problem, and {@code solve N PROBLEMS POLISH} gives the time to a solution. Run it from the
 * project's root.
 */
public final class WideRounds {
  private static final List<String> METHODS =
      List.of("direct", "lipschitz-direct", "evolution", "branch-and-bound");
  private static final int SIZE = 50;
  private static final int EVALUATIONS = 10_000_000;
  private static final Options NATIVE = Options.defaults().withBackend("native").withThreads(1);

  private WideRounds() {}

  public static void main(String[] arguments) throws IOException {
    List<String> rest = List.of(arguments).subList(1, arguments.length);
    switch (arguments[0]) {
      case "rate" -> rates(rest.isEmpty() ? METHODS : rest);
      case "model" -> printModel();
      case "nlopt" -> nlopt();
      case "solve" ->
          timesToASolution(
              Integer.parseInt(rest.get(0)), Integer.parseInt(rest.get(1)), rest.get(2));
      default -> throw new IllegalArgumentException("say rate, model, nlopt or solve");
    }
  }

  private static void rates(List<String> methods) {
    Model model = RandomClass.HARD.model(SIZE, 1);
    double kernel =
        KernelBenchmark.run(model.formulation().problem(), Merit.REGULARIZED_GAP, NATIVE, s -> {})
            .pointsPerSecond();
    print("The kernel alone evaluates %.2f million points a second.%n", kernel / 1e6);
    print("| Method | Evaluations | Seconds | Share of the kernel's rate | Least merit value |");
    print("|---|--:|--:|--:|--:|");
    for (String method : methods) {
      Options options =
          NATIVE
              .withMethod(method)
              .withSetting("batch", "65536")
              .withSetting("polish", "false")
              .withMaxEvaluations(EVALUATIONS);
      long start = System.nanoTime();
      Result result = Gapzero.solve(model, options);
      double seconds = (System.nanoTime() - start) / 1e9;
      double least =
          result.outcome().history().steps().stream()
              .mapToDouble(History.Sample::merit)
              .min()
              .orElseThrow();
      double share = result.evaluations() / seconds / kernel;
      print(
          "| `%s` | %,d | %.2f | %.2f | %.3g |",
          method, result.evaluations(), seconds, share, least);
    }
  }

  private static void printModel() throws IOException {
    System.out.println(Files.readString(Path.of("benchmarks/models/random-box.mod")));
    print("let n := %d;", SIZE);
    List<String> names = RandomClass.HARD.parameterNames(SIZE);
    double[] numbers = RandomClass.HARD.parameters(SIZE, 1);
    for (int k = 0; k < numbers.length; k++) {
      print("let %s := %s;", names.get(k), numbers[k]);
    }
  }

  private static void nlopt() throws IOException {
    Path program = Files.createTempFile("direct", "");
    String compile =
        "cc -O3 -march=native -ffast-math benchmarks/peers/direct.c -lnlopt -lm -o \"$0\"";
    Process process =
        new ProcessBuilder(
                "sh",
                "-c",
                compile + " && \"$0\" " + SIZE + " " + EVALUATIONS + " 20",
                "" + program)
            .redirectOutput(ProcessBuilder.Redirect.INHERIT)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (Writer numbers = process.outputWriter(StandardCharsets.UTF_8)) {
      for (double number : RandomClass.HARD.parameters(SIZE, 1)) {
        numbers.write(number + "\n");
      }
    }
    process.onExit().join();
    Files.deleteIfExists(program);
  }

  /** A problem that is not solved within a second counts as taking for ever. */
  private static void timesToASolution(int size, int problems, String polish) {
    print(
        "| Method | Narrow: solved | median, ms | Default: solved | median | 65,536: solved | median |");
    print("|---|--:|--:|--:|--:|--:|--:|");
    for (String method : METHODS) {
      StringBuilder row = new StringBuilder("| `" + method + "` |");
      for (String batch : List.of(method.startsWith("branch") ? "96" : "1", "0", "65536")) {
        Options options =
            NATIVE
                .withMethod(method)
                .withSetting("batch", batch)
                .withSetting("polish", polish)
                .withMaxEvaluations(100L * EVALUATIONS)
                .withTimeLimit(Duration.ofSeconds(1));
        double[] millis = new double[problems];
        for (int seed = 0; seed < problems; seed++) {
          Model model = RandomClass.HARD.model(size, seed);
          long start = System.nanoTime();
          boolean solved = Gapzero.solve(model, options).status() == Status.SOLVED;
          millis[seed] = solved ? (System.nanoTime() - start) / 1e6 : Double.POSITIVE_INFINITY;
        }
        Arrays.sort(millis);
        long count = Arrays.stream(millis).filter(Double::isFinite).count();
        row.append(String.format(Locale.ROOT, " %d | %.0f |", count, millis[problems / 2]));
      }
      print("%s", row.toString().replace("Infinity", "-"));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
