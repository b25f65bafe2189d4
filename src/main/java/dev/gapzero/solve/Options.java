package dev.gapzero.solve;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.kernel.BackendChoice;
import dev.gapzero.verify.Tolerance;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to solve. Immutable: start from {@link #defaults()}, and each {@code with} gives a changed
 * copy.
 */
public final class Options {
  private static final int MOST_THREADS = 4096;

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  public static Options defaults() {
    return new Options(new Values());
  }

  /** The method, by its name in {@code gapzero methods}. The default is {@code auto}. */
  public Options withMethod(String name) {
    return with(v -> v.method = name);
  }

  /** The merit function, for methods that offer a choice. */
  public Options withMerit(String name) {
    return with(v -> v.merit = name);
  }

  /** One of the method's own parameters, by its name in {@code gapzero methods}. */
  public Options withSetting(String name, String value) {
    return with(v -> v.settings = put(v.settings, name, value));
  }

  /** Whether to look for all solutions, and to prove that there are no more. */
  public Options withAll(boolean all) {
    return with(v -> v.all = all);
  }

  /** Overrides a variable's start. A name without subscripts stands for all of its entries. */
  public Options withStart(String name, double value) {
    require(Double.isFinite(value), "the start of " + name + " must be a finite number");
    return with(v -> v.starts = put(v.starts, name, value));
  }

  /** Overrides a parameter that was added by {@code Model.parameter}. */
  public Options withParameter(String name, double value) {
    require(!Double.isNaN(value), "the parameter " + name + " must be a number");
    return with(v -> v.parameters = put(v.parameters, name, value));
  }

  /**
   * The most for a solution's relative errors, and for any entry of its natural residual. The
   * default is 1e-8, which the residual may exceed where rounding allows nothing better.
   */
  public Options withTolerance(double tolerance) {
    require(
        tolerance > 0 && Double.isFinite(tolerance),
        "the tolerance must be a positive number, such as 1e-8");
    return with(v -> v.tolerance = new Tolerance(tolerance, true));
  }

  public Options withSeed(long seed) {
    return with(v -> v.seed = seed);
  }

  public Options withTimeLimit(Duration limit) {
    require(!limit.isNegative(), "the time limit must not be negative");
    return with(v -> v.timeLimit = limit);
  }

  /** The most points at which the map or a merit function may be evaluated. */
  public Options withMaxEvaluations(long evaluations) {
    require(evaluations > 0, "the limit on evaluations must be at least 1");
    return with(v -> v.maxEvaluations = evaluations);
  }

  /** {@code auto} (the default), {@code java}, {@code native}, {@code opencl} or {@code cuda}. */
  public Options withBackend(String name) {
    return with(v -> v.backend = name);
  }

  /** The backend's device, by its number in {@code gapzero devices}. */
  public Options withDevice(int number) {
    require(
        number >= 0,
        "the device number must be at least 0; " + Control.LIST_DEVICES + " lists them");
    return with(v -> v.device = number);
  }

  /** Host threads. The default is one for each core. Answers do not depend on it. */
  public Options withThreads(int threads) {
    require(
        threads >= 1 && threads <= MOST_THREADS,
        "the number of threads must be from 1 to " + MOST_THREADS);
    return with(v -> v.threads = threads);
  }

  /** Receives a line for each iteration and each stage. */
  public Options withTrace(Consumer<String> lines) {
    return with(v -> v.trace = lines);
  }

  /** Is polled during the solve. Once it is true, the solve returns what it has found. */
  public Options withCancellation(BooleanSupplier cancelled) {
    return with(v -> v.cancelled = cancelled);
  }

  @Internal
  public Options withProgress(Progress progress) {
    return with(v -> v.progress = progress);
  }

  @Internal
  public String method() {
    return values.method;
  }

  @Internal
  public @Nullable String merit() {
    return values.merit;
  }

  @Internal
  public Map<String, String> settings() {
    return values.settings;
  }

  @Internal
  public boolean all() {
    return values.all;
  }

  @Internal
  public Map<String, Double> starts() {
    return values.starts;
  }

  @Internal
  public Map<String, Double> parameters() {
    return values.parameters;
  }

  @Internal
  public double tolerance() {
    return values.tolerance.value();
  }

  /** The tolerance, with whether the user gave it. */
  @Internal
  public Tolerance accuracy() {
    return values.tolerance;
  }

  @Internal
  public long seed() {
    return values.seed;
  }

  @Internal
  public @Nullable Duration timeLimit() {
    return values.timeLimit;
  }

  @Internal
  public long maxEvaluations() {
    return values.maxEvaluations;
  }

  @Internal
  public int threads() {
    return values.threads;
  }

  @Internal
  public @Nullable Consumer<String> trace() {
    return values.trace;
  }

  @Internal
  public BooleanSupplier cancelled() {
    return values.cancelled;
  }

  @Internal
  public Progress progress() {
    return values.progress;
  }

  @Internal
  public BackendChoice backendChoice(Consumer<String> notes) {
    Duration limit = values.timeLimit;
    double seconds =
        limit == null ? Double.POSITIVE_INFINITY : limit.getSeconds() + limit.getNano() * 1e-9;
    return new BackendChoice(values.backend, values.device, values.threads, notes, seconds);
  }

  private Options with(Consumer<Values> change) {
    Values changed = values.clone();
    change.accept(changed);
    return new Options(changed);
  }

  /** A repeated name moves to the end, since later entries override earlier, wider ones. */
  private static <T> Map<String, T> put(Map<String, T> map, String name, T value) {
    Map<String, T> more = new LinkedHashMap<>(map);
    more.remove(name);
    more.put(name, value);
    return Collections.unmodifiableMap(more);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }

  /** Written only before it is handed to its {@link Options}, whose final field publishes it. */
  private static final class Values implements Cloneable {
    String method = "auto";
    @Nullable String merit;
    Map<String, String> settings = Map.of();
    boolean all;
    Map<String, Double> starts = Map.of();
    Map<String, Double> parameters = Map.of();
    Tolerance tolerance = new Tolerance(1e-8, false);
    long seed;
    @Nullable Duration timeLimit;
    long maxEvaluations = Long.MAX_VALUE;
    String backend = "auto";
    int device = -1;
    int threads = Runtime.getRuntime().availableProcessors();
    @Nullable Consumer<String> trace;
    BooleanSupplier cancelled = () -> false;
    Progress progress = Progress.IGNORED;

    @Override
    protected Values clone() {
      try {
        return (Values) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
