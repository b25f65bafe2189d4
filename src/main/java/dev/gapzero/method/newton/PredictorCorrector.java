package dev.gapzero.method.newton;

import dev.gapzero.linalg.Lu;
import java.util.Arrays;

/**
 * The step of an {@link InteriorPath}: Mehrotra's (1992) predictor and corrector and Gondzio's
 * (1996) further correctors, all from one factorisation. It is in balanced units.
 */
final class PredictorCorrector {
  /** The share of the way to the boundary that a step goes, and that a short one goes. */
  static final double TO_BOUNDARY = 0.995;

  private static final double TO_BOUNDARY_IF_SHORT = 0.95;
  private static final double SHORT = 0.8;

  /** The range of the share of the mean product that a step aims at. */
  private static final double MOST_CENTRING = 0.3;

  private static final double LEAST_CENTRING = 1e-3;
  private static final double LEAST_CENTRING_IF_AFFINE = 1e-6;

  /** Correctors end at a step of this length, or when one lengthens it by less than this factor. */
  private static final double LONG_ENOUGH = 0.9;

  private static final double LEAST_GAIN = 1.02;
  private static final int CORRECTORS = 4;

  /** The shares of a corrector that are tried if all of it does not give a long step. */
  private static final double[] SHARES = {0.7, 0.45, 0.25, 0.1, 0};

  /** Keeps the matrix regular where free variables are redundant. It does not move the solution. */
  private static final double LEAST_DAMPING = 1e-12;

  /** The changes in the variables and in the duals. */
  final double[] step;

  final double[] dualStep;

  private final BalancedSystem system;
  private final BoundPairs pairs;
  private final boolean[] counts;
  private final double[] slack;
  private final double[] dual;
  private final int n;
  private final Lu lu;

  /** What each slack times its dual is to become. */
  private final double[] target;

  private final double[] shift;
  private final double[] side;

  PredictorCorrector(BalancedSystem system, BoundPairs pairs) {
    this.system = system;
    this.pairs = pairs;
    counts = pairs.counts;
    slack = pairs.slack;
    dual = pairs.dual;
    n = system.size;
    lu = Lu.of(system.pattern, system.spent);
    step = new double[n];
    dualStep = new double[2 * n];
    target = new double[2 * n];
    shift = new double[n];
    side = new double[n];
  }

  /** Factors the system's Jacobian, with the duals eliminated; false if that is singular. */
  boolean factor(double damping) {
    for (int i = 0; i < n; i++) {
      double diagonal = LEAST_DAMPING + damping;
      for (int b = 2 * i; b < 2 * i + 2; b++) {
        diagonal += counts[b] ? dual[b] / slack[b] : 0;
      }
      shift[i] = system.bounds.isFixed(i) ? Lu.LEFT_OUT : diagonal / system.stepPerResidual(i);
    }
    return lu.factor(system.slopes, shift);
  }

  /**
   * The predictor shows how much centring is needed, and correctors then lengthen the step for the
   * price of a solve each. Returns that length.
   */
  double findStep(Iterate at) {
    Arrays.fill(target, 0);
    double mean = meanProduct(0);
    double predicted = Math.min(1, solve(at, 0));
    double centring = Math.min(MOST_CENTRING, Math.pow(meanProduct(predicted) / mean, 3));
    centring = Math.max(centring, system.isAffine ? LEAST_CENTRING_IF_AFFINE : LEAST_CENTRING);
    double centre = centring * mean;
    double[] secondOrder = new double[2 * n];
    Arrays.setAll(secondOrder, b -> centre - slackStep(b) * dualStep[b]);
    Arrays.fill(target, centre);
    double longest = correct(at, solve(at, centring), secondOrder, centring);
    for (int k = 0; k < CORRECTORS && longest < LONG_ENOUGH; k++) {
      double before = longest;
      longest = correct(at, longest, recentred(Math.min(1, 1.5 * longest + 0.3), centre), centring);
      if (longest < LEAST_GAIN * before) {
        break;
      }
    }
    return Math.min(1, (longest < SHORT ? TO_BOUNDARY_IF_SHORT : TO_BOUNDARY) * longest);
  }

  /**
   * Gondzio's target, which moves the products after a longer step to within a factor of ten of the
   * centre.
   */
  private double[] recentred(double length, double centre) {
    double[] moved = new double[2 * n];
    for (int b = 0; b < 2 * n; b++) {
      double product = (slack[b] + length * slackStep(b)) * (dual[b] + length * dualStep[b]);
      double wanted = Math.max(0.1 * centre, Math.min(10 * centre, product));
      moved[b] = target[b] + Math.max(wanted - product, -10 * centre);
    }
    return moved;
  }

  /**
   * Moves the step towards that for another target, by the share which allows the longest step
   * (Colombo and Gondzio, 2008). Returns that length.
   */
  private double correct(Iterate at, double longest, double[] other, double kept) {
    double[][] now = {target, step, dualStep};
    double[][] before = {target.clone(), step.clone(), dualStep.clone()};
    System.arraycopy(other, 0, target, 0, 2 * n);
    double best = Math.min(solve(at, kept), 1);
    double bestShare = 1;
    double[][] after = {other, step.clone(), dualStep.clone()};
    for (int k = 0; k < SHARES.length && best < LONG_ENOUGH; k++) {
      blend(before, after, SHARES[k], now);
      double length = SHARES[k] == 0 ? longest : longestStep();
      bestShare = length > best ? SHARES[k] : bestShare;
      best = Math.max(best, length);
    }
    blend(before, after, bestShare, now);
    return longestStep();
  }

  private static void blend(double[][] from, double[][] to, double share, double[][] into) {
    for (int a = 0; a < into.length; a++) {
      for (int k = 0; k < into[a].length; k++) {
        into[a][k] = (1 - share) * from[a][k] + share * to[a][k];
      }
    }
  }

  /**
   * Newton's step towards slack · dual = target, and the length at which it meets the boundary.
   *
   * @param kept the share of the residual that the step leaves
   */
  private double solve(Iterate at, double kept) {
    for (int i = 0; i < n; i++) {
      double sum = kept * pairs.residual(at, dual, i) - pairs.row(at, i);
      for (int b = 2 * i; b < 2 * i + 2; b++) {
        sum += counts[b] ? BoundPairs.inward(b) * target[b] / slack[b] : 0;
      }
      side[i] = sum / system.scaling.weight()[i];
    }
    lu.solve(side);
    Arrays.setAll(step, i -> side[i] / system.scaling.unit()[i]);
    for (int b = 0; b < 2 * n; b++) {
      dualStep[b] = counts[b] ? (target[b] - dual[b] * slackStep(b)) / slack[b] - dual[b] : 0;
    }
    return longestStep();
  }

  private double longestStep() {
    double longest = 1e30;
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b] && slack[b] + longest * slackStep(b) < 0) {
        longest = -slack[b] / slackStep(b);
      }
      if (counts[b] && dual[b] + longest * dualStep[b] < 0) {
        longest = -dual[b] / dualStep[b];
      }
    }
    return longest;
  }

  /** The mean of slack times dual, after a step of some length. */
  double meanProduct(double length) {
    double sum = 0;
    for (int b = 0; b < 2 * n; b++) {
      if (counts[b]) {
        sum +=
            length == 0
                ? slack[b] * dual[b]
                : (slack[b] + length * slackStep(b)) * (dual[b] + length * dualStep[b]);
      }
    }
    return sum / pairs.count;
  }

  double slackStep(int b) {
    return BoundPairs.inward(b) * step[b / 2];
  }
}
