package dev.gapzero.sweep.spark;

import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.solve.Options;
import java.io.Serializable;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options that mean something on another machine. Spark itself runs a task on each core. */
record Settings(
    String method,
    @Nullable String merit,
    Map<String, String> settings,
    boolean all,
    Map<String, Double> starts,
    Map<String, Double> parameters,
    @Nullable Double tolerance,
    long seed,
    @Nullable Duration timeLimit,
    long maxEvaluations,
    String backend,
    int device)
    implements Serializable {

  static Settings of(Options options) {
    BackendChoice hardware = options.backendChoice(note -> {});
    return new Settings(
        options.method(),
        options.merit(),
        options.settings(),
        options.all(),
        options.starts(),
        options.parameters(),
        options.accuracy().isGiven() ? options.tolerance() : null,
        options.seed(),
        options.timeLimit(),
        options.maxEvaluations(),
        hardware.name(),
        hardware.device());
  }

  Options toOptions() {
    Options options =
        Options.defaults()
            .withMethod(method)
            .withAll(all)
            .withSeed(seed)
            .withMaxEvaluations(maxEvaluations)
            .withBackend(backend)
            .withThreads(1);
    options = tolerance == null ? options : options.withTolerance(tolerance);
    options = merit == null ? options : options.withMerit(merit);
    options = timeLimit == null ? options : options.withTimeLimit(timeLimit);
    options = device < 0 ? options : options.withDevice(device);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      options = options.withSetting(setting.getKey(), setting.getValue());
    }
    for (Map.Entry<String, Double> start : starts.entrySet()) {
      options = options.withStart(start.getKey(), start.getValue());
    }
    for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
      options = options.withParameter(parameter.getKey(), parameter.getValue());
    }
    return options;
  }
}
