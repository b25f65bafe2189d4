package dev.gapzero.bench;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.kernel.Backends;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.merit.MeritContext;
import dev.gapzero.merit.MeritFunction;
import dev.gapzero.method.Methods;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Setting;
import dev.gapzero.solve.Solve;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs several methods on one problem after another.
 *
 * <p>A method passes when the verifier accepts its point or, given a gate τ, by the test of Moré
 * and Wild (2009): f ≤ f_L + τ (f(x₀) - f_L), where f_L is the least that any of the methods
 * reached. As in Lucidi et al., f is the regularised gap; with constraints it is the linearised
 * D-gap.
 */
public final class MethodComparison {
  private final List<Method> methods;
  private final Options options;
  private final Map<String, String> settings;
  private final OptionalDouble gate;
  private final Consumer<String> notes;

  /** Each setting goes to those of the methods that have it. */
  public MethodComparison(
      List<String> methodNames,
      Options options,
      Map<String, String> settings,
      OptionalDouble gate,
      Consumer<String> notes) {
    methods = new LinkedHashSet<>(methodNames).stream().map(Methods::named).toList();
    this.options = options;
    this.settings = settings;
    this.gate = gate;
    this.notes = notes;
    settings.forEach(this::check);
    // A backend that cannot run fails here, and is not counted as each method's refusal.
    Backends.open(options.backendChoice(notes)).close();
  }

  private void check(String name, String text) {
    List<Setting<?>> matches =
        methods.stream()
            .flatMap(method -> method.settings().stream())
            .filter(setting -> setting.name().equals(name))
            .toList();
    if (matches.isEmpty()) {
      throw new InputException(
          "none of these methods has a setting "
              + name
              + "; "
              + Control.LIST_METHODS
              + " lists each method's");
    }
    for (Setting<?> setting : matches) {
      var unused = setting.parser().apply(text);
    }
  }

  /** Leaves out the models that cannot be read, and those that an interruption cuts short. */
  public SuiteResults run(Suite suite, Runnable afterEachProblem) {
    List<List<Trial>> trials = new ArrayList<>();
    for (Suite.NamedModel entry : suite.entries()) {
      Problem problem;
      try {
        problem = entry.model().get().formulation().problem();
      } catch (InputException e) {
        notes.accept("left out " + entry.name() + ": " + e.getMessage());
        continue;
      }
      Options limited = options.withMaxEvaluations(suite.budget());
      List<Trial> row =
          gate.isPresent()
              ? runToGate(entry.name(), problem, limited)
              : methods.stream()
                  .map(m -> attempt(entry.name(), problem, m, limited, null))
                  .toList();
      if (options.cancelled().getAsBoolean()) {
        break;
      }
      trials.add(row);
      afterEachProblem.run();
    }
    return new SuiteResults(suite.name(), methods.stream().map(Method::name).toList(), trials);
  }

  private List<Trial> runToGate(String name, Problem problem, Options limited) {
    try (Backend backend = Backends.open(new BackendChoice("java", -1, 1, note -> {}))) {
      ToDoubleFunction<double[]> gap = commonGap(problem, backend);
      List<GapRecord> records = new ArrayList<>();
      List<Trial> trials = new ArrayList<>();
      for (Method method : methods) {
        GapRecord record = new GapRecord(method, gap);
        records.add(record);
        trials.add(attempt(name, problem, method, limited, record));
      }
      double least = records.stream().mapToDouble(GapRecord::least).min().orElseThrow();
      double atStart = gap.applyAsDouble(problem.start());
      // Where F is undefined at the start, the gate is an absolute one.
      double target =
          least
              + gate.orElseThrow() * (Double.isFinite(atStart) ? Math.max(0, atStart - least) : 1);
      for (int k = 0; k < trials.size(); k++) {
        Trial trial = trials.get(k);
        trials.set(k, trial.withCost(Math.min(trial.cost(), records.get(k).costOf(target))));
      }
      return trials;
    }
  }

  private static ToDoubleFunction<double[]> commonGap(Problem problem, Backend backend) {
    Merit merit =
        problem.structure().constraints().isEmpty()
            ? Merit.REGULARIZED_GAP
            : Merit.LINEARIZED_D_GAP;
    MeritFunction gap =
        MeritFunction.open(
            problem, MeritChoice.of(merit), MeritContext.of(backend, problem.parameters()));
    return point -> gap.value(problem.clamp(point));
  }

  private Trial attempt(
      String name, Problem problem, Method method, Options limited, @Nullable GapRecord record) {
    if (method.needs(problem).isPresent()) {
      return Trial.refused(name, problem, method);
    }
    Options own = limited.withMethod(method.name());
    for (Setting<?> setting : method.settings()) {
      String text = settings.get(setting.name());
      own = text == null ? own : own.withSetting(setting.name(), text);
    }
    try {
      if (record == null) {
        return Trial.of(name, Solve.run(method, problem, problem.start(), own), 0);
      }
      Solve.Ending outcome = Solve.run(record, problem, problem.start(), own.withProgress(record));
      Candidate best = outcome.findings().best();
      record.note(best == null ? problem.start() : best.point());
      return Trial.of(name, outcome, record.seconds());
    } catch (InputException e) {
      notes.accept(method.name() + " refused " + name + ": " + e.getMessage());
      return Trial.refused(name, problem, method);
    }
  }
}
