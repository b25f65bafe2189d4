package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Solves one model for many values of its parameters, compiling it once.
 *
 * <pre>{@code
 * Sweep.of(model).run(
 *     Scenarios.grid("demand", 2500, 7500, 1_000_000),
 *     row -> System.out.println(row.solution().value("q[1]")));
 * }</pre>
 *
 * <p>Immutable: each {@code with} gives a changed copy. A parameter can be swept if {@link
 * Model#parameter} added it, or if the model's reader was told to keep it.
 */
public final class Sweep {
  private final Model model;
  private final Options options;
  private final boolean cold;
  private final boolean firstOrder;
  private final List<String> columns;
  private final List<String> sensitivities;

  private Sweep(
      Model model,
      Options options,
      boolean cold,
      boolean firstOrder,
      List<String> columns,
      List<String> sensitivities) {
    this.model = model;
    this.options = options;
    this.cold = cold;
    this.firstOrder = firstOrder;
    this.columns = columns;
    this.sensitivities = sensitivities;
  }

  public static Sweep of(Model model) {
    return new Sweep(model, Options.defaults(), false, false, List.of(), List.of());
  }

  /** As for a single solve. The limits on time and evaluations hold for each row by itself. */
  public Sweep withOptions(Options other) {
    return new Sweep(model, other, cold, firstOrder, columns, sensitivities);
  }

  /** Whether each row starts from the model's own start, and not from a neighbour's solution. */
  public Sweep withColdStarts(boolean coldStarts) {
    return new Sweep(model, options, coldStarts, firstOrder, columns, sensitivities);
  }

  /**
   * Whether a game's first-order conditions suffice. That skips the slow search for a player's
   * better choice, so that {@link Row.Solution#onlyStationary} may miss one.
   */
  public Sweep withFirstOrderOnly(boolean suffices) {
    return new Sweep(model, options, cold, suffices, columns, sensitivities);
  }

  /**
   * Reports the named variables, objectives and defined variables in place of all variables. A bare
   * name stands for all of its entries.
   */
  public Sweep withColumns(List<String> names) {
    return new Sweep(model, options, cold, firstOrder, List.copyOf(names), sensitivities);
  }

  /** Also asks for the derivatives of each solution by a parameter, swept or not. */
  public Sweep withSensitivity(String parameter) {
    List<String> more = new ArrayList<>(sensitivities);
    more.add(parameter);
    return new Sweep(model, options, cold, firstOrder, columns, List.copyOf(more));
  }

  /**
   * Solves the scenarios in constant memory, and hands their results over in order, on the calling
   * thread. A row that is bad or unsolved has its status, and the rest go on.
   *
   * @return how many rows were handed over: all, unless the sweep was cancelled
   */
  public long run(Scenarios scenarios, Consumer<Row> consumer) {
    Source source = source(scenarios);
    Plan plan = plan(source);
    try (SweepEngine engine =
        new SweepEngine(plan, "auto", source.rows(), new SweepListener() {})) {
      return engine.run(
          source,
          0,
          results -> results,
          results -> {
            for (int k = 0; k < results.chunk().size(); k++) {
              consumer.accept(new Row(plan, results, k));
            }
          });
    }
  }

  /**
   * Solves the scenarios in constant memory, and keeps only the distribution of each reported
   * value. Draws and grids are made on the device, and no row comes back from it.
   */
  public SweepSummary summarize(Scenarios scenarios) {
    Source source = source(scenarios);
    Plan plan = plan(source);
    SummaryAccumulator total = new SummaryAccumulator(plan);
    try (SweepEngine engine =
        SweepEngine.forSummary(plan, "auto", source, new SweepListener() {})) {
      engine.summarize(source, 0, total::merge);
    }
    return total.summary();
  }

  private Source source(Scenarios scenarios) {
    return scenarios.source(model.formulation().parameterNames(), options.seed());
  }

  private Plan plan(Source source) {
    return new Plan(model, source.names(), List.of(), request());
  }

  @Internal
  public Model model() {
    return model;
  }

  @Internal
  public Request request() {
    return new Request(options, cold, firstOrder, columns, sensitivities);
  }
}
