package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Formulas in a problem's unknowns and parameters that are reported by name. Immutable. */
@Internal
public final class NamedFormulas {
  private final List<String> names;
  private final List<Expr> formulas;
  private volatile @Nullable Tape tape;

  NamedFormulas(List<String> names, List<Expr> formulas) {
    this.names = NameList.of(names);
    this.formulas = List.copyOf(formulas);
  }

  /** In the model's order. {@link Names} searches this list in constant time. */
  public List<String> names() {
    return names;
  }

  public List<Expr> formulas() {
    return formulas;
  }

  /** The values at a point of the problem or of its KKT form, with NaN for undefined ones. */
  public double[] values(double[] point, double[] parameters) {
    Tape compiled = tape;
    if (compiled == null) {
      compiled = new Tape(formulas);
      tape = compiled;
    }
    return new Interpreter(compiled, parameters).evaluate(point);
  }
}
