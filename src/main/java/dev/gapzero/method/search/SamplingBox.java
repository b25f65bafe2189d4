package dev.gapzero.method.search;

import dev.gapzero.base.Control;
import dev.gapzero.merit.MeritFunction.MeritDomain;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The finite box that a global method samples: the bounds, with each missing one replaced by a
 * point some way from the start. Local searches may leave it.
 */
public record SamplingBox(double[] lower, double[] upper) {
  /** Global methods keep dense points and matrices, and seldom succeed in more dimensions. */
  private static final int MOST_UNKNOWNS = 250;

  /** A bound that is so many times the start's size away is first treated as missing. */
  private static final double FAR = 1e10;

  /** Models write bounds like 1e20 for none. */
  private static final double NO_BOUND = 1e19;

  /** How far successive windows reach from the start, in units of its size. */
  private static final double[] REACHES = {10, 300, 1e4, 1e6};

  /** What a global method needs of every problem. */
  public static Optional<String> needs(Problem problem) {
    return problem.size() + problem.structure().constraints().size() <= MOST_UNKNOWNS
        ? Optional.empty()
        : Optional.of("at most " + MOST_UNKNOWNS + " unknowns and constraints");
  }

  /**
   * Runs a search in the domain or, if that is unbounded, in ever wider windows until one yields a
   * solution. The search gets a view of the run that ends with the window's share of the budget.
   *
   * @param evaluations the budget in all, unless the user has set one
   */
  public static void search(
      Run run,
      String stage,
      MeritDomain domain,
      long evaluations,
      BiConsumer<Run, SamplingBox> search) {
    double[] start = domain.clamp(run.start());
    boolean ownLimit = run.options().maxEvaluations() == Long.MAX_VALUE;
    Run limited = run.stage(stage, ownLimit ? evaluations : Long.MAX_VALUE);
    int known = run.findings().solutions().size();
    List<SamplingBox> windows = windows(domain, start);
    for (int k = 0; k < windows.size() && limited.mayContinue(); k++) {
      boolean last = k == windows.size() - 1;
      if (windows.size() > 1) {
        String which = (k + 1) + " of " + windows.size();
        limited.trace(() -> "bounds are missing or far away; sampling window " + which);
      }
      Run share = last ? limited : limited.stage(stage, evaluations / REACHES.length);
      search.accept(share, windows.get(k));
      if (run.findings().solutions().size() > known) {
        break;
      }
    }
    if (ownLimit && limited.evaluationsLeft() == 0 && run.options().method().equals(stage)) {
      run.note(
          stage
              + " stopped at its default of "
              + evaluations
              + " evaluations; another "
              + Control.MAX_EVALUATIONS
              + " changes that");
    }
  }

  /**
   * The size that a start suggests for a variable, in the variable's own units. A start at zero or
   * on a bound suggests none, and gets at least one.
   */
  public static double sizeAt(MeritDomain domain, int i, double start) {
    boolean showsSize = start != 0 && start > domain.lower()[i] && start < domain.upper()[i];
    return showsSize ? Math.abs(start) : Math.max(1, Math.abs(start));
  }

  /** Ever wider windows, and among them the domain if that is finite. */
  private static List<SamplingBox> windows(MeritDomain domain, double[] start) {
    double[] sizes = new double[start.length];
    Arrays.setAll(sizes, i -> sizeAt(domain, i, start[i]));
    List<SamplingBox> windows = new ArrayList<>();
    for (double reach : REACHES) {
      SamplingBox window = around(domain, start, sizes, reach);
      windows.add(window);
      if (Arrays.equals(window.lower, domain.lower())
          && Arrays.equals(window.upper, domain.upper())) {
        return windows;
      }
      // A tiny start may only be there to avoid zero, so later windows take at least size 1.
      Arrays.setAll(sizes, i -> Math.max(1, sizes[i]));
    }
    SamplingBox whole = new SamplingBox(domain.lower(), domain.upper());
    if (IntStream.range(0, start.length).allMatch(i -> whole.width(i) < NO_BOUND)) {
      windows.add(windows.size() - 1, whole);
    }
    return windows;
  }

  private static SamplingBox around(
      MeritDomain domain, double[] start, double[] sizes, double reach) {
    double[] lower = domain.lower().clone();
    double[] upper = domain.upper().clone();
    for (int i = 0; i < start.length; i++) {
      if (start[i] - lower[i] >= FAR * sizes[i]) {
        lower[i] = start[i] - reach * sizes[i];
      }
      if (upper[i] - start[i] >= FAR * sizes[i]) {
        upper[i] = start[i] + reach * sizes[i];
      }
    }
    return new SamplingBox(lower, upper);
  }

  public int size() {
    return lower.length;
  }

  public double width(int i) {
    return upper[i] - lower[i];
  }

  /** The coordinate at a share of a side. */
  public double at(int i, double share) {
    double value = lower[i] + share * width(i);
    return share >= 1 || value > upper[i] ? upper[i] : value < lower[i] ? lower[i] : value;
  }

  /** The point at a share of each side. */
  public double[] at(double[] shares) {
    double[] point = new double[shares.length];
    Arrays.setAll(point, i -> at(i, shares[i]));
    return point;
  }

  public double clamp(int i, double value) {
    return Math.max(lower[i], Math.min(upper[i], value));
  }
}
