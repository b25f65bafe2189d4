package dev.gapzero.benchmarks;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.support.Json;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The time to find and prove all solutions of some systems, warm and on one thread, beside IBEX's
 * and perhaps that of another version of gapzero.
 *
 * <p>Arguments: the folder of the models and their expected.json, and optionally a backend and the
 * folder with the other version's jars. The two versions take turns in this process.
 */
public final class Systems {
  private static final int RUNS = 30;

  private Systems() {}

  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    Path folder = Path.of(arguments[0]);
    String backend = arguments.length > 1 ? arguments[1] : "auto";
    Method other = arguments.length > 2 ? secondsIn(Path.of(arguments[2])) : null;
    Map<String, Json> expected =
        new TreeMap<>(Json.read(folder.resolve("expected.json")).members());
    Map<String, Double> own = new TreeMap<>();
    Map<String, Double> others = new TreeMap<>();
    for (int run = 0; run < RUNS; run++) {
      for (String name : expected.keySet()) {
        Path model = folder.resolve(name + ".mod");
        int count = (int) expected.get(name).get("count").number();
        own.merge(name, seconds(model, backend, count), Math::min);
        others.merge(
            name,
            other == null ? Double.NaN : (double) other.invoke(null, model, backend, count),
            Math::min);
      }
    }
    System.out.println("| Model | Solutions | Milliseconds | Other version | IBEX |");
    System.out.println("|---|--:|--:|--:|--:|");
    double otherLogs = 0;
    double ibexLogs = 0;
    int compared = 0;
    for (String name : expected.keySet()) {
      Json answer = expected.get(name);
      double ibex = answer.has("ibex_seconds") ? answer.get("ibex_seconds").number() : Double.NaN;
      System.out.printf(
          "| %s | %.0f | %.1f | %.1f | %.0f |%n",
          name,
          answer.get("count").number(),
          1e3 * own.get(name),
          1e3 * others.get(name),
          1e3 * ibex);
      if (!Double.isNaN(ibex)) {
        otherLogs += Math.log(others.get(name) / own.get(name));
        ibexLogs += Math.log(ibex / own.get(name));
        compared++;
      }
    }
    System.out.printf(
        "%nOn IBEX's systems, as a geometric mean: %.2f times as fast as the other version, and %.1f times as fast as IBEX%n",
        Math.exp(otherLogs / compared), Math.exp(ibexLogs / compared));
  }

  /** The solving thread's CPU time for a model that has so many solutions. */
  public static double seconds(Path file, String backend, int count) {
    Model model = ModelReader.read(file);
    Options options = Options.defaults().withAll(true).withThreads(1).withBackend(backend);
    long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Result result = Gapzero.solve(model, options);
    long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
    if (!result.complete() || result.solutions().size() != count) {
      throw new IllegalStateException(file + " has the wrong answer " + result);
    }
    return 1e-9 * nanos;
  }

  /** The method {@link #seconds}, linked to the jars in a folder. */
  private static Method secondsIn(Path folder) throws IOException, ReflectiveOperationException {
    List<URL> path = new ArrayList<>();
    try (DirectoryStream<Path> jars = Files.newDirectoryStream(folder, "*.jar")) {
      for (Path jar : jars) {
        path.add(jar.toUri().toURL());
      }
    }
    path.add(Systems.class.getProtectionDomain().getCodeSource().getLocation());
    return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())
        .loadClass(Systems.class.getName())
        .getMethod("seconds", Path.class, String.class, int.class);
  }
}
