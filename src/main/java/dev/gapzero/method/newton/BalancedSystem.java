package dev.gapzero.method.newton;

import dev.gapzero.kernel.UniformSequence;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Scaling;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.TypicalSizes;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A box problem as a local method sees it: F, a Jacobian that is always finite, and as its merit
 * the norm of the {@link SemismoothResidual} in balanced units, which do not depend on the user's.
 * Points stay in the user's units, and F is evaluated only within the bounds.
 */
final class BalancedSystem {
  /** How far inside, relative to a variable's size, to look for a slope that is missing here. */
  private static final double INSIDE = 1e-7;

  /** How far to move a start at which F is undefined, in the order tried. */
  private static final double[] SHIFTS = {1e-2, 1, 1e-5, 1e2};

  /** How often a search may take new units. It does if it stalls below this share of its merit. */
  static final int MOST_BALANCINGS = 4;

  static final double WORTH_BALANCING = 0.01;

  /** An iteration makes progress if it brings the merit below this share of an earlier one. */
  static final double PROGRESS = 0.9;

  /** A search ends at this merit. One that stalls below the next still has its point refined. */
  private static final double SOLVED = 1e-10;

  private static final double NEARLY_SOLVED = 1e-5;

  /** The shares of their sizes below which values may be made zero, in the order tried. */
  private static final double[] ZERO_LEVELS = {1e-10, 1e-12, 1e-14, 0, 1e-8, 1e-6, 1e-4};

  /** A row is measured by the terms that it has when its variables are off by this share. */
  private static final double SPREAD = 0.1;

  final Presolve form;
  final Bounds bounds;
  final boolean isAffine;
  final Pattern pattern;
  final int size;
  final Work spent;

  /** The Jacobian at the point last given to {@link #differentiate}. */
  final double[] slopes;

  Scaling scaling;

  /** The weight of the proximal term. It is part of F, but steps must add it to the slopes. */
  double proximalWeight;

  private final Run run;
  private final PresolvedMap map;
  private double[] centre = {};

  private @Nullable TypicalSizes typical;

  /** The form must be that of the run's problem. */
  BalancedSystem(Run run, Presolve form) {
    this.run = run;
    this.form = form;
    bounds = form.bounds;
    isAffine = form.problem.structure().isAffine();
    map = new PresolvedMap(run, form);
    pattern = form.matrix.pattern();
    size = form.size();
    spent = run.work();

    slopes = new double[pattern.entries()];
    scaling = Scaling.none(size);
  }

  /** Adds the proximal term weight · (x - centre) to F, in balanced units. */
  void setProximalTerm(double[] point, double weight) {
    centre = point;
    proximalWeight = weight;
  }

  /** Counts an iteration. */
  void iterated(Iterate at) {
    run.iterated(() -> form.expand(at.x), at.merit);
  }

  /** Offers the run a point that is not thought to be a solution, in case it is the best so far. */
  boolean offer(double[] x) {
    return run.offer(form.expand(x));
  }

  /** Offers a converged point, with the variables that its rows push against a bound put on it. */
  boolean offerConverged(Iterate at) {
    double[] x = at.x.clone();
    for (int i = 0; i < size; i++) {
      double bound = bounds.pairBoundAgainst(i, at.f[i]);
      if (Math.abs(x[i] - bound) < Math.abs(at.f[i]) * stepPerResidual(i)) {
        x[i] = bounds.clamp(i, bound);
      }
    }
    return offerConverged(x);
  }

  /**
   * Offers a converged point. Its small values may be zeros with rounding errors, or may be meant.
   * Those below some share of their sizes are made zero, and the share is the first under which the
   * fewest rows fail. The verifier also tries zeros, but by Newton's correction, for which it must
   * first have the right face.
   */
  boolean offerConverged(double[] x) {
    double[] best = x;
    long fewest = Long.MAX_VALUE;
    double[] last = {};
    for (int k = 0; k < ZERO_LEVELS.length && fewest > 0; k++) {
      double level = ZERO_LEVELS[k];
      double[] clean = new double[size];
      Arrays.setAll(
          clean, i -> bounds.clamp(i, Math.abs(x[i]) <= level * scaling.unit()[i] ? 0 : x[i]));
      long failing = Arrays.equals(clean, last) ? fewest : map.failingRows(clean, NEARLY_SOLVED);
      best = failing < fewest ? clean : best;
      fewest = Math.min(fewest, failing);
      last = clean;
    }
    return run.offerConverged(form.expand(isAnotherRoot(best, x) ? x : best));
  }

  /**
   * Whether all rows hold at a point, and not on the way to its copy with zeros. At a multiple root
   * a slope vanishes, which makes its variable's size so large that any value seems small.
   */
  private boolean isAnotherRoot(double[] clean, double[] x) {
    return !Arrays.equals(clean, x)
        && map.failingRows(x, NEARLY_SOLVED) == 0
        && map.failingRows(Vectors.between(x, clean), NEARLY_SOLVED) > 0;
  }

  boolean isSolved(Iterate at) {
    return at.merit <= SOLVED * scale(at.x);
  }

  boolean isNearlySolved(Iterate at) {
    return at.merit <= NEARLY_SOLVED * scale(at.x);
  }

  /** The point's norm in balanced units, or one if that is more. The merit is relative to it. */
  double scale(double[] x) {
    double squares = 1;
    for (int i = 0; i < size; i++) {
      squares += (x[i] / scaling.unit()[i]) * (x[i] / scaling.unit()[i]);
    }
    return Math.sqrt(squares);
  }

  /** The same for one variable. */
  double scale(double[] x, int i) {
    return Math.max(1, Math.abs(x[i]) / scaling.unit()[i]);
  }

  /**
   * Evaluates a start in the form's variables, or if F is undefined there, a point further inside.
   */
  boolean enter(double[] start, Iterate into) {
    System.arraycopy(start, 0, into.x, 0, size);
    for (int k = 0; !evaluate(into) && k < SHIFTS.length; k++) {
      moveInside(start, SHIFTS[k], into.x);
    }
    return into.isDefined();
  }

  /** Evaluates the point within the bounds that is nearest to from + length · step. */
  double move(Iterate from, double length, double[] step, Iterate into) {
    double[] lower = bounds.lower();
    double[] upper = bounds.upper();
    for (int i = 0; i < size; i++) {
      double x = from.x[i];
      double change = length * step[i];
      // A step that was computed as the distance to a bound must land on it despite rounding.
      into.x[i] =
          change <= lower[i] - x ? lower[i] : change >= upper[i] - x ? upper[i] : x + change;
    }
    evaluate(into);
    return into.merit;
  }

  boolean evaluate(Iterate at) {
    boolean defined = map.evaluate(at.x, at.f);
    for (int i = 0; i < size && proximalWeight > 0; i++) {
      at.f[i] += proximalWeight * (at.x[i] - centre[i]) / stepPerResidual(i);
    }
    at.merit = defined ? merit(at) : Double.POSITIVE_INFINITY;
    return at.isDefined();
  }

  /**
   * Sets {@link #slopes}. One that is not finite is taken from just inside the bounds, or is zero.
   */
  void differentiate(double[] x) {
    if (map.differentiate(x, slopes)) {
      return;
    }
    double[] inside = new double[size];
    double[] nearby = new double[slopes.length];
    moveInside(x, INSIDE, inside);
    map.differentiate(inside, nearby);
    for (int k = 0; k < slopes.length; k++) {
      if (!Double.isFinite(slopes[k])) {
        slopes[k] = Double.isFinite(nearby[k]) ? nearby[k] : 0;
      }
    }
  }

  /** Differentiates at a point and takes the units from there, which changes every merit value. */
  void balance(Iterate at) {
    differentiate(at.x);
    scaling = Scaling.relative(pattern, slopes, map.termSizes(at.x, SPREAD), at.x);
    at.merit = merit(at);
  }

  /** The same, in units that make the Jacobian symmetric in size. Tells whether there are such. */
  boolean balanceSymmetrically(Iterate at) {
    balance(at);
    Optional<Scaling> symmetric = scaling.symmetrized(pattern, slopes);
    scaling = symmetric.orElse(scaling);
    at.merit = merit(at);
    return symmetric.isPresent();
  }

  /** A variable's magnitude, or where it is zero, the size that the formulas imply for it. */
  double typicalSize(double[] x, int i) {
    if (x[i] != 0) {
      return Math.abs(x[i]);
    }
    if (typical == null) {
      typical = TypicalSizes.of(form.problem);
    }
    return typical.ofVariable(form.variables[i]);
  }

  /** How far a variable moves, in balanced units, for each unit of its own row. */
  double stepPerResidual(int i) {
    return scaling.weight()[i] * scaling.unit()[i];
  }

  private double merit(Iterate at) {
    return SemismoothResidual.norm(at, bounds, scaling);
  }

  /**
   * Moves each variable towards its further bound, each by another share, so that x - y changes
   * too.
   */
  private void moveInside(double[] x, double share, double[] into) {
    for (int i = 0; i < size; i++) {
      double up = bounds.upper()[i] - x[i];
      double down = x[i] - bounds.lower()[i];
      double wanted = share * typicalSize(x, i);
      double distance =
          Math.min(wanted, Math.max(up, down) / 2) * (1 - UniformSequence.golden(i) / 4);
      into[i] = x[i] + (up >= down ? distance : -distance);
    }
  }
}
