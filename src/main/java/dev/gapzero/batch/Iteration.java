package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Assignments;
import java.util.List;
import java.util.Optional;

/** The statements of one method, which {@link LaneProcedure} puts between a start and a verdict. */
interface Iteration {
  /**
   * The rows by which a lane's progress is known.
   *
   * @param running 1 while the lane takes steps; a lane at 0 keeps its point
   * @param converged 1 once it has stopped because its steps became short
   */
  record Flags(Expr running, Expr converged) {}

  /** Gives the rows of its own their first values. The base lies within the bounds. */
  void begin(Assignments assignments, List<Expr> base);

  /** Adds any statements that must follow the start. */
  default void prepare() {}

  /** Adds the loop in which the running lanes take their steps, until they stop or stall. */
  void iterate();

  /** Adds the statements that judge a point, ending with the check's own. */
  void check(BatchCheck check);

  /**
   * Gives the rates of the unknowns along a solution's path, after adding the statements that they
   * need. They may be NaN in some lanes, and there are none if the method cannot find them.
   *
   * @param wanted 1 in the lanes that need them
   */
  default Optional<List<Expr>> solve(LaneSensitivity.Direction system, Expr wanted) {
    return Optional.empty();
  }
}
