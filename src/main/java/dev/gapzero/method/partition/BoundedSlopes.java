package dev.gapzero.method.partition;

import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.merit.SlopeBounds;
import dev.gapzero.method.search.RoundWidth;
import dev.gapzero.method.search.SearchMerit;
import dev.gapzero.solve.MeritEvaluator;
import dev.gapzero.solve.Run;

/** A view of a run with a merit function whose slope can be bounded. */
record BoundedSlopes(Run run, MeritEvaluator merit, SlopeBounds slopes) {
  /** A bound is raised by this factor before it rules out a box, to cover rounding. */
  static final double MARGIN = 1 + 1e-9;

  /**
   * A problem with constraints takes its KKT form, since the bounds hold on boxes only. So does one
   * under the natural residual, whose bound needs a map.
   */
  static BoundedSlopes of(Run given, Merit byDefault) {
    Run box = given.onKktForm();
    MeritChoice choice = SearchMerit.choose(box, byDefault);
    boolean asGiven =
        given.problem().structure().constraints().isEmpty() && choice.merit() != Merit.NATURAL;
    Run run = asGiven ? given : box;
    return new BoundedSlopes(
        run,
        new MeritEvaluator(run, choice, RoundWidth.expectedPoints(run)),
        new SlopeBounds(run.problem(), choice, program -> run.compile(program, 0)));
  }
}
