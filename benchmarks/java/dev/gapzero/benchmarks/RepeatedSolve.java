package dev.gapzero.benchmarks;

import dev.gapzero.Gapzero;
import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import java.nio.file.Path;
import java.util.List;

/** The Java side of {@code from_python.py}: prints the seconds that one more solve takes. */
public final class RepeatedSolve {
  private RepeatedSolve() {}

  /** Takes the model, the number of rounds, and the solves in each. The best round counts. */
  public static void main(String[] args) {
    Model model = ModelReader.defaults().withParameter("demand").load(Path.of(args[0]), List.of());
    int solves = Integer.parseInt(args[2]);
    double best = Double.POSITIVE_INFINITY;
    double total = 0;
    for (int round = 0; round < Integer.parseInt(args[1]); round++) {
      long start = System.nanoTime();
      total = 0;
      for (int k = 0; k < solves; k++) {
        Options options = Options.defaults().withParameter("demand", 2500 + 5000.0 * k / solves);
        total += Gapzero.solve(model, options).solution().value("q[1]");
      }
      best = Math.min(best, (double) (System.nanoTime() - start) / 1e9 / solves);
    }
    System.out.println(best + " " + total);
  }
}
