package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Procedure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A projected semismooth Newton method with a non-monotone line search, in which each lane factors
 * its own Jacobian.
 *
 * <p>Lanes cannot branch, so backtracking has no loop of its own. Each step evaluates the point. If
 * its merit is below the reference merit, it becomes the base and the lane moves to the Newton
 * point; if not, the lane moves half way back to the base. A lane stops after a short step, and
 * leaves the last evaluation to the check. The merit divides each row by its size at the reference
 * point.
 */
final class NewtonIteration implements Iteration {
  /** Below this merit the large rows are at their rounding, and no longer show progress. */
  private static final double ROUNDED_MERIT = 1e-24;

  /**
   * A step is measured against a variable's value, plus this share of its size at the reference
   * point.
   */
  private static final double LEAST_SIZE = 1e-6;

  /** In a larger system that lacks a diagonal, some pivot is likely to cancel. */
  private static final int FEW_UNKNOWNS = 12;

  /** The share of the steps' regularisation that is left where it only serves the pivots. */
  private static final double PIVOT_REGULARIZATION = 0.1;

  /** On an affine problem the guesses of the active set are right within a few steps, or cycle. */
  private static final int MOST_AFFINE_STEPS = 7;

  private static final int MOST_STEPS = 24;
  private static final int MOST_FISCHER_BURMEISTER_STEPS = 48;

  /** A point is accepted if its merit is below this share of the reference merit. */
  private static final double SUFFICIENT_DECREASE = 0.9999;

  /**
   * A short step ends the iteration only if the residual before it is within so many tolerances, or
   * the merit is negligible. Otherwise the absolute residual may need one step more.
   */
  private static final double FINAL_RESIDUAL = 1e4;

  private static final double NEGLIGIBLE_MERIT = 1e-18;

  private final LaneProblem problem;
  private final Procedure.Builder code;
  private final Flags flags;
  private final NewtonSystem asWritten;
  private final boolean usesFischerBurmeister;

  /** Whether the check accepts a point of an affine problem on a continuum of solutions. */
  private final boolean allowsContinuum;

  /** Whether the check of a nonlinear problem needs the regularisation for its fixed pivots. */
  private final boolean regularizesPivots;

  private final List<Expr> base;
  private final Expr referenceMerit;
  private Assignments update = new Assignments();

  private NewtonIteration(
      Procedure.Builder code, Flags flags, NewtonSystem asWritten, boolean usesFischerBurmeister) {
    problem = asWritten.problem();
    this.code = code;
    this.flags = flags;
    this.asWritten = asWritten;
    this.usesFischerBurmeister = usesFischerBurmeister;
    allowsContinuum = problem.affine && asWritten.lacksDiagonal();
    regularizesPivots = !problem.affine && asWritten.lacksDiagonal() && problem.n > FEW_UNKNOWNS;
    base = code.rows(problem.n);
    referenceMerit = code.row();
  }

  /**
   * Nothing if the elimination fails for its pattern.
   *
   * @param rows F as the steps evaluate it, and {@code system} its linearisation
   * @param usesFischerBurmeister whether to use the Fischer-Burmeister function and row exchanges,
   *     and not the natural residual and the same pivots in every lane
   */
  static Optional<Iteration> of(
      Procedure.Builder code,
      Flags flags,
      LoopInvariants hoisting,
      List<Expr> rows,
      NewtonSystem system,
      NewtonSystem asWritten,
      boolean usesFischerBurmeister) {
    LaneProblem problem = system.problem();
    List<NcpEquation> equations = new ArrayList<>();
    for (int i = 0; i < problem.n; i++) {
      equations.add(
          usesFischerBurmeister
              ? NcpEquation.fischerBurmeister(problem, i, rows.get(i))
              : NcpEquation.natural(problem, i, rows.get(i)));
    }
    return system
        .step(
            equations, i -> problem.scale(ReferenceScale.REGULARIZATION, i), usesFischerBurmeister)
        .map(
            direction -> {
              NewtonIteration newton =
                  new NewtonIteration(code, flags, asWritten, usesFischerBurmeister);
              newton.update = hoisting.apply(newton.update(rows, equations, direction));
              return newton;
            });
  }

  @Override
  public void begin(Assignments assignments, List<Expr> firstBase) {
    assignments.set(base, firstBase).set(referenceMerit, Double.POSITIVE_INFINITY);
  }

  @Override
  public void iterate() {

    int mostSteps =
        usesFischerBurmeister
            ? MOST_FISCHER_BURMEISTER_STEPS
            : problem.affine ? MOST_AFFINE_STEPS : MOST_STEPS;
    code.repeat(flags.running(), mostSteps, () -> code.assign(update));
  }

  private Assignments update(List<Expr> rows, List<NcpEquation> equations, List<Expr> direction) {
    List<Expr> residuals = equations.stream().map(NcpEquation::value).toList();
    List<Expr> relative =
        problem.each(i -> residuals.get(i).times(problem.scale(ReferenceScale.INVERSE_ROW, i)));
    Expr merit = problem.dot(relative, relative);
    Expr excess = problem.largest(problem.each(i -> excessLength(i, direction.get(i))));

    double largestResidual = FINAL_RESIDUAL * problem.parametric.tolerance().value();
    Expr residualIsSmall =
        problem
            .dot(residuals, residuals)
            .atMost(largestResidual * largestResidual)
            .max(merit.atMost(NEGLIGIBLE_MERIT));
    Expr finishes = problem.definedAndTrue(excess.atMost(0).times(residualIsSmall));
    Expr better = merit.lessThan(referenceMerit.times(SUFFICIENT_DECREASE).max(ROUNDED_MERIT));
    Expr accepted =
        problem.definedAndTrue(better.times(excess.lessThan(Double.MAX_VALUE))).max(finishes);
    // A singular Jacobian gives no step, but the point may solve the problem as it is.
    Expr solvesAlready =
        problem.definedAndTrue(merit.atMost(ROUNDED_MERIT)).times(accepted.negate().plus(1));
    Expr running = flags.running();
    Expr advances = running.times(accepted);
    Expr backtracking =
        running
            .minus(advances)
            .times(solvesAlready.choose(problem.constant(0), problem.constant(0.5)));
    Assignments next = new Assignments();
    for (int i = 0; i < problem.n; i++) {
      Expr x = problem.x.get(i);
      Expr target = x.plus(direction.get(i));
      target =
          usesFischerBurmeister
              ? finishes.choose(problem.activeBoundOr(i, rows.get(i), target), target)
              : target;
      Expr shortened = x.plus(backtracking.times(base.get(i).minus(x)));
      next.set(x, advances.choose(problem.moveWithin(i, x, target), shortened));
      next.set(base.get(i), advances.choose(x, base.get(i)));
    }
    // The reference is a running mean of the merit, capped so that a step may at most double the
    // residual.
    Expr nextReference = merit.plus(referenceMerit).times(0.5).min(merit.times(4));
    Expr stops = running.times(finishes.max(solvesAlready));
    return next.set(referenceMerit, advances.choose(nextReference, referenceMerit))
        .set(flags.converged(), flags.converged().max(stops))
        .set(running, running.minus(stops));
  }

  /** Positive unless the step is so short that the error after it is far within the tolerance. */
  private Expr excessLength(int i, Expr step) {
    double tolerance = problem.parametric.tolerance().relative();
    // A regularised step converges linearly, and is uncertain along a continuum.
    double length = allowsContinuum || regularizesPivots ? tolerance : Math.sqrt(tolerance) / 10;
    Expr least =
        problem
            .scale(ReferenceScale.VARIABLE, i)
            .times(allowsContinuum ? 1 : regularizesPivots ? 1e-3 : LEAST_SIZE);
    return step.abs().minus(problem.x.get(i).abs().times(length)).minus(least.times(length));
  }

  /**
   * An affine problem may keep its regularisation here. A correction within the tolerance then
   * shows that the rows hold to rounding in the directions in which the Jacobian is singular, and
   * for an affine F that rules out a residual that merely tends to zero.
   */
  @Override
  public void check(BatchCheck check) {
    List<NcpEquation> equations =
        IntStream.range(0, problem.n)
            .mapToObj(i -> NcpEquation.onFace(problem, i, check.rightSide(i), check.free.get(i)))
            .toList();
    Expr verified = problem.scale(ReferenceScale.VERIFIED, 0);
    Expr regularized =
        allowsContinuum ? verified : problem.constant(regularizesPivots ? PIVOT_REGULARIZATION : 0);
    Optional<List<Expr>> correction =
        asWritten.step(
            equations,
            i -> problem.scale(ReferenceScale.REGULARIZATION, i).times(regularized),
            usesFischerBurmeister);
    List<Expr> excesses = new ArrayList<>();
    Expr floor =
        allowsContinuum
            ? verified.times(check.allowedCorrection())
            : check.shrinkage().times(BatchCheck.NEGLIGIBLE);
    for (int i = 0; i < problem.n; i++) {
      Expr allowed = problem.x.get(i).abs().times(check.allowedCorrection());
      allowed = allowed.plus(floor.times(problem.scale(ReferenceScale.VARIABLE, i)));
      Expr length =
          correction.isPresent() ? correction.get().get(i).abs() : problem.constant(Double.NaN);
      // The correction of a fixed unknown need only be defined: the backward error covers its row.
      boolean fixed = problem.lower.get(i) == problem.upper.get(i);
      excesses.add(fixed ? length.minus(length) : length.minus(allowed));
      if (regularizesPivots && !asWritten.hasDiagonal(i)) {
        // A singular Jacobian shows as a regularisation term as large as the row's rounding error.
        Expr absorbed =
            length.times(
                problem.scale(ReferenceScale.REGULARIZATION, i).abs().times(PIVOT_REGULARIZATION));
        Expr isSmall = absorbed.lessThan(check.sizes.get(i).times(Math.ulp(1.0) / 16));
        excesses.add(check.free.get(i).minus(isSmall));
      }
      if (allowsContinuum) {
        Expr growth = check.sizes.get(i).times(problem.scale(ReferenceScale.INVERSE_ROW, i));
        excesses.add(growth.times(verified).minus(BatchCheck.NEAR_REFERENCE));
      }
    }
    code.assignStrictly(check.conclude(excesses).set(referenceMerit, Double.POSITIVE_INFINITY));
  }

  /** Where the check was regularised, it has not shown that the Jacobian can be inverted. */
  @Override
  public Optional<List<Expr>> solve(LaneSensitivity.Direction system, Expr wanted) {
    if (allowsContinuum || regularizesPivots) {
      return Optional.empty();
    }
    List<Expr> atRest =
        system.residuals(problem, problem.map, problem.each(i -> problem.constant(0)));
    List<NcpEquation> equations =
        IntStream.range(0, problem.n)
            .mapToObj(i -> NcpEquation.onFace(problem, i, atRest.get(i), system.free().get(i)))
            .toList();
    return asWritten.step(equations, i -> problem.constant(0), usesFischerBurmeister);
  }
}
