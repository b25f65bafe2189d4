package dev.gapzero.support;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.io.ModelReader;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The test problems of the source papers, and their solution sets from {@code answers.py}. */
public final class Papers {
  private static final Path FOLDER = Path.of("src", "test", "resources", "papers");

  private static final Json ANSWERS = Json.read(FOLDER.resolve("answers.json"));

  private Papers() {}

  /** A star marks Majig's variant with more constraints. */
  public static List<String> names() {
    return List.of(
        """
        badfree badfree* explcp explcp* josephy josephy* kojshin kojshin* nash nash*
        mathinum mathinum* mathinum-paired mathinum*-paired
        mathisum mathisum* mathisum-paired mathisum*-paired
        P1 P2 P3 P4 P4-affine P5 P5-affine P6
        taji-3.1-rho10 taji-3.1-rho20 taji-3.2 taji-4.1 taji-4.3 taji-4.4.1 taji-4.5
        taji-5.1 taji-5.2 taji-5.3 taji-5.4 taji-5.4-printed nurminskii-vi nurminskii-vli"""
            .split("\\s+"));
  }

  public static Model model(String name) {
    return ModelReader.parse(text(name));
  }

  /** The problem in the model language. More statements may follow it. */
  public static String text(String name) {
    if (name.contains("*")) {
      String family = name.startsWith("kojshin") ? "josephy" : name.substring(0, name.indexOf('*'));
      return text(name.replace("*", "")) + model(family + "-star", "");
    }
    if (name.startsWith("P")) {
      boolean absolute = name.equals("P4") || name.equals("P5");
      return model(absolute ? "absolute" : "affine", read(name.substring(0, 2) + ".dat"));
    }
    return switch (name) {
      case "taji-3.1-rho10" -> model("taji-3.1", "param rho := 10;");
      case "taji-3.1-rho20" -> model("taji-3.1", "param rho := 20;");
      case "taji-4.1" -> model("josephy", "");
      case "taji-5.4-printed" -> model("taji-5.4", "param slope := 10;");
      default -> model(name, "");
    };
  }

  /** The listed solutions. Of a continuum, these are its corners. */
  public static List<double[]> solutions(String name) {
    return answer(name).get("solutions").items().stream().map(Papers::vector).toList();
  }

  public static boolean hasContinuum(String name) {
    return answer(name).has("segments") || answer(name).has("rays");
  }

  /** Fails unless the result is a listed solution, or lies on the continuum. */
  public static void assertListed(String name, Result result) {
    assertEquals(Status.SOLVED, result.status(), () -> name + " " + result.notes());
    double[] x = result.solution().values().values().stream().mapToDouble(v -> v).toArray();
    assertTrue(distance(name, x) <= 1e-6 * Math.max(1, Vectors.largest(x)), name + " " + result);
  }

  /** From a point to the solution set. */
  public static double distance(String name, double[] x) {
    Json answer = answer(name);
    double least = Double.POSITIVE_INFINITY;
    for (double[] solution : solutions(name)) {
      least = Math.min(least, Vectors.largest(Vectors.difference(x, solution)));
    }
    for (Json segment : answer.has("segments") ? answer.get("segments").items() : List.<Json>of()) {
      double[] from = vector(segment.items().get(0));
      double[] direction = Vectors.difference(vector(segment.items().get(1)), from);
      least = Math.min(least, distance(x, from, direction, 1));
    }
    for (Json ray : answer.has("rays") ? answer.get("rays").items() : List.<Json>of()) {
      double[] direction = vector(ray.get("direction"));
      least = Math.min(least, distance(x, vector(ray.get("origin")), direction, Double.MAX_VALUE));
    }
    return least;
  }

  /** The constraints' multipliers in their order; empty where none are listed. */
  public static double[] multipliers(String name) {
    Json answer = answer(name);
    return answer.has("multipliers") ? vector(answer.get("multipliers")) : new double[0];
  }

  private static double distance(double[] x, double[] from, double[] direction, double end) {
    double t =
        Vectors.dot(Vectors.difference(x, from), direction) / Vectors.dot(direction, direction);
    double[] nearest = Vectors.along(from, Math.max(0, Math.min(end, t)), direction);
    return Vectors.largest(Vectors.difference(x, nearest));
  }

  private static Json answer(String name) {
    return ANSWERS.get(name);
  }

  private static double[] vector(Json list) {
    return list.items().stream().mapToDouble(Json::number).toArray();
  }

  private static String model(String file, String data) {
    return read(file + ".mod") + "\ndata;\n" + data + "\nmodel;\n";
  }

  private static String read(String file) {
    try {
      return Files.readString(FOLDER.resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
