package dev.gapzero.benchmarks;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Json;
import dev.gapzero.support.Scrambled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The default method on published models, beside PATH's recorded results.
 *
 * <p>Arguments: what to measure, and folders of {@code .nl} files. An {@code expected.json} beside
 * them may give, by name, {@code solvable}, {@code path} (its verdict) and {@code path_seconds}.
 *
 * <ul>
 *   <li>{@code path PROGRAM}: verdicts and times. PATH's seconds were recorded when Siconos solved
 *       33,000 markets a second, and are scaled by the rate that the program reports now. A time is
 *       the median of five first solves of the model, read anew, in a warm JVM on one thread. It
 *       includes pairing, differentiation and verification.
 *   <li>{@code twins COUNT}: verdicts on scrambled twins of the models that are known to be
 *       solvable.
 * </ul>
 */
public final class RealModels {
  private static final double SICONOS_RATE = 33_000;
  private static final int WARM_UP_ROUNDS = 12;
  private static final int REPEATS = 5;

  private static final Options OPTIONS =
      Options.defaults().withThreads(1).withTimeLimit(Duration.ofSeconds(10));

  private static final Json NOT_RECORDED =
      Json.parse("{\"solvable\": null, \"path\": \"not run\"}");

  private record Entry(String name, Path file, Json expected) {
    boolean isSolvable() {
      return expected.get("solvable").text().equals("true");
    }

    boolean isSolvedByPath() {
      return expected.has("path_seconds");
    }

    Model read() {
      return ModelReader.read(file);
    }
  }

  private RealModels() {}

  public static void main(String[] arguments) throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (String name : List.of(arguments).subList(2, arguments.length)) {
      Path folder = Path.of(name);
      Path answers = folder.resolve("expected.json");
      Json recorded = Files.exists(answers) ? Json.read(answers) : Json.parse("{}");
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.filter(each -> each.toString().endsWith(".nl")).sorted().toList()) {
          String model = file.getFileName().toString().replaceFirst("\\.nl$", "");
          Json expected = recorded.members().getOrDefault(model, NOT_RECORDED);
          entries.add(new Entry(folder.getFileName() + "/" + model, file, expected));
        }
      }
    }
    if (arguments[0].equals("twins")) {
      solveTwins(entries, Integer.parseInt(arguments[1]));
    } else {
      if (entries.stream().anyMatch(Entry::isSolvedByPath)) {
        compareTimes(entries.stream().filter(Entry::isSolvedByPath).toList(), arguments[1]);
      }
      listVerdicts(entries.stream().filter(entry -> !entry.isSolvedByPath()).toList());
    }
  }

  private static void compareTimes(List<Entry> entries, String siconos) throws IOException {
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      entries.forEach(entry -> Gapzero.solve(entry.read(), OPTIONS));
    }
    double rate = RandomBoxes.siconosRate(siconos);
    System.out.println("| Model | Status | ms | PATH, ms | Ratio |\n|---|---|--:|--:|--:|");
    List<double[]> times = new ArrayList<>();
    for (Entry entry : entries) {
      double[] repeats = new double[REPEATS];
      Status status = Status.SOLVED;
      for (int k = 0; k < REPEATS; k++) {
        Model model = entry.read();
        long start = System.nanoTime();
        status = Gapzero.solve(model, OPTIONS).status();
        repeats[k] = (System.nanoTime() - start) / 1e6;
      }
      double ours = median(repeats);
      double path = 1e3 * entry.expected.get("path_seconds").number() * SICONOS_RATE / rate;
      print("| %s | %s | %.2f | %.2f | %.2f |", entry.name, status, ours, path, ours / path);
      if (status == Status.SOLVED) {
        times.add(new double[] {ours, path, ours / path});
      }
    }
    double[] medians = new double[3];
    Arrays.setAll(medians, k -> median(times.stream().mapToDouble(t -> t[k]).toArray()));
    print(
        "%nSiconos: %.0f a second. Solved %d of PATH's %d. Medians: %.2f ms, PATH %.2f ms; of the"
            + " ratios %.2f. Totals: %.0f ms, PATH %.0f ms.%n",
        rate,
        times.size(),
        entries.size(),
        medians[0],
        medians[1],
        medians[2],
        times.stream().mapToDouble(t -> t[0]).sum(),
        times.stream().mapToDouble(t -> t[1]).sum());
  }

  private static void listVerdicts(List<Entry> entries) {
    System.out.println(
        "| Model | Known solvable | PATH | Status | Seconds |\n|---|---|---|---|--:|");
    for (Entry entry : entries) {
      Result result = Gapzero.solve(entry.read(), OPTIONS);
      print(
          "| %s | %s | %s | %s | %.2f |",
          entry.name,
          entry.isSolvable() ? "yes" : "no",
          entry.expected.get("path").text(),
          result.status(),
          result.seconds());
    }
  }

  private static void solveTwins(List<Entry> entries, int count) {
    Map<String, Integer> failures = new TreeMap<>();
    List<Entry> solvable = entries.stream().filter(Entry::isSolvable).toList();
    for (Entry entry : solvable) {
      for (int seed = 0; seed < count; seed++) {
        if (Gapzero.solve(Scrambled.of(entry.read(), seed), OPTIONS).status() != Status.SOLVED) {
          failures.merge(entry.name, 1, Integer::sum);
        }
      }
    }
    print("%d twins of each of %d models. Unsolved: %s", count, solvable.size(), failures);
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not on the class path.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
