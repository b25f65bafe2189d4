package dev.gapzero.method.enumeration.conditions;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.exact.Rational;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.TypicalSizes;
import dev.gapzero.model.Unknown;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A box problem restated in units in which its unknowns and rows are about 1. The whole search runs
 * in these, so its widths, margins and windows do not depend on the model's units. They are powers
 * of two, so the restated problem has exactly the same solutions.
 */
public final class SearchUnits {
  /** A size within so many binary digits of 1 is left as it is. */
  private static final int NEAR_ONE = 4;

  /** A sweep's rows share the formulas of so many choices of units. */
  private static final int MOST_KEPT = 64;

  private static final int LEAST_EXPONENT = -300;
  private static final int GREATEST_EXPONENT = 1000;

  private record Restated(Structure structure, List<Expr> mustBeDefined) {}

  private record Restatements(Map<List<Integer>, Restated> byExponents) {}

  /** The restated problem. */
  public final Problem box;

  /** Further formulas, in the restated unknowns, that must have a value at a solution. */
  public final List<Expr> mustBeDefined;

  private final int[] exponents;

  private SearchUnits(Problem box, List<Expr> mustBeDefined, int[] exponents) {
    this.box = box;
    this.mustBeDefined = mustBeDefined;
    this.exponents = exponents;
  }

  /** The model's own units. */
  public static SearchUnits asStated(Problem problem, Problem box) {
    return new SearchUnits(
        box, problem.structure().mustBeDefined().formulas(), new int[box.size()]);
  }

  /** The box problem's unknowns must begin with those of the problem. */
  public static SearchUnits of(Problem problem, Problem box) {
    return of(problem, box, 1);
  }

  /** Units from a coarse grid, so that most rows of a sweep have the same formulas. */
  public static SearchUnits coarse(Problem problem) {
    return of(problem, problem.kktForm(), 2 * NEAR_ONE);
  }

  private static SearchUnits of(Problem problem, Problem box, int grid) {
    List<Expr> rows = box.structure().map();
    List<Expr> defined = problem.structure().mustBeDefined().formulas();
    TypicalSizes sizes = TypicalSizes.of(box);
    int n = box.size();
    int[] exponents = new int[2 * n];
    for (int j = 0; j < n; j++) {
      double farthest = Math.max(-box.lower()[j], box.upper()[j]);
      double size = sizes.ofVariable(j);
      exponents[j] = exponentOf(farthest > 0 ? Math.min(size, farthest) : size, grid);
      exponents[n + j] = exponentOf(sizes.of(rows.get(j)), grid);
    }
    if (IntStream.of(exponents).allMatch(exponent -> exponent == 0)) {
      return new SearchUnits(box, defined, exponents);
    }
    Map<List<Integer>, Restated> kept =
        box.structure()
            .derived(Restatements.class, structure -> new Restatements(new ConcurrentHashMap<>()))
            .byExponents;
    if (kept.size() > MOST_KEPT) {
      kept.clear();
    }
    Restated restated =
        kept.computeIfAbsent(
            IntStream.of(exponents).boxed().toList(),
            key -> restate(box.structure(), defined, exponents));
    return new SearchUnits(
        new Problem(restated.structure, box.parameters()), restated.mustBeDefined, exponents);
  }

  private static int exponentOf(double size, int grid) {
    int exponent = Math.getExponent(size);
    return Math.abs(exponent) <= NEAR_ONE
        ? 0
        : Math.floorDiv(
                Math.max(LEAST_EXPONENT, Math.min(GREATEST_EXPONENT, exponent)) + grid / 2, grid)
            * grid;
  }

  private static Restated restate(Structure structure, List<Expr> defined, int[] exponents) {
    int n = structure.size();
    List<Expr> formulas = new ArrayList<>(defined);
    for (Unknown u : structure.unknowns()) {
      formulas.addAll(
          List.of(u.row(), u.lower(), u.upper(), u.pairLower(), u.pairUpper(), u.start()));
    }
    Graph graph = new Graph();
    List<Expr> moved =
        Substitution.apply(
            formulas,
            graph,
            leaf ->
                leaf.op() == Op.PARAMETER
                    ? graph.parameter(leaf.index())
                    : graph.variable(leaf.index()).times(Math.scalb(1.0, exponents[leaf.index()])));
    List<Unknown> unknowns = new ArrayList<>();
    for (int j = 0, at = defined.size(); j < n; j++, at += 6) {
      Unknown u = structure.unknowns().get(j);
      double inverse = Math.scalb(1.0, -exponents[j]);
      unknowns.add(
          new Unknown(
              u.name(),
              u.place(),
              u.rowName(),
              moved.get(at).times(Math.scalb(1.0, -exponents[n + j])),
              moved.get(at + 1).times(inverse),
              moved.get(at + 2).times(inverse),
              moved.get(at + 3).times(inverse),
              moved.get(at + 4).times(inverse),
              moved.get(at + 5).times(inverse)));
    }
    return new Restated(
        Structure.box(graph, unknowns), List.copyOf(moved.subList(0, defined.size())));
  }

  /** A view of a run on the user's problem, for a search of its restated KKT form. */
  public Run view(Run run) {
    Run kkt = run.onKktForm();
    return kkt.on(box, toSearch(kkt.start()), this::toModel);
  }

  public double[] toSearch(double[] point) {
    return scaled(point, -1);
  }

  public double[] toModel(double[] point) {
    return scaled(point, 1);
  }

  public Region toSearch(Region region) {
    return new Region(toSearch(region.lower()), toSearch(region.upper()));
  }

  public Region toModel(Region region) {
    return new Region(toModel(region.lower()), toModel(region.upper()));
  }

  private double[] scaled(double[] point, int direction) {
    double[] scaled = new double[point.length];
    Arrays.setAll(scaled, j -> Math.scalb(point[j], direction * exponents[j]));
    return scaled;
  }

  /** The nearest value of an unknown that is a whole number in the model's units. */
  public double wholeNear(int j, double value) {
    return Math.scalb(Math.rint(Math.scalb(value, exponents[j])), -exponents[j]) + 0.0;
  }

  /** A value in a range that is, in the model's units, a simple fraction times a power of ten. */
  public @Nullable Rational simplest(int j, Interval range, double largestDenominator) {
    int decades = (int) Math.round(exponents[j] * Math.log10(2));
    Rational factor =
        Rational.of(new BigDecimal(Math.scalb(1.0, exponents[j])).scaleByPowerOfTen(-decades));
    Rational simple = Rational.simplest(range.times(factor.enclosure()), largestDenominator);
    return simple == null ? null : simple.times(factor.inverse());
  }
}
