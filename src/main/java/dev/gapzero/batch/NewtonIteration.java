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
 * <p>Lanes cannot branch, so the line search has no loop of its own. Each step evaluates the point.
 * If its merit beats the reference, it becomes the base and the lane moves to the Newton point; if
 * not, the lane retreats half way to the base. A lane stops after a short step, and leaves the last
 * evaluation to the check. The merit measures each row against its size at the anchor.
 */
final class NewtonIteration implements Iteration {
  /** Below this merit the large rows are at their rounding, and no longer show progress. */
  private static final double ROUNDED_MERIT = 1e-24;

  /** A step is measured against a variable's value, plus this share of its size at the anchor. */
  private static final double LEAST_SIZE = 1e-6;

  /** In a larger system that lacks a diagonal, some pivot is likely to cancel. */
  private static final int FEW_UNKNOWNS = 12;

  /** The share of the steps' regularisation that is left where it only serves the pivots. */
  private static final double PERTURBATION = 0.1;

  private final LaneProblem problem;
  private final Procedure.Builder code;
  private final Flags progress;
  private final NewtonSystem asWritten;
  private final boolean careful;

  /** Whether the check accepts a point of an affine problem on a continuum of solutions. */
  private final boolean allowsContinuum;

  /** Whether the check of a nonlinear problem needs the regularisation for its fixed pivots. */
  private final boolean perturbsPivots;

  private final List<Expr> base;
  private final Expr reference;
  private Assignments update = new Assignments();

  private NewtonIteration(
      Procedure.Builder code, Flags progress, NewtonSystem asWritten, boolean careful) {
    problem = asWritten.problem();
    this.code = code;
    this.progress = progress;
    this.asWritten = asWritten;
    this.careful = careful;
    allowsContinuum = problem.affine && asWritten.lacksDiagonal();
    perturbsPivots = !problem.affine && asWritten.lacksDiagonal() && problem.n > FEW_UNKNOWNS;
    base = code.rows(problem.n);
    reference = code.row();
  }

  /**
   * Nothing if the elimination fails for its pattern.
   *
   * @param rows F as the steps evaluate it, and {@code system} its linearisation
   * @param careful whether to use the Fischer-Burmeister function and row exchanges, and not the
   *     natural residual and the same pivots in every lane
   */
  static Optional<Iteration> of(
      Procedure.Builder code,
      Flags progress,
      LoopInvariants hoisting,
      List<Expr> rows,
      NewtonSystem system,
      NewtonSystem asWritten,
      boolean careful) {
    LaneProblem problem = system.problem();
    List<NcpEquation> equations = new ArrayList<>();
    for (int i = 0; i < problem.n; i++) {
      equations.add(
          careful
              ? NcpEquation.fischerBurmeister(problem, i, rows.get(i))
              : NcpEquation.natural(problem, i, rows.get(i)));
    }
    return system
        .step(equations, i -> problem.scale(ReferenceScale.REGULARIZATION, i), careful)
        .map(
            direction -> {
              NewtonIteration newton = new NewtonIteration(code, progress, asWritten, careful);
              newton.update = hoisting.apply(newton.update(rows, equations, direction));
              return newton;
            });
  }

  @Override
  public void begin(Assignments assignments, List<Expr> firstBase) {
    assignments.set(base, firstBase).set(reference, Double.POSITIVE_INFINITY);
  }

  @Override
  public void iterate() {
    // On an affine problem a right guess of the active set comes soon, or else the guesses cycle.
    int mostSteps = careful ? 48 : problem.affine ? 7 : 24;
    code.repeat(progress.running(), mostSteps, () -> code.assign(update));
  }

  private Assignments update(List<Expr> rows, List<NcpEquation> equations, List<Expr> direction) {
    List<Expr> residuals = equations.stream().map(NcpEquation::value).toList();
    List<Expr> relative =
        problem.each(i -> residuals.get(i).times(problem.scale(ReferenceScale.INVERSE_ROW, i)));
    Expr merit = problem.dot(relative, relative);
    Expr excess = problem.largest(problem.each(i -> excessLength(i, direction.get(i))));
    // A short step leaves a tiny relative error, and the absolute residual may need one step more.
    double reach = 1e4 * problem.family.tolerance().value();
    Expr suffices =
        problem.dot(residuals, residuals).atMost(reach * reach).max(merit.atMost(1e-18));
    Expr finishes = problem.surely(excess.atMost(0).times(suffices));
    Expr better = merit.lessThan(reference.times(0.9999).max(ROUNDED_MERIT));
    Expr accepted = problem.surely(better.times(excess.lessThan(Double.MAX_VALUE))).max(finishes);
    // A singular Jacobian gives no step, but the point may solve the problem as it is.
    Expr arrived = problem.surely(merit.atMost(ROUNDED_MERIT)).times(accepted.negate().plus(1));
    Expr running = progress.running();
    Expr advances = running.times(accepted);
    Expr retreat =
        running.minus(advances).times(arrived.choose(problem.constant(0), problem.constant(0.5)));
    Assignments next = new Assignments();
    for (int i = 0; i < problem.n; i++) {
      Expr x = problem.x.get(i);
      Expr target = x.plus(direction.get(i));
      target = careful ? finishes.choose(problem.pressed(i, rows.get(i), target), target) : target;
      Expr shortened = x.plus(retreat.times(base.get(i).minus(x)));
      next.set(x, advances.choose(problem.moveWithin(i, x, target), shortened));
      next.set(base.get(i), advances.choose(x, base.get(i)));
    }
    // The reference trails the merit, so that a step may at most double the residual.
    Expr trailing = merit.plus(reference).times(0.5).min(merit.times(4));
    Expr stops = running.times(finishes.max(arrived));
    return next.set(reference, advances.choose(trailing, reference))
        .set(progress.converged(), progress.converged().max(stops))
        .set(running, running.minus(stops));
  }

  /** Positive unless the step is so short that the error after it is far within the tolerance. */
  private Expr excessLength(int i, Expr step) {
    double tolerance = problem.family.tolerance().relative();
    // A regularised step converges linearly, and is uncertain along a continuum.
    double length = allowsContinuum || perturbsPivots ? tolerance : Math.sqrt(tolerance) / 10;
    Expr least =
        problem
            .scale(ReferenceScale.VARIABLE, i)
            .times(allowsContinuum ? 1 : perturbsPivots ? 1e-3 : LEAST_SIZE);
    return step.abs().minus(problem.x.get(i).abs().times(length)).minus(least.times(length));
  }

  /**
   * An affine problem may keep its regularisation here. A correction within the tolerance then
   * shows that the rows hold to rounding in the directions in which the Jacobian is singular, and
   * for an affine F that rules out a residual that only fades.
   */
  @Override
  public void check(BatchCheck check) {
    List<NcpEquation> equations =
        IntStream.range(0, problem.n)
            .mapToObj(i -> NcpEquation.onFace(problem, i, check.rightSide(i), check.free.get(i)))
            .toList();
    Expr verified = problem.scale(ReferenceScale.VERIFIED, 0);
    Expr regularized =
        allowsContinuum ? verified : problem.constant(perturbsPivots ? PERTURBATION : 0);
    Optional<List<Expr>> correction =
        asWritten.step(
            equations,
            i -> problem.scale(ReferenceScale.REGULARIZATION, i).times(regularized),
            careful);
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
      // An unknown without room takes up a misfit of the rows, which the backward error bounds.
      boolean fixed = problem.lower.get(i) == problem.upper.get(i);
      excesses.add(fixed ? length.minus(length) : length.minus(allowed));
      if (perturbsPivots && !asWritten.hasDiagonal(i)) {
        // Where the Jacobian is singular, the perturbation takes up the row's rounding error.
        Expr takenUp =
            length.times(problem.scale(ReferenceScale.REGULARIZATION, i).abs().times(PERTURBATION));
        Expr isSmall = takenUp.lessThan(check.sizes.get(i).times(Math.ulp(1.0) / 16));
        excesses.add(check.free.get(i).minus(isSmall));
      }
      if (allowsContinuum) {
        Expr growth = check.sizes.get(i).times(problem.scale(ReferenceScale.INVERSE_ROW, i));
        excesses.add(growth.times(verified).minus(BatchCheck.NEAR_ANCHOR));
      }
    }
    code.assignStrictly(check.conclude(excesses).set(reference, Double.POSITIVE_INFINITY));
  }

  /** Where the check was regularised, it has not shown that the Jacobian can be inverted. */
  @Override
  public Optional<List<Expr>> solve(LaneSensitivity.Direction system, Expr wanted) {
    if (allowsContinuum || perturbsPivots) {
      return Optional.empty();
    }
    List<Expr> atRest =
        system.residuals(problem, problem.map, problem.each(i -> problem.constant(0)));
    List<NcpEquation> equations =
        IntStream.range(0, problem.n)
            .mapToObj(i -> NcpEquation.onFace(problem, i, atRest.get(i), system.free().get(i)))
            .toList();
    return asWritten.step(equations, i -> problem.constant(0), careful);
  }
}
