package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.UniformSequence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The chord method on the natural residual, with the factors of the reference point's Jacobian for
 * all lanes, and Anderson's (1965) acceleration over the last two steps.
 *
 * <p>A step is one evaluation of F and one shared solve. Where a lane's active set differs from the
 * reference point's, its Jacobian differs by a matrix of low rank, which the acceleration corrects
 * for. A lane whose correction grows backtracks half way and drops its history.
 *
 * <p>A chord correction d understates the error where the lane's Jacobian is flatter than the
 * reference point's. Each step shows by how much: its length over the change in d that it caused.
 * For plain steps that contract by θ this is at most 1/(1 - θ). The error is taken to be d times
 * the largest such amplification of the last steps, and a large one fails the check.
 *
 * <p>The steps give no information on a direction in which F is so flat that they never move along
 * it. So a converged point is perturbed in all variables, and the iteration must return to it.
 */
final class ChordIteration implements Iteration {
  /** The number of the map from {@link #residuals} to {@link #correction}. */
  static final int SOLVE = 1;

  private static final double MOST_AMPLIFICATION = 50;
  private static final int MOST_STEPS = 32;
  private static final int MOST_BACKTRACKS = 8;

  /**
   * How far a converged point is perturbed, relative to its variables, and how near it must return.
   */
  private static final double PERTURBATION = 1e-6;

  private static final double RETURN = PERTURBATION / 8;

  /** A correction or a step this short, relative to the variables, is mostly rounding. */
  private static final double ROUNDED = 1e-12;

  /** The error of a derivative, relative to the largest by the same parameter. */
  private static final double RATE_ERROR = 1e-11;

  /** At each step, the weight of the earlier amplifications falls by this factor. */
  private static final double AMPLIFICATION_DECAY = 0.75;

  /** No further step could lower the absolute residual after a correction this short. */
  private static final double LAST_DIGITS = 1e-14;

  /** Two changes of the correction count as parallel below this squared sine of their angle. */
  private static final double PARALLEL = 1e-8;

  /** The squared length of a change in the correction that is only rounding. */
  private static final double ROUNDED_CHANGE = 1e-29;

  private final LaneProblem problem;
  private final Procedure.Builder code;
  private final Flags flags;

  /** The right side of the shared solve. */
  final List<Expr> residuals;

  /**
   * Its result, in units of {@link ReferenceScale#MAGNITUDE}, followed by rows for it to work in.
   */
  final List<Expr> correction;

  /** The last accepted correction d and its end x + d, and how the step before changed those. */
  private final List<Expr> lastCorrection;

  private final List<Expr> lastEnd;
  private final List<Expr> olderCorrectionChange;
  private final List<Expr> olderEndChange;

  /** How many of the last points the history holds, up to two. */
  private final Expr history;

  private final Expr lastLength;
  private final Expr amplification;
  private final Expr backtracks;
  private final Expr largestResidual;
  private final Expr allowed;

  /** 1 while the lane iterates from a perturbed point. */
  private final Expr returning;

  private final List<Expr> found;

  /** 1 in a lane whose steps have just become short. */
  private final Expr stopped;

  /** F, where the natural residual is not the same. */
  private final List<Expr> rows;

  private final List<Expr> map;
  private final Assignments evaluation;
  private final Assignments update;

  /**
   * @param map F as the steps evaluate it
   * @param workRows how many rows the shared solve may use
   */
  ChordIteration(
      LaneProblem problem,
      Procedure.Builder code,
      Flags flags,
      LoopInvariants hoisting,
      List<Expr> map,
      int workRows) {
    this.problem = problem;
    this.code = code;
    this.flags = flags;
    this.map = map;
    residuals = code.rows(problem.n);
    correction = code.rows(problem.n + workRows);
    lastCorrection = code.rows(problem.n);
    lastEnd = code.rows(problem.n);
    olderCorrectionChange = code.rows(problem.n);
    olderEndChange = code.rows(problem.n);
    rows = code.rows(problem.n);
    found = code.rows(problem.n);
    returning = code.row();
    stopped = code.row();
    history = code.row();
    lastLength = code.row();
    amplification = code.row();
    backtracks = code.row();
    largestResidual = code.row();
    allowed = code.row();
    evaluation = hoisting.apply(evaluation());
    update = update();
  }

  @Override
  public void begin(Assignments assignments, List<Expr> base) {
    assignments.set(lastEnd, base).fill(lastCorrection, 0);
    assignments.fill(olderCorrectionChange, 0).fill(olderEndChange, 0);
    assignments.set(history, 0).set(lastLength, Double.POSITIVE_INFINITY);
    assignments.set(amplification, 1).set(backtracks, 0).set(returning, 0).set(stopped, 0);
  }

  @Override
  public void iterate() {
    code.repeat(
        flags.running(),
        2,
        () -> {
          code.repeat(
              flags.running(),
              MOST_STEPS,
              () -> {
                code.assign(evaluation);
                code.apply(SOLVE);
                code.assign(update);
              });
          code.assign(perturbOrRestore());
        });
  }

  /** Perturbs the lanes that have just converged, and restores those that were perturbed before. */
  private Assignments perturbOrRestore() {
    Expr perturbed = stopped.times(returning.negate().plus(1));
    Expr distance =
        problem.largest(
            problem.each(
                i -> problem.x.get(i).minus(found.get(i)).abs().times(inverseMagnitude(i))));
    Expr returned = stopped.times(problem.definedAndTrue(distance.atMost(RETURN)));
    Assignments next = new Assignments();
    for (int i = 0; i < problem.n; i++) {
      Expr x = problem.x.get(i);
      // All are positive, to test a common scaling of the variables, and unequal, so as not to
      // cancel.
      double share = 1 - 0.75 * UniformSequence.golden(i + 1);
      Expr perturbation = problem.scale(ReferenceScale.MAGNITUDE, i).times(PERTURBATION * share);
      Expr moved = problem.clamp(i, x.plus(perturbation));
      next.set(x, returning.choose(found.get(i), perturbed.choose(moved, x))).set(found.get(i), x);
    }
    Expr converged = flags.converged();
    return next.set(
            converged, returning.choose(returned, converged.times(flags.running().atMost(0))))
        .set(flags.running(), perturbed)
        .set(returning, perturbed)
        .set(stopped, 0)
        .set(history, 0)
        .set(lastLength, Double.POSITIVE_INFINITY);
  }

  private Assignments evaluation() {
    List<Expr> natural = problem.each(i -> problem.residual(i, map.get(i)));
    List<Expr> free = problem.each(i -> problem.equal(natural.get(i), map.get(i)));
    double tolerance = problem.parametric.tolerance().relative();
    Assignments assignments = new Assignments().set(residuals, natural);
    for (int i = 0; i < problem.n; i++) {
      if (natural.get(i) != map.get(i)) {
        assignments.set(rows.get(i), map.get(i));
      }
    }
    return assignments
        .set(largestResidual, problem.largest(natural.stream().map(Expr::abs).toList()))
        .set(allowed, leastShare(free).times(tolerance / 2).plus(ROUNDED / 4));
  }

  /**
   * The least of the free variables' magnitudes over those at the reference point, and at most 1.
   */
  private Expr leastShare(List<Expr> free) {
    List<Expr> shortfalls = new ArrayList<>();
    for (int i = 0; i < problem.n; i++) {
      if (problem.lower.get(i) != problem.upper.get(i)) {
        Expr shortfall = problem.x.get(i).abs().times(inverseMagnitude(i)).negate().plus(1);
        boolean unbounded =
            problem.pairLower.get(i).isInfinite() && problem.pairUpper.get(i).isInfinite();
        shortfalls.add(unbounded ? shortfall : shortfall.times(free.get(i)));
      }
    }
    return problem.largest(shortfalls).negate().plus(1);
  }

  private Expr inverseMagnitude(int i) {
    return problem.constant(1).dividedBy(problem.scale(ReferenceScale.MAGNITUDE, i));
  }

  private Expr longest() {
    return problem.largest(problem.each(i -> correction.get(i).abs()));
  }

  private Assignments update() {
    Expr zero = problem.constant(0);
    List<Expr> d = correction.subList(0, problem.n);
    List<Expr> end =
        problem.each(
            i -> problem.x.get(i).plus(d.get(i).times(problem.scale(ReferenceScale.MAGNITUDE, i))));
    List<Expr> u = problem.each(i -> d.get(i).minus(lastCorrection.get(i)));
    List<Expr> endChange = problem.each(i -> end.get(i).minus(lastEnd.get(i)));
    List<Expr> taken =
        problem.each(i -> endChange.get(i).times(inverseMagnitude(i)).minus(u.get(i)));
    Expr length = problem.dot(d, d);
    Expr accepted =
        problem.definedAndTrue(length.lessThan(lastLength.times(4).max(ROUNDED * ROUNDED)));
    Expr[] weights = mixingWeights(d, u);

    Expr takenLength = problem.dot(taken, taken);
    Expr shows =
        zero.lessThan(history).times(problem.constant(ROUNDED * ROUNDED).lessThan(takenLength));
    Expr observed = shows.choose(takenLength.dividedBy(problem.dot(u, u)).sqrt(), zero);
    Expr amplified = amplification.times(AMPLIFICATION_DECAY).max(observed).max(1);
    Expr error = longest().times(amplified);
    Expr absolute = largestResidual.atMost(2 * problem.parametric.tolerance().value());
    Expr accurate = error.atMost(allowed).times(absolute.max(longest().atMost(LAST_DIGITS)));
    Expr finishes = problem.definedAndTrue(returning.choose(error.atMost(RETURN), accurate));

    Expr running = flags.running();
    Expr advances = running.times(accepted);
    Expr backtracking = running.minus(advances);
    Assignments next = new Assignments();
    for (int i = 0; i < problem.n; i++) {
      Expr x = problem.x.get(i);
      Expr target = end.get(i).minus(weights[0].times(endChange.get(i)));
      target = target.minus(weights[1].times(olderEndChange.get(i)));
      Expr snapped = problem.activeBoundOr(i, rows.get(i), target);
      target = snapped == target ? target : finishes.choose(snapped, target);
      Expr magnitude = problem.scale(ReferenceScale.MAGNITUDE, i);
      Expr back = lastEnd.get(i).minus(lastCorrection.get(i).times(magnitude)).minus(x);
      Expr shortened = x.plus(backtracking.times(0.5).times(back));
      next.set(x, advances.choose(problem.moveWithin(i, x, target), shortened));
      next.set(lastCorrection.get(i), advances.choose(d.get(i), lastCorrection.get(i)));
      next.set(lastEnd.get(i), advances.choose(end.get(i), lastEnd.get(i)));
      next.set(olderCorrectionChange.get(i), advances.choose(u.get(i), zero));
      next.set(olderEndChange.get(i), advances.choose(endChange.get(i), zero));
    }
    Expr stops = advances.times(finishes);
    Expr persists = backtracks.lessThan(MOST_BACKTRACKS);
    return next.set(history, advances.times(history.plus(1).min(2)))
        .set(lastLength, advances.choose(length, lastLength))
        .set(amplification, advances.choose(amplified, amplification))
        .set(backtracks, backtracks.plus(backtracking))
        .set(stopped, stopped.max(stops))
        .set(running, running.minus(stops).times(persists));
  }

  /**
   * The weights of the last two changes, u and v, that leave least of the correction. The older one
   * is left out where the two are nearly parallel, and both where the correction is only rounding.
   */
  private Expr[] mixingWeights(List<Expr> d, List<Expr> u) {
    List<Expr> v = olderCorrectionChange;
    Expr zero = problem.constant(0);
    Expr uu = problem.dot(u, u);
    Expr uv = problem.dot(u, v);
    Expr vv = problem.dot(v, v);
    Expr ud = problem.dot(u, d);
    Expr determinant = uu.times(vv).minus(uv.square());
    Expr one = zero.lessThan(history).times(problem.constant(ROUNDED_CHANGE).lessThan(uu));
    Expr two =
        one.times(problem.constant(1).lessThan(history))
            .times(uu.times(vv).times(PARALLEL).lessThan(determinant));
    Expr older =
        two.choose(uu.times(problem.dot(v, d)).minus(uv.times(ud)).dividedBy(determinant), zero);
    return new Expr[] {one.choose(ud.minus(older.times(uv)).dividedBy(uu), zero), older};
  }

  /**
   * The shared factors are not valid for a row whose terms are far smaller than at the reference
   * point, so such a row fails.
   */
  @Override
  public void check(BatchCheck check) {
    List<Expr> shrunk =
        problem.each(
            i ->
                problem
                    .scale(ReferenceScale.TERMS, i)
                    .minus(check.sizes.get(i).times(BatchCheck.NEAR_REFERENCE))
                    .times(check.free.get(i)));
    Expr allowance = leastShare(check.free).times(check.allowedCorrection());
    code.assignStrictly(
        check
            .conclude(shrunk)
            .set(residuals, problem.each(check::rightSide))
            .set(allowed, allowance.plus(check.shrinkage().times(ROUNDED))));
    code.apply(SOLVE);
    Expr bounded = amplification.atMost(MOST_AMPLIFICATION).times(flags.converged());
    code.assignStrictly(
        check.alsoRequire(longest().times(amplification).atMost(allowed).times(bounded)));
  }

  /**
   * Refines the rates with the shared factors, until they change only by rounding. The factors of
   * an affine problem may be regularised, and then do not show that the rates are unique.
   */
  @Override
  public Optional<List<Expr>> solve(LaneSensitivity.Direction system, Expr wanted) {
    if (problem.affine) {
      return Optional.empty();
    }
    // The history's rows are free once the lanes have finished.
    List<Expr> rates = lastEnd;
    Expr unsettled = flags.running();
    List<Expr> next =
        problem.each(
            i ->
                rates
                    .get(i)
                    .plus(correction.get(i).times(problem.scale(ReferenceScale.MAGNITUDE, i))));
    Expr size = problem.largest(problem.each(i -> next.get(i).abs().times(inverseMagnitude(i))));
    Expr settles =
        problem.definedAndTrue(longest().times(amplification).atMost(size.times(RATE_ERROR)));
    code.assign(new Assignments().fill(rates, 0).set(unsettled, wanted));
    code.repeat(
        unsettled,
        2 * MOST_STEPS,
        () -> {
          code.assign(new Assignments().set(residuals, system.residuals(problem, map, rates)));
          code.apply(SOLVE);
          code.assign(
              new Assignments()
                  .set(rates, problem.each(i -> unsettled.choose(next.get(i), rates.get(i))))
                  .set(unsettled, unsettled.times(settles.negate().plus(1))));
        });
    return Optional.of(
        problem.each(i -> unsettled.choose(problem.constant(Double.NaN), rates.get(i))));
  }
}
