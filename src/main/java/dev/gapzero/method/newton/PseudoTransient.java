package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lu;
import dev.gapzero.solve.Run;

/**
 * Lets each variable move against its own row, as a price does against excess supply, until all
 * come to rest. No merit function is consulted, so the search does not stop at its local minima.
 *
 * <p>This is pseudo-transient continuation (Kelley and Keyes, 1998) with a time step for each
 * variable: Newton's step, with each diagonal entry raised until the variable keeps within a reach
 * of its own. The reach shrinks when the variable overshoots. It finds stable solutions only.
 */
public final class PseudoTransient {
  private static final double SHRINK = 0.5;
  private static final double GROW = 1.2;

  /** The first reach, as a share of a finite range. */
  private static final double FIRST_REACH = 0.1;

  /** Newton's method is tried once the merit has fallen to this share, and so on each time. */
  private static final double NEAR = 1e-3;

  private final Run run;
  private final BalancedSystem system;
  private final NewtonSearch newton;
  private final Lu lu;
  private final double[] reach;
  private final double[] shift;
  private final double[] step;

  /** The run's problem must be on a box. */
  public PseudoTransient(Run run, Presolve form) {
    this.run = run;
    system = new BalancedSystem(run, form);
    newton = NewtonSearch.pivoting(run, form);
    lu = Lu.of(system.pattern, system.spent);
    reach = new double[system.size];
    shift = new double[system.size];
    step = new double[system.size];
  }

  /** Takes at most so many steps, and tells whether they led to a solution. */
  public boolean solveFrom(double[] start, int steps) {
    Iterate current = new Iterate(system.size);
    Iterate next = new Iterate(system.size);
    if (!system.enter(system.form.restrict(start), current)) {
      return false;
    }
    system.balance(current);
    for (int i = 0; i < reach.length; i++) {
      double range = system.bounds.upper()[i] - system.bounds.lower()[i];
      reach[i] = Math.min(FIRST_REACH * range, system.typicalSize(current.x, i));
    }
    double near = NEAR * current.merit;
    for (int k = 0; k < steps && run.mayContinue(); k++) {
      if (current.merit <= near) {
        if (newton.searchFrom(current.x, 1)) {
          return true;
        }
        near = NEAR * current.merit;
      }
      findStep(current);
      system.move(current, 1, step, next);
      adaptReach(current, next);
      if (next.isDefined()) {
        current.set(next);
        system.iterated(current);
        system.differentiate(current.x);
      }
    }
    return newton.searchFrom(current.x, 2);
  }

  private void findStep(Iterate at) {

    for (int i = 0; i < step.length; i++) {
      double diagonal = system.pattern.diagonal(i, system.slopes);
      double bound = system.bounds.boundAgainst(i, at.f[i]);
      double wanted = Math.max(Math.abs(at.f[i]) / reach[i], Math.abs(diagonal));
      shift[i] = at.x[i] == bound || wanted == 0 ? Lu.LEFT_OUT : wanted - diagonal;
      step[i] = -at.f[i];
    }
    if (lu.factor(system.slopes, shift)) {
      lu.solve(step);
    }
    for (int i = 0; i < step.length; i++) {
      step[i] = Math.max(-reach[i], Math.min(reach[i], step[i]));
    }
  }

  private void adaptReach(Iterate from, Iterate to) {
    for (int i = 0; i < reach.length; i++) {
      double moved = Math.abs(to.x[i] - from.x[i]);
      if (moved > SHRINK * reach[i]) {
        reach[i] *= to.isDefined() && from.f[i] * to.f[i] > 0 ? GROW : SHRINK;
      }
    }
  }
}
