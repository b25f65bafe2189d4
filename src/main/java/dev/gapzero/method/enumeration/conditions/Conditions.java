package dev.gapzero.method.enumeration.conditions;

import static dev.gapzero.method.enumeration.conditions.Cases.LOWER;
import static dev.gapzero.method.enumeration.conditions.Cases.UPPER;
import static dev.gapzero.method.enumeration.conditions.Cases.ZERO;

import dev.gapzero.expr.Real;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.expr.interval.Monomials;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Findings.Region;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The complementarity problem on a box that is searched. Immutable, so threads share it. */
public final class Conditions {
  private record CompiledRows(IntervalTape tape) {}

  /** The most unknowns. The linear algebra of the proofs is dense. */
  public static final int LARGEST = 400;

  /** The relative error that another program may have left in the data that it computed. */
  private static final double ROUNDED = 2e-14;

  public final SearchUnits units;
  public final Problem box;
  public final IntervalTape tape;

  /** The objectives and the like that must have a value at a solution; null if they always do. */
  public final @Nullable IntervalTape mustBeDefined;

  public final int size;

  /** The first so many unknowns are the problem's own, and tell solutions apart. */
  public final int primal;

  public final Supports supports;
  public final Bound[] lowerBounds;
  public final Bound[] upperBounds;

  /** The outer ends of the bounds' enclosures. */
  public final double[] lower;

  public final double[] upper;
  private final boolean[] fixed;

  /** The box problem's unknowns must begin with those of the problem's KKT form. */
  public Conditions(Problem problem, SearchUnits units) {
    this.units = units;
    box = units.box;
    tape = box.structure().derived(CompiledRows.class, Conditions::compile).tape;
    size = box.size();
    primal = problem.size();
    supports = new Supports(problem);
    List<Bound> bounds = Bound.allOf(box);
    lowerBounds = new Bound[size];
    upperBounds = new Bound[size];
    fixed = new boolean[size];
    List<Integer> spare = supports.spareMultipliers();
    for (int i = 0; i < size; i++) {
      Bound least = bounds.get(2 * i);
      Bound most = bounds.get(2 * i + 1);
      lowerBounds[i] = spare.contains(i) ? Bound.of(Real.ZERO, least.pair()) : least;
      upperBounds[i] = spare.contains(i) ? Bound.of(Real.ZERO, most.pair()) : most;
      fixed[i] = least.pair().equals(most.pair());
    }
    lower = Arrays.stream(lowerBounds).mapToDouble(bound -> bound.range().lower()).toArray();
    upper = Arrays.stream(upperBounds).mapToDouble(bound -> bound.range().upper()).toArray();
    mustBeDefined = units.mustBeDefined.isEmpty() ? null : unlessAlwaysDefined();
  }

  private @Nullable IntervalTape unlessAlwaysDefined() {
    IntervalTape formulas = new IntervalTape(units.mustBeDefined, size);
    IntervalEvaluator ranges = new IntervalEvaluator(formulas, box.parameters());
    ranges.evaluate(lower, upper);
    return IntStream.range(0, formulas.outputs()).allMatch(ranges::isContinuous) ? null : formulas;
  }

  private static CompiledRows compile(Structure structure) {
    return new CompiledRows(new IntervalTape(Monomials.share(structure.map()), structure.size()));
  }

  public Region domain() {
    return new Region(lower, upper);
  }

  public Subproblem whole() {
    byte[] cases = new byte[size];
    for (int i = 0; i < size; i++) {
      int atLower = lowerBounds[i].mayRelaxRow() ? LOWER : 0;
      int atUpper = upperBounds[i].mayRelaxRow() ? UPPER : 0;
      cases[i] = (byte) (isFixed(i) ? LOWER | UPPER : atLower | ZERO | atUpper);
    }
    return new Subproblem(lower.clone(), upper.clone(), cases);
  }

  /** For each row, whether it must be zero wherever its unknown is. */
  public boolean[] equations() {
    byte[] cases = whole().cases();
    boolean[] equations = new boolean[size];
    for (int i = 0; i < size; i++) {
      equations[i] = cases[i] == ZERO;
    }
    return equations;
  }

  /** Whether each condition can hold if the point's entries are off in their last two digits. */
  public boolean holdWithinRounding(double[] point) {
    double[] least = Arrays.stream(point).map(x -> x - ROUNDED * Math.abs(x)).toArray();
    double[] most = Arrays.stream(point).map(x -> x + ROUNDED * Math.abs(x)).toArray();
    IntervalEvaluator rows = new IntervalEvaluator(tape, box.parameters());
    rows.evaluate(least, most);
    byte[] cases = whole().cases();
    return IntStream.range(0, size)
        .allMatch(i -> possible(i, cases[i], least[i], most[i], rows.lower(i), rows.upper(i)) != 0);
  }

  /** Whether the parameters make an unknown's bounds coincide, which leaves its row free. */
  public boolean isFixed(int i) {
    return fixed[i];
  }

  /** The bound at which an unknown is in the case {@code LOWER} or {@code UPPER}. */
  public Bound bound(int i, int onlyCase) {
    return onlyCase == LOWER ? lowerBounds[i] : upperBounds[i];
  }

  /** Whether an unknown has one value, though its row may have to hold. */
  public boolean isPinned(int i) {
    return lowerBounds[i].value().equals(upperBounds[i].value());
  }

  /** Whether more than one case is left to branch on. */
  public boolean isOpen(int i, int cases) {
    return Integer.bitCount(cases) > 1 && !isFixed(i);
  }

  /**
   * The cases that ranges of an unknown and of its row leave. A point with x at a bound and F = 0
   * belongs to one case only: to the bound's, or to ZERO where {@link Supports} needs the bound's
   * multiplier to be positive.
   */
  public int possible(
      int i, int cases, double least, double most, double leastRow, double mostRow) {
    if (isFixed(i)) {
      return cases;
    }
    boolean tiesAreZero = supports.countsBoundsOf(i);
    Interval from = lowerBounds[i].pairRange();
    Interval to = upperBounds[i].pairRange();
    boolean atLower = least <= from.upper() && (tiesAreZero ? mostRow > 0 : mostRow >= 0);
    boolean atUpper = most >= to.lower() && (tiesAreZero ? leastRow < 0 : leastRow <= 0);
    boolean zero =
        leastRow <= 0
            && mostRow >= 0
            && (tiesAreZero || (most > from.lower() && least < to.upper()));
    return cases & ((atLower ? LOWER : 0) | (zero ? ZERO : 0) | (atUpper ? UPPER : 0));
  }
}
