package dev.gapzero.support;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.io.ModelReader;
import dev.gapzero.method.Methods;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Solve;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One model of MCPLIB with its known solutions, to be solved from other starts or in other units.
 */
public record Mcplib(String name, Formulation formulation, Json solutions) {
  /** How a solve ended. */
  public enum Ending {
    LISTED,
    OTHER_SOLUTION,
    UNSOLVED
  }

  /** Reads a model from a folder that has an {@code expected.json}. */
  public static Mcplib read(Path folder, String name) {
    Json expected = Json.read(folder.resolve("expected.json")).get(name);
    List<Path> files =
        expected.get("files").items().stream().map(file -> folder.resolve(file.text())).toList();
    Formulation formulation =
        ModelReader.defaults().load(files.get(0), files.subList(1, files.size())).formulation();
    return new Mcplib(name, formulation, expected.get("solutions"));
  }

  public static List<String> names(Path folder) {
    return List.copyOf(Json.read(folder.resolve("expected.json")).members().keySet());
  }

  public Solve.Ending solve(double[] start, Options options) {
    return Solve.run(Methods.named(options.method()), formulation.problem(), start, options);
  }

  /** Starts uniformly within the bounds, and within ten times each entry's size of the model's. */
  public Ending solveFromRandomStart(SplittableRandom random) {
    Problem problem = formulation.problem();
    double[] start = new double[problem.size()];
    for (int i = 0; i < start.length; i++) {
      double reach = 10 * Math.max(1, Math.abs(problem.start()[i]));
      double from = Math.max(problem.lower()[i], problem.start()[i] - reach);
      double to = Math.min(problem.upper()[i], problem.start()[i] + reach);
      start[i] = from + random.nextDouble() * (to - from);
    }
    return ending(solve(start, Options.defaults()));
  }

  /** Multiplies each row and each variable by its own factor of up to 10^±4. */
  public Ending solveRescaled(SplittableRandom random) {
    Structure original = formulation.problem().structure();
    Graph graph = original.graph();
    double[] unit = random.doubles(original.size(), -4, 4).map(e -> Math.pow(10, e)).toArray();
    List<Expr> rows =
        Substitution.apply(
            original.map(),
            graph,
            leaf -> leaf.op() == Op.VARIABLE ? leaf.times(unit[leaf.index()]) : leaf);
    List<Unknown> unknowns = new ArrayList<>();
    for (int i = 0; i < unit.length; i++) {
      Unknown u = original.unknowns().get(i);
      unknowns.add(
          new Unknown(
              u.name(),
              u.place(),
              u.rowName(),
              rows.get(i).times(Math.pow(10, random.nextDouble(-4, 4))),
              u.lower().dividedBy(unit[i]),
              u.upper().dividedBy(unit[i]),
              u.pairLower().dividedBy(unit[i]),
              u.pairUpper().dividedBy(unit[i]),
              u.start().dividedBy(unit[i])));
    }
    Problem problem = new Problem(Structure.box(graph, unknowns), new double[0]);
    return ending(
        Solve.run(Methods.named("auto"), problem, problem.start(), Options.defaults()), unit);
  }

  public Ending ending(Solve.Ending outcome) {
    double[] ones = new double[outcome.problem().size()];
    Arrays.fill(ones, 1);
    return ending(outcome, ones);
  }

  private Ending ending(Solve.Ending outcome, double[] unit) {
    if (!outcome.findings().hasSolution()) {
      return Ending.UNSOLVED;
    }
    double[] found = outcome.findings().solutions().get(0).candidate().point();
    double[] point = IntStream.range(0, unit.length).mapToDouble(i -> found[i] * unit[i]).toArray();
    double[] values = formulation.values(point, new double[0]);
    return solutions.items().stream().anyMatch(listed -> matches(listed, values))
        ? Ending.LISTED
        : Ending.OTHER_SOLUTION;
  }

  private boolean matches(Json listed, double[] values) {
    return listed.members().entrySet().stream()
        .allMatch(
            entry -> {
              double wanted = entry.getValue().number();
              double value = values[formulation.variableNames().indexOf(entry.getKey())];
              return Math.abs(value - wanted) <= 1e-6 * Math.max(1, Math.abs(wanted));
            });
  }
}
