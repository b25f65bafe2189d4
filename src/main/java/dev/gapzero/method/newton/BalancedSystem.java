package dev.gapzero.method.newton;

import dev.gapzero.expr.TermSizes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Scaling;
import dev.gapzero.linalg.Work;
import dev.gapzero.merit.FischerBurmeister;
import dev.gapzero.model.TypicalSizes;
import dev.gapzero.solve.Evaluator;
import dev.gapzero.solve.Run;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A box problem as a local method sees it: F, a Jacobian that is always finite, and the norm of the
 * Fischer–Burmeister residual Φ in balanced units, which do not depend on the user's. Points stay
 * in the user's units, and F is evaluated only within the bounds.
 */
final class BalancedSystem {
  /** How far inside, relative to a variable's size, to look for a slope that is missing here. */
  private static final double INSIDE = 1e-7;

  /** How far to move a start at which F is undefined, in the order tried. */
  private static final double[] SHIFTS = {1e-2, 1, 1e-5, 1e2};

  private static final double GOLDEN = 0.6180339887498949;

  /** How often a search may take new units, where it has made progress and then stalled. */
  static final int MOST_BALANCINGS = 4;

  /** At this merit the verifier's refinement takes over; at the next, a stalled search asks it. */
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
  double pull;

  /** Φ, and its derivatives by x and by F in balanced units, as {@link #linearize} left them. */
  final double[] phi;

  final double[] byX;
  final double[] byF;
  private final Run run;
  private final Evaluator evaluator;
  private final boolean isIdentity;

  /** The problem's own point, rows and slopes, where the form differs from it. */
  private final double[] point;

  private final double[] rows;
  private final double[] allSlopes;
  private double[] centre = {};
  private @Nullable TermSizes terms;
  private @Nullable TypicalSizes typical;

  /** The form must be that of the run's problem. */
  BalancedSystem(Run run, Presolve form) {
    this.run = run;
    this.form = form;
    bounds = form.bounds;
    isAffine = Evaluator.isAffine(form.problem.structure());
    isIdentity = form.isIdentity();
    evaluator = new Evaluator(run);
    pattern = form.matrix.pattern();
    size = form.size();
    spent = run.work();
    point = new double[form.problem.size()];
    rows = new double[point.length];
    allSlopes = new double[isIdentity ? 0 : evaluator.pattern().entries()];
    slopes = new double[pattern.entries()];
    scaling = Scaling.none(size);
    phi = new double[size];
    byX = new double[size];
    byF = new double[size];
  }

  /** The nearest point of this system to one of the run's problem. */
  double[] restrict(double[] start) {
    return form.restrict(start);
  }

  /** Adds the proximal term weight · (x - centre) to F, in balanced units. */
  void pullTowards(double[] point, double weight) {
    centre = point;
    pull = weight;
  }

  /** Counts an iteration. */
  void iterated(Iterate at) {
    run.iterated(() -> form.expand(at.x), at.merit);
  }

  /** Offers the run a point that is not thought to be a solution, in case it is the best so far. */
  boolean offer(double[] x) {
    return run.offer(form.expand(x));
  }

  /** Offers a point at which the merit has all but vanished. */
  boolean offerConverged(Iterate at) {
    double[] x = at.x.clone();
    for (int i = 0; i < size; i++) {
      double bound = at.f[i] > 0 ? bounds.pairLower()[i] : bounds.pairUpper()[i];
      if (Math.abs(x[i] - bound) < Math.abs(at.f[i]) * stepPerResidual(i)) {
        x[i] = bounds.clamp(i, bound);
      }
    }
    return offerConverged(x);
  }

  /**
   * Small values may be what is left of zeros, or real. Those below some share of their sizes are
   * made zero, and the share is the first under which the fewest rows fail.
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
      long failing = Arrays.equals(clean, last) ? fewest : failingRows(clean);
      best = failing < fewest ? clean : best;
      fewest = Math.min(fewest, failing);
      last = clean;
    }
    return run.offerConverged(form.expand(best));
  }

  private long failingRows(double[] x) {
    TermSizes sizes = termsAt(x, 0);
    return IntStream.range(0, size)
        .filter(
            i -> {
              double f = form.signs[i] * sizes.value(form.rows[i]);
              double bound = f > 0 ? bounds.pairLower()[i] : bounds.pairUpper()[i];
              return x[i] != bound && Math.abs(f) > NEARLY_SOLVED * sizes.size(form.rows[i]);
            })
        .count();
  }

  private TermSizes termsAt(double[] x, double spread) {
    if (terms == null) {
      terms = new TermSizes(form.problem.structure().mapTape(), form.problem.parameters());
    }
    form.scatter(x, point);
    terms.evaluate(point, 0, spread);
    return terms;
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

  /** Evaluates a start, or if F is undefined there, a point further inside. */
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
    boolean defined = map(at.x, at.f);
    for (int i = 0; i < size && pull > 0; i++) {
      at.f[i] += pull * (at.x[i] - centre[i]) / stepPerResidual(i);
    }
    at.merit = defined ? merit(at) : Double.POSITIVE_INFINITY;
    return at.isDefined();
  }

  private boolean map(double[] x, double[] f) {
    if (isIdentity) {
      return evaluator.map(x, f);
    }
    form.scatter(x, point);
    boolean defined = evaluator.map(point, rows);
    for (int i = 0; i < size; i++) {
      f[i] = form.signs[i] * rows[form.rows[i]];
    }
    return defined;
  }

  private boolean jacobian(double[] x, double[] into) {
    if (isIdentity) {
      return evaluator.jacobian(x, into);
    }
    form.scatter(x, point);
    boolean finite = evaluator.jacobian(point, allSlopes);
    form.gatherSlopes(allSlopes, into);
    return finite;
  }

  void differentiate(double[] x) {
    if (jacobian(x, slopes)) {
      return;
    }
    double[] inside = new double[size];
    double[] nearby = new double[slopes.length];
    moveInside(x, INSIDE, inside);
    jacobian(inside, nearby);
    for (int k = 0; k < slopes.length; k++) {
      if (!Double.isFinite(slopes[k])) {
        slopes[k] = Double.isFinite(nearby[k]) ? nearby[k] : 0;
      }
    }
  }

  /** Differentiates at a point and takes the units from there, which changes every merit value. */
  void balance(Iterate at) {
    differentiate(at.x);
    TermSizes atPoint = termsAt(at.x, SPREAD);
    double[] sizes = new double[size];
    for (int i = 0; i < size; i++) {
      sizes[i] = atPoint.size(form.rows[i]);
    }
    scaling = Scaling.relative(pattern, slopes, sizes, at.x);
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
    double sum = 0;
    for (int i = 0; i < size; i++) {
      double above = (bounds.pairUpper()[i] - at.x[i]) / scaling.unit()[i];
      double below = (at.x[i] - bounds.pairLower()[i]) / scaling.unit()[i];
      double entry =
          FischerBurmeister.value(
              below, -FischerBurmeister.value(above, -scaling.weight()[i] * at.f[i]));
      sum += entry * entry;
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : Math.sqrt(sum);
  }

  /**
   * Fills {@link #phi}, {@link #byX} and {@link #byF}, nesting two bounds as Billups (1995) does.
   */
  void linearize(Iterate at) {
    for (int i = 0; i < size; i++) {
      double above = (bounds.pairUpper()[i] - at.x[i]) / scaling.unit()[i];
      double below = (at.x[i] - bounds.pairLower()[i]) / scaling.unit()[i];
      double f = scaling.weight()[i] * at.f[i];
      double inner = -FischerBurmeister.value(above, -f);
      double byInner = FischerBurmeister.slope(inner, below);
      phi[i] = FischerBurmeister.value(below, inner);
      byX[i] = FischerBurmeister.slope(below, inner) + byInner * FischerBurmeister.slope(above, -f);
      byF[i] = above == 0 && below == 0 ? 0 : byInner * FischerBurmeister.slope(-f, above);
    }
  }

  /** The gradient of ½‖Φ‖² in the user's units, after {@link #linearize}. */
  void gradient(double[] into) {
    double[] weights = new double[size];
    Arrays.setAll(weights, i -> phi[i] * byF[i] * scaling.weight()[i]);
    Arrays.setAll(into, i -> phi[i] * byX[i] / scaling.unit()[i]);
    pattern.addTransposeTimes(slopes, weights, into);
  }

  /** Moves each variable towards its wider side, no two alike, so that x - y moves too. */
  private void moveInside(double[] x, double share, double[] into) {
    for (int i = 0; i < size; i++) {
      double up = bounds.upper()[i] - x[i];
      double down = x[i] - bounds.lower()[i];
      double wanted = share * typicalSize(x, i);
      double distance = Math.min(wanted, Math.max(up, down) / 2) * (1 - (i * GOLDEN % 1) / 4);
      into[i] = x[i] + (up >= down ? distance : -distance);
    }
  }
}
