package dev.gapzero.bench;

import java.util.List;
import java.util.stream.Stream;

/**
 * How the methods did on a suite.
 *
 * @param trials for each problem, one for each method in turn
 */
public record SuiteResults(String suite, List<String> methods, List<List<Trial>> trials) {
  Stream<Trial> of(int method) {
    return trials.stream().map(row -> row.get(method));
  }

  /** For each problem, a method's cost over the least of any; infinite where it did not pass. */
  double[] performanceRatios(int method) {
    return trials.stream()
        .mapToDouble(
            row -> {
              double cost = row.get(method).cost();
              double least = row.stream().mapToDouble(Trial::cost).min().orElseThrow();
              return Double.isFinite(cost) ? cost / least : cost;
            })
        .toArray();
  }

  /** For each problem, a method's cost in units of n + 1 evaluations, a simplex gradient. */
  double[] simplexGradients(int method) {
    return of(method).mapToDouble(trial -> trial.cost() / (trial.size() + 1)).toArray();
  }
}
