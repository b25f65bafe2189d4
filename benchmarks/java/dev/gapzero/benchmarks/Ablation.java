package dev.gapzero.benchmarks;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Scrambled;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/**
 * What each stage of the default method answers first, and what goes unanswered without it. For a
 * stage before {@code interval}, the global searches from there on are left out too.
 *
 * <p>Arguments: the stages, with commas between; the processor seconds for each solve; and model
 * files, each perhaps with a value, as in {@code FILE:R=3}. It adds a scrambled twin of each {@code
 * .nl} file, random box problems, and two models with a jump and a narrow domain.
 */
public final class Ablation {
  private static final List<String> SMALL =
      List.of(
          "var x; c: (if x < 500 then 1 else x - 700) = 0;",
          "var x {1..200}; gap {i in 1..199}: log(x[i+1] - x[i]) = 1; first: x[1] = 0;");

  private Ablation() {}

  public static void main(String[] arguments) {
    List<String> stages = List.of(arguments[0].split(",", -1));
    double seconds = Double.parseDouble(arguments[1]);
    Map<String, List<String>> first = new LinkedHashMap<>();
    Map<String, List<String>> lost = new LinkedHashMap<>();
    Map<String, Model> models = models(List.of(arguments).subList(2, arguments.length));
    models.forEach(
        (name, model) -> {
          String stage = answeringStage(model, seconds, stages);
          first.computeIfAbsent(stage, key -> new ArrayList<>()).add(name);
          int global = stages.indexOf("interval");
          List<String> others =
              stages.subList(0, stages.indexOf(stage) < global ? global : stages.size()).stream()
                  .filter(other -> !other.equals(stage))
                  .toList();
          if (!stage.isEmpty() && answeringStage(model, seconds, others).isEmpty()) {
            lost.computeIfAbsent(stage, key -> new ArrayList<>()).add(name);
          }
        });
    System.out.println("| Stage | Answers first | Lost without it |\n|---|--:|---|");
    for (String stage : stages) {
      List<String> names = first.getOrDefault(stage, List.of());
      System.out.println(
          "| " + stage + " | " + names.size() + " | " + lost.getOrDefault(stage, List.of()) + " |");
    }
    System.out.println(models.size() + " models. Unanswered: " + first.getOrDefault("", List.of()));
  }

  private static Map<String, Model> models(List<String> files) {
    Map<String, Model> models = new LinkedHashMap<>();
    for (String file : files) {
      try {
        String[] parts = file.split("[:=]", -1);
        ModelReader reader = ModelReader.defaults();
        reader = parts.length == 3 ? reader.withValue(parts[1], parts[2]) : reader;
        Model model = reader.load(Path.of(parts[0]), List.of());
        model.formulation().problem();
        models.put(Path.of(file).getFileName() + "#" + models.size(), model);
        if (file.endsWith(".nl")) {
          models.put(
              "twin of " + Path.of(file).getFileName() + "#" + models.size(),
              Scrambled.of(model, 0));
        }
      } catch (InputException e) {
        System.out.println("Passed over: " + e.getMessage());
      }
    }
    SMALL.forEach(text -> models.put(text, ModelReader.parse(text)));
    for (RandomClass kind : List.of(RandomClass.AFFINE, RandomClass.MILD, RandomClass.HARD)) {
      for (int seed = 0; seed < 60; seed++) {
        int n = seed % 20 == 0 ? 120 : seed % 4 == 0 ? 50 : 20;
        models.put(kind + "-" + n + "-" + seed, kind.model(n, seed));
      }
    }
    return models;
  }

  /** Empty if the stages neither find a solution nor prove that there is none. */
  private static String answeringStage(Model model, double seconds, List<String> stages) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long end = clock.getCurrentThreadCpuTime() + (long) (1e9 * seconds);
    Options options =
        Options.defaults()
            .withThreads(1)
            .withCancellation(() -> clock.getCurrentThreadCpuTime() > end);
    AtomicReference<String> finder = new AtomicReference<>("");
    Result result =
        Gapzero.solve(
            model,
            options
                .withSetting("stages", String.join(",", stages))
                .withTrace(
                    line -> {
                      if (line.contains("found a solution")) {
                        finder.set(line.substring(0, line.indexOf(':')));
                      }
                    }));
    if (result.status() == Status.NO_SOLUTION) {
      return "interval";
    }
    return result.status() == Status.SOLVED ? finder.get() : "";
  }
}
