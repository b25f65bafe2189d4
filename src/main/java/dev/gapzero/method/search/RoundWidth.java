package dev.gapzero.method.search;

import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;

/**
 * How many points a global method evaluates in one round. Unless the user sets that, a search
 * begins as the published algorithm, which needs fewer evaluations, and widens its rounds once it
 * has spent many, which makes each evaluation cheaper.
 */
public final class RoundWidth {
  /** The width that stands for the published algorithm's own rounds. */
  public static final int NARROW = 1;

  public static final Setting<Integer> BATCH =
      batch(
          "the points of a round; 1 for the paper's rounds, 0 to widen them as the search goes on");

  private static final long NARROW_EVALUATIONS = 32_768;

  /** From then on a round has about one in so many of the evaluations spent. */
  private static final int SHARE_OF_SPENT = 32;

  private static final int WIDEST_BY_DEFAULT = 65_536;
  private static final int WIDEST = 1 << 22;

  /** The numbers that a host thread fills and evaluates while they are in its cache. */
  private static final int NUMBERS_IN_CACHE = 1 << 16;

  private static final int SHORTEST_SLICE = 1024;

  /** With so many points in a call, the default backend can take a GPU. */
  private static final int GPU_SLICE = 8192;

  private static final int MOST_NUMBERS = 1 << 24;

  private final Run run;
  private final int chosen;
  private final long evaluationsBefore;

  /** For a search that begins now. */
  public RoundWidth(Run run, Setting<Integer> batch) {
    this.run = run;
    chosen = run.setting(batch);
    evaluationsBefore = run.evaluations();
  }

  /** The setting, with a method's own account of it. */
  public static Setting<Integer> batch(String description) {
    return Setting.count("batch", 0, 0, description);
  }

  /**
   * The points that a backend should expect, or 0 if unknown. A user who sets both wide rounds and
   * a budget is taken to mean it, so the kernel is compiled for that work from the start.
   */
  public static long expectedPoints(Run run) {
    boolean hasBudget = run.options().maxEvaluations() < Long.MAX_VALUE;
    return hasBudget && run.setting(BATCH) >= SHORTEST_SLICE ? run.evaluationsLeft() : 0;
  }

  public boolean isChosenByUser() {
    return chosen > 0;
  }

  /** The width of the next round. */
  public int width() {
    long spent = run.evaluations() - evaluationsBefore;
    if (chosen > 0 || spent < NARROW_EVALUATIONS) {
      return Math.max(NARROW, Math.min(chosen, WIDEST));
    }
    return (int) Math.min(WIDEST_BY_DEFAULT, Long.highestOneBit(spent / SHARE_OF_SPENT));
  }

  /** How many of a round's points go to the backend in one call. No result depends on it. */
  public int slice(int unknowns) {
    int cached = Math.max(SHORTEST_SLICE, NUMBERS_IN_CACHE / unknowns);
    return switch (run.options().backendChoice(run::note).name()) {
      case "java", "native" -> cached;
      default ->
          run.backend().name().matches("cuda|opencl")
              ? MOST_NUMBERS / unknowns
              : Math.max(cached, GPU_SLICE);
    };
  }
}
