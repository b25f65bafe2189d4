package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.UniformSequence;
import dev.gapzero.verify.Tolerance;
import java.util.ArrayList;
import java.util.List;

/**
 * A sufficient form of {@link dev.gapzero.verify.SolutionRule}, as formulas for a strict program on
 * F as it was written. It passes a point at which everything is defined, and at which the backward
 * error, Newton's correction and the absolute residual are all well within the tolerance. It leaves
 * every other point, such as a multiple root, to the verifier.
 */
final class BatchCheck {
  /** A correction this small beside the size that a variable has from its rows is rounding. */
  static final double NEGLIGIBLE = 1e-13;

  /**
   * How far a row's terms may be from the reference point's, where the check relies on the
   * reference point.
   */
  static final double NEAR_REFERENCE = 1e4;

  private static final double ULP = Math.ulp(1.0);

  private final LaneProblem problem;
  private final Tolerance tolerance;
  private final TermFormulas terms;

  /** The size of each row's terms. */
  final List<Expr> sizes;

  /** 0 where a bound holds the variable, with the row's sign beyond doubt, and else 1. */
  final List<Expr> free;

  /** The rows of the free variables, and zero for the others. */
  private final List<Expr> violations;

  private final Expr passed;
  private final List<Expr> numbers;

  /**
   * @param passed the row for the verdict, 1 or 0
   * @param numbers the rows for the natural residual's largest entry and the values to report
   */
  BatchCheck(LaneProblem problem, Expr passed, List<Expr> numbers) {
    this.problem = problem;
    this.passed = passed;
    this.numbers = numbers;
    tolerance = problem.parametric.tolerance();
    terms = new TermFormulas(problem, problem.map);
    sizes = terms.sizes();
    free = problem.each(this::isFree);
    violations = problem.each(i -> free.get(i).choose(problem.map.get(i), problem.constant(0)));
  }

  private Expr isFree(int i) {
    Expr noise = sizes.get(i).times(Tolerance.ROUNDING);
    Expr f = problem.map.get(i);
    Expr atLower = isAt(i, problem.pairLower);
    Expr atUpper = isAt(i, problem.pairUpper);
    Expr heldBelow = atLower.times(atUpper.plus(noise.lessThan(f)));
    Expr held = heldBelow.plus(atUpper.times(f.lessThan(noise.negate())));
    return held.atMost(0);
  }

  private Expr isAt(int i, List<Expr> bounds) {
    Expr bound = bounds.get(i);
    return bound.isInfinite() ? problem.constant(0) : problem.equal(problem.x.get(i), bound);
  }

  /**
   * The right side of Newton's correction. Each row has a rounding error added, of a size and sign
   * that vary from row to row. A row that is zero only by rounding, or an ill-conditioned Jacobian,
   * then shows as a long correction.
   */
  Expr rightSide(int i) {
    double golden = UniformSequence.golden(i + 1);
    Expr error = sizes.get(i).times(ULP * (golden < 0.5 ? -0.5 - golden : golden));
    return free.get(i).choose(problem.map.get(i).plus(error), problem.constant(0));
  }

  /** What the forward error may be, relative to each variable, with room for second-order terms. */
  double allowedCorrection() {
    return tolerance.relative() / 2;
  }

  /** At most 1: the least ratio of a row's size in this lane to its size at the reference point. */
  Expr shrinkage() {
    List<Expr> losses = new ArrayList<>();
    for (int i = 0; i < problem.n; i++) {
      Expr share = sizes.get(i).times(problem.scale(ReferenceScale.INVERSE_ROW, i));
      losses.add(share.choose(problem.constant(1).dividedBy(share), share));
    }
    return problem.scale(ReferenceScale.VERIFIED, 0).dividedBy(problem.largest(losses).max(1));
  }

  /** The verdict and the numbers, given the amounts by which further tests fail. */
  Assignments conclude(List<Expr> excesses) {
    List<Expr> all = new ArrayList<>(excesses);
    all.addAll(terms.jumps());
    List<Expr> residuals = new ArrayList<>();
    for (int i = 0; i < problem.n; i++) {
      Expr miss = violations.get(i).abs();
      all.add(miss.minus(sizes.get(i).times(tolerance.relative() / 2)));
      all.add(absoluteExcess(i, miss));
      all.add(problem.slack(i, problem.lower).negate());
      all.add(problem.slack(i, problem.upper));
      residuals.add(problem.reportedResidual(i).abs());
    }
    all.removeIf(excess -> excess.isConstant() && excess.value() <= 0);
    List<Expr> finite = new ArrayList<>(problem.move(problem.parametric.mustBeDefined()));
    finite.addAll(problem.map);
    finite.addAll(sizes);
    finite.addAll(problem.x);
    Expr defined = Expr.sum(finite).abs().atMost(Double.MAX_VALUE);
    Assignments verdict = new Assignments();
    verdict.set(passed, problem.definedAndTrue(problem.largest(all).atMost(0).times(defined)));
    verdict.set(numbers.get(0), problem.largest(residuals));
    return verdict.set(
        numbers.subList(1, numbers.size()), problem.move(problem.parametric.values()));
  }

  /** Narrows the verdict by a test that could only be made after it. */
  Assignments alsoRequire(Expr condition) {
    return new Assignments().set(passed, passed.times(problem.definedAndTrue(condition)));
  }

  /**
   * A tolerance that the user gave must hold in the interpreter's rounding too. The default one is
   * waived for a row that is zero up to rounding, if its terms are about as large as those that the
   * verifier accepted at the reference point.
   */
  private Expr absoluteExcess(int i, Expr miss) {
    Expr rounding = sizes.get(i).times(Tolerance.ROUNDING);
    Expr atReference =
        problem.scale(ReferenceScale.TERMS, i).times(problem.scale(ReferenceScale.VERIFIED, 0));
    Expr excused = rounding.min(atReference.times(NEAR_REFERENCE * Tolerance.ROUNDING));
    return tolerance.isGiven()
        ? miss.plus(free.get(i).times(rounding)).minus(tolerance.value())
        : miss.minus(excused.max(tolerance.value() / 2));
  }
}
