package dev.gapzero.batch;

import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Procedure;
import java.util.List;

/** Scenarios that are a function of their number, so that a device can make them. */
public interface ScenarioGenerator {
  /** Gives the formulas of a scenario's columns, after adding the statements that they need. */
  List<Expr> formulas(Procedure.Builder code, Expr number);

  /** The same scenario on the host. Any thread may ask for any number. */
  double[] scenario(long number);
}
