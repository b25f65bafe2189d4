package dev.gapzero.model.soundness;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.model.Problem;
import dev.gapzero.model.TypicalSizes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The typical sizes of a local graph's variables and formulas, in which all distances and
 * tolerances of a search are measured. Immutable.
 */
final class TypicalUnits {
  /** Zero for a parameter, which is exact. */
  final double[] variables;

  final double[] formulas;
  private final double[] given;
  private final double[] guesses;

  private TypicalUnits(LocalGraph local, double[] given, double[] guesses) {
    this.given = given;
    this.guesses = guesses;
    TypicalSizes sizes = new TypicalSizes(local.formulas(), given, guesses, new double[0]);
    variables = new double[given.length];
    Arrays.setAll(variables, k -> Double.isNaN(given[k]) ? sizes.ofVariable(k) : 0);
    formulas = local.formulas().stream().mapToDouble(sizes::of).toArray();
  }

  /** Returns the earlier units again if they rest on the same numbers. */
  static TypicalUnits of(LocalGraph local, Problem problem, @Nullable TypicalUnits earlier) {
    double[] given = new double[local.leaves().size()];
    double[] guesses = new double[given.length];
    for (int k = 0; k < given.length; k++) {
      Expr leaf = local.leaves().get(k);
      boolean isParameter = leaf.op() == Op.PARAMETER;
      given[k] = isParameter ? problem.parameters()[leaf.index()] : Double.NaN;
      guesses[k] = isParameter ? 0 : TypicalSizes.guess(problem, local.unknown(k));
    }
    return earlier != null
            && Arrays.equals(earlier.given, given)
            && Arrays.equals(earlier.guesses, guesses)
        ? earlier
        : new TypicalUnits(local, given, guesses);
  }
}
