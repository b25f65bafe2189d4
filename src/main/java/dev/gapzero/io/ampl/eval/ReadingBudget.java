package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Deadline;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Numbers;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Graph;
import dev.gapzero.io.format.Limits;

/** Holds one reading to its {@link Limits}. */
public final class ReadingBudget {
  private static final int STEPS_BETWEEN_CHECKS = 1 << 12;

  /** A small model is read whatever the time limit, so that its result can say "limit". */
  private static final int STEPS_BEFORE_DEADLINE = 1 << 21;

  private static final int STEPS_PER_ENTRY = 64;
  private static final int ROUNDS_BEFORE_PREDICTING = 16;

  /**
   * Only this share of a loop's predicted cost is held against the limit, as its rounds may differ.
   */
  private static final double PREDICTED_SHARE = 0.1;

  private final Limits limits;
  private final Graph graph;
  private long steps;
  private long nextCheck;
  private int depth;

  ReadingBudget(Limits limits, Graph graph) {
    this.limits = limits;
    this.graph = graph;
  }

  /**
   * Charges for a round of a loop. Whenever the rounds have doubled, the cost of the latter half
   * predicts that of the rest; the first half is left out, as it fills the memos.
   *
   * @param stepsAtDoubling the steps at the last doubling, which the round before returned
   */
  public long round(long done, long size, long stepsAtDoubling, Place place) {
    spend(1, place);
    if (Long.bitCount(done) != 1) {
      return stepsAtDoubling;
    }
    if (done >= ROUNDS_BEFORE_PREDICTING) {
      double perRound = 2.0 * (double) (steps - stepsAtDoubling) / (double) done;
      requireSteps(PREDICTED_SHARE * perRound * (double) (size - done), place);
    }
    return steps;
  }

  public void spend(long more, Place place) {
    steps += more;
    if (steps >= nextCheck) {
      nextCheck = steps + STEPS_BETWEEN_CHECKS;
      if (steps > STEPS_BEFORE_DEADLINE) {
        Deadline.check();
      }
      requireSteps(0, place);
      requireNodes(0, place);
    }
  }

  /** Refuses at once if so many more nodes, or even a small part of them, would pass the limit. */
  void requireNodes(double more, Place place) {
    double nodes = graph.size() + PREDICTED_SHARE * Math.max(0, more);
    require(nodes, limits.nodes(), "the model's formulas have", "parts", place);
  }

  /** Charges for entries that are kept, so that the limit on steps bounds memory as well. */
  public void store(long entries, Place place) {
    spend(STEPS_PER_ENTRY * entries, place);
  }

  /** Refuses at once work that is sure to pass the limit. */
  void requireSteps(double more, Place place) {
    require(steps + more, (double) limits.steps(), "expanding the model takes", "steps", place);
  }

  /**
   * Refuses a count of entries above the limit.
   *
   * @param subject starts the message, as in "x has"
   */
  public void allow(double entries, String subject, Place place) {
    require(entries, limits.entries(), subject, "entries", place);
  }

  /** Starts an evaluation, which {@link #leave} ends. */
  void enter(Place place) {
    spend(1, place);
    if (++depth > limits.depth()) {
      throw new InputException(
          place,
          "definitions and operators are chained more than "
              + limits.depth()
              + " deep, which is the limit; check that each recursion ends");
    }
  }

  void leave() {
    depth--;
  }

  private static void require(double count, double most, String subject, String unit, Place place) {
    if (count > most) {
      throw new InputException(
          place,
          subject
              + " more than "
              + Numbers.show(most)
              + " "
              + unit
              + ", which is the limit; check the sizes of the sets and the ends of the loops here");
    }
  }
}
