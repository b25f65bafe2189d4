package dev.gapzero.method.enumeration.existence;

import static dev.gapzero.method.enumeration.conditions.Cases.LOWER;
import static dev.gapzero.method.enumeration.conditions.Cases.UPPER;
import static dev.gapzero.method.enumeration.conditions.Cases.ZERO;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.method.enumeration.conditions.Bound;
import dev.gapzero.method.enumeration.conditions.Cases;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Identities;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.solve.Findings.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a small box, somewhat enlarged, holds exactly one solution.
 *
 * <p>Unknowns that touch a bound are put on it, and {@link Krawczyk}'s test solves for the others.
 * That is all, unless more rows can be zero than there are unknowns left. Such a solution is
 * degenerate, and the least change of the data may destroy it, so no interval test can prove it.
 * The spare rows are shown to be zero by exact {@link Identities}, and the solution to be alone by
 * {@link Isolation}.
 */
public final class Prover {
  /**
   * How far to enlarge, in turn: a part of each coordinate's size, and an absolute amount. The last
   * is for a solution that lies next to a bound at zero, but not at it.
   */
  private static final double[][] MARGINS = {
    {1e-13, 1e-25}, {1e-11, 1e-13}, {1e-8, 1e-9}, {1e-6, 1e-6}, {1e-11, 1e-300}
  };

  private final Conditions conditions;
  private final IntervalEvaluator evaluator;
  private final int size;

  public Prover(Conditions conditions) {
    this.conditions = conditions;
    evaluator = new IntervalEvaluator(conditions.tape, conditions.box.parameters());
    size = conditions.size;
  }

  public @Nullable Proof prove(Region region) {
    for (double[] margin : MARGINS) {
      Proof proof = proveWithin(enlarge(region, margin[0], margin[1]));
      if (proof != null) {
        return proof;
      }
    }
    return null;
  }

  private Region enlarge(Region region, double relative, double absolute) {
    Region box = new Region(new double[size], new double[size]);
    for (int j = 0; j < size; j++) {
      Interval side = Regions.side(region, j);
      double margin = side.width() + relative * side.magnitude() + absolute;
      Interval wider = new Interval(side.lower() - margin, side.upper() + margin);
      // A box holds the whole enclosure of a bound, or none of it.
      for (Bound bound : List.of(conditions.lowerBounds[j], conditions.upperBounds[j])) {
        wider = wider.intersect(bound.range()).isEmpty() ? wider : wider.hull(bound.range());
      }
      box.lower()[j] = Math.max(wider.lower(), conditions.lower[j]);
      box.upper()[j] = Math.min(wider.upper(), conditions.upper[j]);
    }
    return box;
  }

  private @Nullable Proof proveWithin(Region box) {
    Region live = new Region(box.lower().clone(), box.upper().clone());
    byte[] cases = conditions.whole().cases();
    if (!decideCases(live, cases)) {
      return null;
    }
    int[] rows = IntStream.range(0, size).filter(i -> Cases.has(cases[i], ZERO)).toArray();
    @Nullable Real[] bounds = new Real[size];
    Region face = new Region(live.lower().clone(), live.upper().clone());
    for (int j = 0; j < size; j++) {
      Bound bound = boundIn(live, j);
      if (bound != null) {
        if (bound.mayRelaxRow() && !bound.relaxesRow()) {
          return null;
        }
        bounds[j] = bound.value();
        pin(face, j, bound.range());
      }
    }
    int[] free = IntStream.range(0, size).filter(j -> bounds[j] == null).toArray();
    Krawczyk.Root root = Krawczyk.test(evaluator, face, rows, free);
    if (root == null) {
      return null;
    }
    if (rows.length == free.length) {
      return new Proof(box, tidy(root, bounds), root.enclosure(), List.of(), false);
    }
    @Nullable Real[] known = bounds.clone();
    Identities identities = spareRowsVanish(root, rows, known);
    if (identities == null) {
      root = withGuessedFractions(root, face, rows, known);
      identities = root == null ? null : spareRowsVanish(root, rows, known);
    }
    if (root == null || identities == null) {
      return null;
    }
    evaluator.evaluate(live.lower(), live.upper());
    Isolation isolation = new Isolation(conditions, evaluator, live, rows);
    return isolation.holds(cases)
        ? new Proof(
            box, tidy(root, bounds), root.enclosure(), exact(identities), isolation.usedSupports())
        : null;
  }

  /**
   * Strikes out the cases that the box rules out, and pins each unknown whose row cannot be zero.
   *
   * @return false if no case is left, or if a row may not be continuous on what remains
   */
  private boolean decideCases(Region box, byte[] cases) {
    boolean continuous = true;
    for (boolean pinned = true; pinned; ) {
      pinned = false;
      continuous = true;
      evaluator.evaluate(box.lower(), box.upper());
      for (int i = 0; i < size; i++) {
        Interval side = Regions.side(box, i);
        Interval row = evaluator.range(i);
        boolean atLower = side.contains(conditions.lower[i]);
        boolean atUpper = side.contains(conditions.upper[i]);
        int left =
            cases[i]
                & ((atLower && row.upper() >= 0 ? LOWER : 0)
                    | (row.contains(0) ? ZERO : 0)
                    | (atUpper && row.lower() <= 0 ? UPPER : 0));
        if (left == 0 || (atLower && atUpper && !conditions.isPinned(i))) {
          return false;
        }
        Bound bound = boundIn(box, i);
        if (bound != null && Cases.has(cases[i], ZERO) && !Cases.has(left, ZERO)) {
          pin(box, i, bound.range());
          pinned = true;
        }
        cases[i] = conditions.isFixed(i) ? cases[i] : (byte) left;
        continuous &= evaluator.isContinuous(i);
      }
    }
    return continuous;
  }

  /** The bound of an unknown that lies in the box, if any. */
  private @Nullable Bound boundIn(Region box, int j) {
    Interval side = Regions.side(box, j);
    return side.contains(conditions.lower[j])
        ? conditions.lowerBounds[j]
        : side.contains(conditions.upper[j]) ? conditions.upperBounds[j] : null;
  }

  private static void pin(Region box, int j, Interval value) {
    box.lower()[j] = value.lower();
    box.upper()[j] = value.upper();
  }

  private @Nullable Identities spareRowsVanish(
      Krawczyk.Root root, int[] rows, @Nullable Real[] known) {
    Identities identities = new Identities(conditions, known);
    for (int k = 0; k < rows.length; k++) {
      if (root.solved()[k]) {
        identities.assumeZero(rows[k]);
      }
    }
    for (int k = 0; k < rows.length; k++) {
      if (!root.solved()[k] && !identities.isZero(rows[k])) {
        return null;
      }
    }
    return identities;
  }

  /** Fixes the coordinates that look like simple fractions, and solves again for the others. */
  private Krawczyk.@Nullable Root withGuessedFractions(
      Krawczyk.Root root, Region face, int[] rows, @Nullable Real[] known) {
    for (int j = 0; j < size; j++) {
      Interval side = Regions.side(root.enclosure(), j);
      // Any interval of width w holds a fraction with a denominator of about 1 / √w.
      Rational guess =
          known[j] != null
              ? null
              : conditions.units.simplest(j, side, Math.min(1e6, 0.01 / Math.sqrt(side.width())));
      if (guess != null
          && guess.enclosure().lower() >= face.lower()[j]
          && guess.enclosure().upper() <= face.upper()[j]) {
        known[j] = Real.of(guess);
        pin(face, j, guess.enclosure());
      }
    }
    int[] free = IntStream.range(0, size).filter(j -> known[j] == null).toArray();
    return Krawczyk.test(evaluator, face, rows, free);
  }

  private List<Rational> exact(Identities identities) {
    List<Rational> values = new ArrayList<>();
    for (int j = 0; j < conditions.primal; j++) {
      Rational value = identities.valueOf(j);
      if (value == null) {
        return List.of();
      }
      values.add(value);
    }
    return values;
  }

  /** Prefers bounds and whole numbers, where they are as good as any point of the enclosure. */
  private double[] tidy(Krawczyk.Root root, @Nullable Real[] bounds) {
    double[] point = root.point().clone();
    for (int j = 0; j < point.length; j++) {
      Real bound = bounds[j];
      double round = bound == null ? conditions.units.wholeNear(j, point[j]) : bound.doubleValue();
      point[j] = Regions.side(root.enclosure(), j).contains(round) ? round : point[j];
    }
    return point;
  }
}
