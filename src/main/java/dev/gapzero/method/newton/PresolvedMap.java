package dev.gapzero.method.newton;

import dev.gapzero.expr.TermSizes;
import dev.gapzero.solve.Evaluator;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** F, its Jacobian and the sizes of its terms, in the variables and rows of a {@link Presolve}. */
final class PresolvedMap {
  private final Presolve form;
  private final Evaluator evaluator;
  private final boolean isIdentity;

  /** The problem's own point, rows and slopes, where the form differs from it. */
  private final double[] point;

  private final double[] rows;
  private final double[] allSlopes;
  private @Nullable TermSizes terms;

  PresolvedMap(Run run, Presolve form) {
    this.form = form;
    evaluator = new Evaluator(run);
    isIdentity = form.isIdentity();
    point = new double[form.problem.size()];
    rows = new double[point.length];
    allSlopes = new double[isIdentity ? 0 : evaluator.pattern().entries()];
  }

  /** Tells whether all of F is finite. */
  boolean evaluate(double[] x, double[] f) {
    if (isIdentity) {
      return evaluator.map(x, f);
    }
    form.scatter(x, point);
    boolean defined = evaluator.map(point, rows);
    for (int i = 0; i < f.length; i++) {
      f[i] = form.signs[i] * rows[form.rows[i]];
    }
    return defined;
  }

  /** Tells whether all slopes are finite. */
  boolean differentiate(double[] x, double[] slopes) {
    if (isIdentity) {
      return evaluator.jacobian(x, slopes);
    }
    form.scatter(x, point);
    boolean finite = evaluator.jacobian(point, allSlopes);
    form.gatherSlopes(allSlopes, slopes);
    return finite;
  }

  /** The size of each row's terms when the variables may be off by a share. */
  double[] termSizes(double[] x, double spread) {
    TermSizes sizes = termsAt(x, spread);
    double[] byRow = new double[x.length];
    Arrays.setAll(byRow, i -> sizes.size(form.rows[i]));
    return byRow;
  }

  /** How many rows miss by more than a share of their terms, with no bound to allow it. */
  long failingRows(double[] x, double share) {
    TermSizes sizes = termsAt(x, 0);
    return IntStream.range(0, x.length)
        .filter(
            i -> {
              double f = form.signs[i] * sizes.value(form.rows[i]);
              return x[i] != form.bounds.pairBoundAgainst(i, f)
                  && Math.abs(f) > share * sizes.size(form.rows[i]);
            })
        .count();
  }

  private TermSizes termsAt(double[] x, double spread) {
    if (terms == null) {
      terms = form.problem.termSizes();
    }
    form.scatter(x, point);
    terms.evaluate(point, 0, spread);
    return terms;
  }
}
