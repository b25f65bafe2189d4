package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Procedure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An infeasible primal-dual interior-point method for affine problems, in which each lane factors
 * its own matrix. It needs a dozen steps or two however many bounds change their state, also where
 * the problem is degenerate and Newton's guesses of the active set cycle. It ends just inside the
 * bounds and checks nothing, so Newton steps must follow.
 *
 * <p>Each finite bound has a multiplier z, and F = z(lower) - z(upper). A step aims at products of
 * distance and multiplier that are all the same share of their sizes at the reference point.
 */
final class InteriorIteration implements Iteration {
  /** How far inside the first point is, as a share of each size. */
  private static final double FIRST_MARGIN = 0.01;

  private static final int MOST_STEPS = 40;
  private static final double FINAL_GAP = 1e-13;
  private static final double FINAL_INFEASIBILITY = 1e-9;

  /** A lane whose step is shorter has stalled. */
  private static final double SHORTEST_STEP = 1e-6;

  private static final double TO_BOUNDARY = 0.995;

  /** A finite bound of unknown i. The sign is 1 for a lower bound and -1 for an upper one. */
  private record Side(int i, int sign, Expr distance, Expr multiplier) {}

  private final LaneProblem problem;
  private final Procedure.Builder code;
  private final Flags flags;
  private final List<Side> sides = new ArrayList<>();

  /** The share of the last step that the boundary allowed. */
  private final Expr lastLength;

  /** The share of the first infeasibility that is left. */
  private final Expr infeasibility;

  private Assignments update = new Assignments();

  private InteriorIteration(LaneProblem problem, Procedure.Builder code, Flags flags) {
    this.problem = problem;
    this.code = code;
    this.flags = flags;
    for (int i = 0; i < problem.n; i++) {
      for (int sign : new int[] {1, -1}) {
        List<Expr> bounds = sign > 0 ? problem.pairLower : problem.pairUpper;
        if (!bounds.get(i).isInfinite() && !isFixed(i)) {
          sides.add(new Side(i, sign, problem.slack(i, bounds).times(sign), code.row()));
        }
      }
    }
    lastLength = code.row();
    infeasibility = code.row();
  }

  /**
   * Nothing if no variable has a complementarity bound, or if the elimination fails for its
   * pattern.
   */
  static Optional<Iteration> of(
      Procedure.Builder code, Flags flags, LoopInvariants hoisting, NewtonSystem system) {
    InteriorIteration method = new InteriorIteration(system.problem(), code, flags);
    if (method.sides.isEmpty()) {
      return Optional.empty();
    }
    return method
        .update(system)
        .map(
            update -> {
              method.update = hoisting.apply(update);
              return method;
            });
  }

  private boolean isFixed(int i) {
    return problem.pairLower.get(i) == problem.pairUpper.get(i);
  }

  @Override
  public void begin(Assignments assignments, List<Expr> base) {
    assignments.set(lastLength, 0.5).set(infeasibility, 1);
  }

  @Override
  public void prepare() {
    Assignments inside = new Assignments();
    for (int i : sides.stream().mapToInt(Side::i).distinct().toArray()) {
      Expr width = problem.pairUpper.get(i).minus(problem.pairLower.get(i));
      Expr margin =
          problem.scale(ReferenceScale.VARIABLE, i).times(FIRST_MARGIN).min(width.times(0.25));
      Expr x = problem.x.get(i);
      Expr low = problem.pairLower.get(i);
      Expr high = problem.pairUpper.get(i);
      Expr above = low.isInfinite() ? x : x.max(low.plus(margin));
      inside.set(x, high.isInfinite() ? above : above.min(high.minus(margin)));
    }
    code.assign(inside);
    Assignments multipliers = new Assignments();
    for (Side side : sides) {
      Expr least =
          problem
              .constant(FIRST_MARGIN)
              .dividedBy(problem.scale(ReferenceScale.INVERSE_ROW, side.i));
      multipliers.set(side.multiplier, problem.map.get(side.i).times(side.sign).max(0).plus(least));
    }
    code.assign(multipliers);
  }

  @Override
  public void iterate() {
    code.repeat(flags.running(), MOST_STEPS, () -> code.assign(update));
  }

  /** The size of a product of a distance and a multiplier. */
  private Expr size(Side side) {
    return problem
        .scale(ReferenceScale.VARIABLE, side.i)
        .dividedBy(problem.scale(ReferenceScale.INVERSE_ROW, side.i));
  }

  private Optional<Assignments> update(NewtonSystem system) {
    Expr one = problem.constant(1);
    List<Expr> products =
        sides.stream()
            .map(s -> s.distance.times(s.multiplier).times(one.dividedBy(size(s))))
            .toList();
    Expr gap = Expr.sum(products).times(1.0 / sides.size());
    // A short step means that the point is far from the central path, so the next one centres more.
    Expr target = gap.times(one.minus(lastLength).square().max(0.01));
    Expr[] values = problem.map.toArray(Expr[]::new);
    Expr[] diagonals = problem.each(i -> problem.constant(0)).toArray(Expr[]::new);
    for (Side side : sides) {
      Expr inverse = one.dividedBy(side.distance);
      values[side.i] =
          values[side.i].minus(target.times(size(side)).times(inverse).times(side.sign));
      diagonals[side.i] = diagonals[side.i].plus(side.multiplier.times(inverse));
    }
    List<NcpEquation> equations =
        IntStream.range(0, problem.n)
            .mapToObj(
                i ->
                    isFixed(i)
                        ? NcpEquation.onFace(problem, i, problem.constant(0), problem.constant(0))
                        : new NcpEquation(values[i], entry -> entry, diagonals[i]))
            .toList();
    return system
        .step(equations, i -> problem.scale(ReferenceScale.REGULARIZATION, i), false)
        .map(direction -> move(direction, gap, target));
  }

  private Assignments move(List<Expr> direction, Expr gap, Expr target) {
    Expr one = problem.constant(1);
    List<Expr> changes = new ArrayList<>();
    List<Expr> shrinkages = new ArrayList<>();
    for (Side side : sides) {
      Expr inverse = one.dividedBy(side.distance);
      Expr growth = direction.get(side.i).times(inverse).times(side.sign);
      Expr change =
          target.times(size(side)).times(inverse).minus(side.multiplier.times(growth.plus(1)));
      changes.add(change);
      shrinkages.add(growth.min(change.dividedBy(side.multiplier)).negate());
    }
    Expr length =
        problem.constant(TO_BOUNDARY).dividedBy(problem.largest(shrinkages).max(TO_BOUNDARY));
    Expr finishes =
        problem.definedAndTrue(
            gap.atMost(FINAL_GAP).times(infeasibility.atMost(FINAL_INFEASIBILITY)));
    Expr running = flags.running();
    Expr advances =
        running.times(problem.definedAndTrue(problem.constant(SHORTEST_STEP).lessThan(length)));
    Assignments next = new Assignments();
    for (int i = 0; i < problem.n; i++) {
      Expr x = problem.x.get(i);
      next.set(x, advances.choose(x.plus(length.times(direction.get(i))), x));
    }
    for (int k = 0; k < sides.size(); k++) {
      next.set(sides.get(k).multiplier, sides.get(k).multiplier.plus(length.times(changes.get(k))));
    }
    return next.set(lastLength, length)
        .set(infeasibility, infeasibility.times(one.minus(length)))
        .set(running, advances.times(one.minus(finishes)));
  }

  @Override
  public void check(BatchCheck check) {}
}
