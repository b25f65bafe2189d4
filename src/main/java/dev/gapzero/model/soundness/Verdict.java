package dev.gapzero.model.soundness;

import org.jspecify.annotations.Nullable;

/**
 * Whether a point that meets the first-order conditions is a solution.
 *
 * @param shortfall how much a witness gains over the point; zero if there is none
 * @param note for the user; empty if nothing
 * @param better the problem's unknowns after the move that was found against the point, from which
 *     a search can go on; null if there is none
 */
public record Verdict(Optimality kind, double shortfall, String note, double @Nullable [] better) {
  public static final Verdict SOUND = new Verdict(Optimality.SOUND, 0, "");

  public Verdict(Optimality kind, double shortfall, String note) {
    this(kind, shortfall, note, null);
  }

  /** From best to worst. */
  public enum Optimality {
    /** Convexity makes the first-order conditions sufficient. */
    SOUND,
    /** Convexity is not known, and a search found nothing against the point. */
    UNCHALLENGED,
    /** A player can do better. The point still solves the game's first-order conditions. */
    STATIONARY,
    /**
     * An objective is undefined, or some feasible y breaks the inequality that defines a solution.
     */
    REFUTED
  }
}
