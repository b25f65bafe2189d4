package dev.gapzero.method.search;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.List;

/** Picks the merit function of a search that keeps to the bounds, but not to other constraints. */
public final class SearchMerit {
  public static final Setting<Double> ALPHA =
      Setting.positive(
          "alpha", 1, "the regularisation of the gap; a D-gap takes 0.9 and 1.1 times it");

  public static final Setting<Double> PENALTY =
      Setting.positive(
          "penalty",
          MeritChoice.of(Merit.PENALTY).penalty(),
          "with the merit function penalty, the weight on a violation; it must exceed the multipliers' sum");

  /** The regularised gap, which is the default, and then every other. */
  public static final List<String> ANY =
      Merit.names(
          Merit.REGULARIZED_GAP,
          Merit.NATURAL,
          Merit.GAP,
          Merit.D_GAP,
          Merit.LINEARIZED_GAP,
          Merit.LINEARIZED_D_GAP,
          Merit.FISCHER_BURMEISTER,
          Merit.PENALTY,
          Merit.NORMAL_MAP);

  private SearchMerit() {}

  /** The user's choice, or the given one. With constraints the default is the linearised D-gap. */
  public static MeritChoice choose(Run run, Merit byDefault) {
    boolean constrained = !run.problem().structure().constraints().isEmpty();
    String name = run.options().merit();
    Merit merit =
        name != null ? Merit.named(name) : constrained ? Merit.LINEARIZED_D_GAP : byDefault;
    if (constrained && merit.needsFeasiblePoints()) {
      throw new InputException(
          run.options().method()
              + " also visits points that break the constraints, where "
              + merit
              + " means nothing; use "
              + Control.MERIT.with("linearized-d-gap")
              + ", natural, penalty or fischer-burmeister");
    }
    return MeritChoice.of(merit).scaled(run.setting(ALPHA)).withPenalty(run.setting(PENALTY));
  }
}
