package dev.gapzero.method.newton;

import dev.gapzero.solve.Run;

/**
 * The proximal point method (Rockafellar, 1976; Billups, 1995). It solves F(x) + ρ(x - c) = 0 on
 * the box by Newton's method, moves the centre c to that solution, and repeats. The term makes each
 * problem regular where rows are redundant, and monotone where F nearly is. No merit function of
 * the problem itself has to fall, so the search does not stop at its local minima.
 */
public final class ProximalPoint {
  private static final int MOST_ROUNDS = 300;
  private static final double FIRST_WEIGHT = 0.3;
  private static final double LEAST_WEIGHT = 1e-9;
  private static final double MOST_WEIGHT = 1e4;

  /** Each inner problem is solved until its merit is this share of what it was. */
  private static final double INNER_ACCURACY = 0.1;

  /** After a refusal, the verifier is asked again once the merit is this many times smaller. */
  private static final double RETRY_FALL = 100;

  private final Run run;
  private final BalancedSystem system;
  private final NewtonSearch newton;

  public ProximalPoint(Run run, Presolve form) {
    this.run = run;
    system = new BalancedSystem(run, form);
    newton = new NewtonSearch(run, system, PivotingStep.blocksOnly(run, system));
  }

  /** Tells whether it found a solution. */
  public boolean solveFrom(double[] start) {
    Iterate centre = new Iterate(system.size);
    if (!system.enter(system.form.restrict(start), centre)) {
      return false;
    }
    system.balance(centre);
    double weight = FIRST_WEIGHT;
    double nextTry = Double.POSITIVE_INFINITY;
    for (int k = 0; k < MOST_ROUNDS && weight < MOST_WEIGHT && run.mayContinue(); k++) {
      system.setProximalTerm(centre.x.clone(), weight);
      int steps = newton.reduce(centre, INNER_ACCURACY);
      system.setProximalTerm(centre.x, 0);
      system.evaluate(centre);
      // The weight rises after an inner problem that failed, and falls after an easy one.
      weight *= steps < 0 ? 4 : steps <= 2 ? 0.3 : steps <= 4 ? 0.7 : 1;
      weight = Math.max(weight, LEAST_WEIGHT);
      if (system.isSolved(centre) && centre.merit < nextTry) {
        if (system.offerConverged(centre)) {
          return true;
        }
        nextTry = centre.merit / RETRY_FALL;
      }
    }
    return system.isNearlySolved(centre) ? system.offerConverged(centre) : system.offer(centre.x);
  }
}
