package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Assignments;
import dev.gapzero.kernel.Procedure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that a lane does, from its scenario to its results, as one procedure.
 *
 * <p>The input batch holds the scenario and then a start. The output batch holds the natural
 * residual's largest entry, the values to report and their derivatives (NaN unless the lane
 * passed), the {@link LaneStatus} and the point. {@link #arguments} say which inputs are used.
 *
 * @param solveRow where the rows of {@link ChordIteration#residuals} start, if there are any
 */
record LaneProcedure(Procedure procedure, int solveRow) {
  /** The number of the map from the scenario to the predicted start. */
  static final int PREDICT = 0;

  /** A lane that converges and fails the check takes further steps, so many times in all. */
  private static final int ROUNDS = 3;

  /** Where a lane starts. */
  enum Initialization {
    MODEL,
    PREDICTED,
    GIVEN
  }

  /** Makes an iteration, given the builder of its procedure. */
  interface Solver {
    Optional<Iteration> iteration(
        Procedure.Builder code, Iteration.Flags flags, LoopInvariants hoisting);
  }

  /** The scenarios are generated from the given number on, or read if that is negative. */
  static double[] arguments(long first, Initialization start) {
    return new double[] {
      (double) Math.max(0, first),
      first >= 0 ? 1 : 0,
      first < 0 ? 1 : 0,
      start == Initialization.PREDICTED ? 1 : 0,
      start == Initialization.GIVEN ? 1 : 0
    };
  }

  static Optional<LaneProcedure> of(
      LaneProblem problem, @Nullable ScenarioGenerator generator, Solver method) {
    Procedure.Builder code = new Procedure.Builder(problem.graph, problem.rows());
    Iteration.Flags flags = new Iteration.Flags(code.row(), code.row());
    LoopInvariants hoisting = new LoopInvariants(problem, code);
    return method
        .iteration(code, flags, hoisting)
        .map(
            iteration -> {
              Expr valid = makeScenario(problem, code, generator);
              code.assign(hoisting.invariants());
              start(problem, code, iteration, flags, valid);
              solve(problem, code, iteration, flags, valid);
              int solveRow =
                  iteration instanceof ChordIteration chord ? chord.residuals.get(0).index() : -1;
              return new LaneProcedure(code.build(), solveRow);
            });
  }

  /** Returns a row that is 1 where the scenario states a problem, and 0 in the padding too. */
  private static Expr makeScenario(
      LaneProblem problem, Procedure.Builder code, @Nullable ScenarioGenerator generator) {
    Expr number = code.enumerate();
    if (generator != null) {
      code.when(
          code.argument(1),
          () -> {
            List<Expr> columns = Unfused.of(generator.formulas(code, number));
            code.assignStrictly(new Assignments().set(problem.scenario, columns));
          });
    }
    code.when(code.argument(2), () -> code.read(0, problem.scenario));
    code.assignStrictly(problem.computeBounds());
    Expr holds = problem.equal(number, number);
    for (Expr column : problem.scenario) {
      holds = holds.times(problem.equal(column, column));
    }
    List<Expr> restrictions = Unfused.of(problem.move(problem.parametric.restrictions()));
    for (Expr restriction : restrictions.stream().distinct().toList()) {
      holds = holds.times(problem.equal(restriction, problem.constant(1)));
    }
    for (Expr room : problem.each(i -> problem.lower.get(i).atMost(problem.upper.get(i)))) {
      holds = holds.times(room);
    }
    Expr valid = code.row();
    code.assignStrictly(new Assignments().set(valid, problem.definedAndTrue(holds)));
    return valid;
  }

  private static void start(
      LaneProblem problem,
      Procedure.Builder code,
      Iteration iteration,
      Iteration.Flags flags,
      Expr valid) {
    Expr predicted = code.argument(3);
    Expr given = code.argument(4);
    code.when(predicted, () -> code.apply(PREDICT));
    code.when(given, () -> code.read(problem.scenario.size(), problem.x));
    List<Expr> own = problem.starts();
    List<Expr> base = problem.each(i -> problem.clamp(i, problem.scale(ReferenceScale.BASE, i)));
    Assignments opening = new Assignments();
    for (int i = 0; i < problem.n; i++) {
      Expr x = problem.x.get(i);
      Expr guess = problem.orElse(problem.moveWithin(i, base.get(i), x), base.get(i));
      opening.set(x, predicted.choose(guess, problem.clamp(i, given.choose(x, own.get(i)))));
    }
    iteration.begin(opening, base);
    code.assign(opening.set(flags.running(), valid).set(flags.converged(), 0));
    iteration.prepare();
  }

  private static void solve(
      LaneProblem problem,
      Procedure.Builder code,
      Iteration iteration,
      Iteration.Flags flags,
      Expr valid) {
    List<Expr> numbers = code.rows(problem.parametric.numbers() + 1);
    int firstDerivative = 1 + problem.parametric.values().size();
    Expr outcome = numbers.get(numbers.size() - 1);
    Expr passed = code.row();
    Expr running = flags.running();
    Expr converged = flags.converged();
    BatchCheck check = new BatchCheck(problem, passed, numbers.subList(0, firstDerivative));
    code.assign(new Assignments().set(passed, 0));
    code.repeat(
        running,
        ROUNDS,
        () -> {
          iteration.iterate();
          code.assign(new Assignments().set(problem.x, problem.each(i -> rounded(problem, i))));
          iteration.check(check);
          code.assign(new Assignments().set(running, converged.times(passed.negate().plus(1))));
        });
    Expr accepted = passed.times(valid);
    List<Expr> derivatives = numbers.subList(firstDerivative, numbers.size() - 1);
    LaneSensitivity.compute(problem, code, iteration, check, accepted, derivatives);
    Assignments results = new Assignments();
    for (Expr value : numbers.subList(1, firstDerivative)) {
      results.set(value, accepted.choose(value, problem.constant(Double.NaN)));
    }
    code.assign(results.set(outcome, valid.plus(converged.max(accepted)).plus(accepted)));
    code.write(0, numbers);
    code.write(numbers.size(), problem.x);
  }

  /** The unknown, or else a bound or zero that it misses only by rounding. */
  private static Expr rounded(LaneProblem problem, int i) {
    Expr x = problem.x.get(i);
    Expr noise = problem.scale(ReferenceScale.VARIABLE, i).times(BatchCheck.NEGLIGIBLE / 4);
    List<Expr> targets = new ArrayList<>(List.of(problem.lower.get(i), problem.upper.get(i)));
    if (!(targets.get(0).isConstant() && targets.get(0).value() >= 0)) {
      targets.add(0, problem.constant(0));
    }
    Expr value = x;
    for (Expr target : targets) {
      if (!target.isInfinite()) {
        value = x.minus(target).abs().atMost(noise).choose(target, value);
      }
    }
    return value;
  }
}
