package dev.gapzero.verify;

import static dev.gapzero.verify.Tolerance.ROUNDING;

import dev.gapzero.base.Numbers;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.TermSizes;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.verify.Assessment.Conclusion;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a point solves a box problem. It is first refined by Newton's method, and then:
 *
 * <ol>
 *   <li>Every row is defined there.
 *   <li>Backward error: each row holds to the tolerance, relative to the size of its own terms.
 *   <li>Forward error: Newton's correction on the active face is within the tolerance of each
 *       variable's own size, or as small as rounding lets it be.
 *   <li>Where the Jacobian cannot show that, intervals do not exclude a root nearby and Newton's
 *       steps do not run off. The accuracy is then unknown.
 *   <li>The absolute residual is within the tolerance, unless that is the default one and rounding
 *       puts it out of reach.
 * </ol>
 *
 * <p>Only the last step depends on units. One thread uses it at a time.
 */
public final class SolutionRule {
  /** A larger relative error is worth a note. */
  private static final double NOTABLE_ERROR = 1e-6;

  /** How many more steps may try for a kinder rounding of the absolute residual. */
  private static final int ROUNDING_TRIES = 4;

  private static final int NO_UNKNOWN = -1;

  private record Affinity(boolean holds) {}

  private final Problem box;
  private final int unknowns;
  private final Tolerance tolerance;
  private final Work spent;

  private final Residuals at;
  private @Nullable Refinement refinement;

  /** The error concerns the first {@code unknowns} variables; the others are multipliers. */
  public SolutionRule(Problem box, int unknowns, Tolerance tolerance, Work spent) {
    this.box = box;
    this.unknowns = unknowns;
    this.tolerance = tolerance;
    this.spent = spent;
    at = new Residuals(box, new TermSizes(box.structure().mapTape(), box.parameters()));
  }

  /** Where the Jacobian has entries. It keeps the orderings of its factorisations. */
  public static Pattern patternOf(Structure structure) {
    return structure.derived(
        Pattern.class, s -> new Pattern(s.jacobian().rowStart(), s.jacobian().columns()));
  }

  /** Whether F is affine in the unknowns. */
  public static boolean isAffine(Structure structure) {
    return structure.derived(Affinity.class, s -> new Affinity(Jacobian.isAffine(s.map()))).holds;
  }

  /**
   * Assesses a point within the bounds.
   *
   * @param isConverged whether a search has converged to it. If not, it is refined only if each row
   *     is within the tolerance already, absolutely or relative to its terms.
   */
  public Assessment assess(double[] point, boolean isConverged) {
    if (!at.moveTo(point)) {
      return refuse(point, Conclusion.INACCURATE, Double.POSITIVE_INFINITY, "");
    }
    double backward = at.backwardError();
    boolean seemsSolved = IntStream.range(0, point.length).allMatch(this::seemsToHold);
    if (!isConverged && !seemsSolved) {
      return refuse(point, Conclusion.INACCURATE, backward, "");
    }
    if (refinement == null) {
      refinement = new Refinement(at, spent);
    }
    double reach = isConverged ? 0 : 2 * tolerance.value();
    if (!refinement.run(reach) || !(at.backwardError() <= tolerance.relative())) {
      return seemsSolved
          ? refuse(point, Conclusion.INACCURATE, backward, onlySmall(point))
          : refuse(point, Conclusion.INACCURATE, backward, "");
    }
    if (refinement.isRegular || isAffine(box.structure())) {
      tryOtherRoundings(refinement);
    }
    Assessment refined =
        refinement.isRegular && isCorrectionSmall(refinement) && error(refinement) < 0.1
            ? regular(refinement)
            : singular(refinement);
    return refined.kind() == Conclusion.DIVERGENT
        ? refuse(point, Conclusion.DIVERGENT, backward, refined.note())
        : refined;
  }

  private boolean seemsToHold(int i) {
    return at.backwardError(i) <= tolerance.relative()
        || Math.abs(box.residual(i, at.x[i], at.f[i])) <= tolerance.value();
  }

  /** Says why a residual within the tolerance means nothing, after a refinement that failed. */
  private String onlySmall(double[] point) {
    for (int j = 0; j < unknowns; j++) {
      boolean grew = Math.abs(at.x[j]) > 1.01 * Math.abs(point[j]);
      if (grew && box.residualNorm(at.x, at.f) <= tolerance.value()) {
        return fades(j);
      }
    }
    at.moveTo(point);
    return holdsNowhereNear(at.worstRow());
  }

  private String fades(int j) {
    return "the residual only fades as "
        + at.name(j)
        + " runs off, to infinity or to where the model is undefined, so the best point is not a"
        + " solution; bound that variable, or start elsewhere";
  }

  private String fadesInRow(int row) {
    return at.rowName(row)
        + " holds at the best point only because a term of it fades below rounding, so that point"
        + " is not a solution; bound its variables, or start elsewhere";
  }

  private String holdsNowhereNear(int row) {
    return at.rowName(row)
        + " seems to hold at the best point only because its numbers are small, or large, and no"
        + " solution was found near it; check that row, or start elsewhere";
  }

  /** Step 3. The correction counts only as far as the rows follow their linear model. */
  private boolean isCorrectionSmall(Refinement newton) {
    boolean isRounding = true;
    for (int j = 0; j < at.x.length; j++) {
      double step = Math.abs(newton.step[j]);
      if (step > 4 * newton.uncertainty[j] && box.lower()[j] < box.upper()[j]) {
        isRounding = false;
        if (!(step <= tolerance.value() * ownSize(newton, j))) {
          return false;
        }
      }
    }
    return isRounding || newton.followsLinearModel(newton.step);
  }

  /** A variable that is zero, within rounding, takes its size from its rows. */
  private double ownSize(Refinement newton, int j) {
    double x = Math.abs(at.x[j]);
    double fromRows = newton.face.variableSize(j);
    return x == 0 || (x <= newton.uncertainty[j] && x <= 1e3 * ROUNDING * fromRows) ? fromRows : x;
  }

  private double error(Refinement newton) {
    double largest = 0;
    for (int j = 0; j < unknowns; j++) {
      if (newton.face.counts(j) && box.lower()[j] < box.upper()[j]) {
        double change = Math.abs(newton.step[j]) + newton.uncertainty[j] / 2;
        largest = Math.max(largest, change / ownSize(newton, j));
      }
    }
    return largest;
  }

  private Assessment regular(Refinement newton) {
    for (int j = 0; j < unknowns; j++) {
      if (newton.face.isUndetermined(j) && hasRoom(j)) {
        return accept(at, Double.NaN, notIsolated(j));
      }
    }
    double error = error(newton);
    int digits = (int) Math.max(0, Math.floor(-Math.log10(error)));
    return accept(
        at,
        error,
        error <= Math.max(NOTABLE_ERROR, tolerance.value())
            ? ""
            : "the problem is ill-conditioned: rounding leaves about "
                + digits
                + (digits == 1 ? " correct digit" : " correct digits")
                + " in the least accurate value");
  }

  /** Whether a variable that is in no row of the face can move without breaking another row. */
  private boolean hasRoom(int j) {
    Residuals moved = at.sibling();
    for (double share : new double[] {1e-9, -1e-9}) {
      System.arraycopy(at.x, 0, moved.x, 0, at.x.length);
      moved.x[j] += at.x[j] == 0 ? share * 1e-90 : share * at.x[j];
      boolean inside = moved.x[j] >= box.lower()[j] && moved.x[j] <= box.upper()[j];
      if (inside && moved.evaluate() && moved.backwardError() <= tolerance.relative()) {
        return true;
      }
    }
    return false;
  }

  /** Step 4. */
  private Assessment singular(Refinement newton) {
    int row = at.rowLostInRounding();
    if (row < 0 && at.backwardError() > ROUNDING) {
      row = IntervalExclusion.excludedRow(newton);
    }
    if (row >= 0) {
      return refuse(at.x, Conclusion.DIVERGENT, at.backwardError(), holdsNowhereNear(row));
    }
    if (newton.isRegular && !newton.face.factorRegularized(Refinement.LAMBDA)) {
      return refuse(at.x, Conclusion.DIVERGENT, at.backwardError(), "");
    }
    row = AbsorptionTest.failingRow(newton);
    if (row >= 0) {
      return refuse(at.x, Conclusion.DIVERGENT, at.backwardError(), fadesInRow(row));
    }
    Residuals solution = at.sibling();
    solution.set(at);
    DivergenceTest test = new DivergenceTest(newton, tolerance.relative());
    double[] flat = newton.face.nullComponent(test.randomDirection());
    int loosest = NO_UNKNOWN;
    double most = 1e-3;
    for (int j = 0; j < unknowns; j++) {
      double share = Math.abs(flat[j]) / newton.face.variableSize(j);
      loosest = share > most ? j : loosest;
      most = Math.max(most, share);
    }
    double error = error(newton);
    boolean onlyMultipliers =
        loosest == NO_UNKNOWN && newton.face.length(flat) > 1e-3 && error <= tolerance.relative();
    boolean onContinuum = loosest != NO_UNKNOWN && test.isOnContinuum(flat);
    boolean isExcused =
        solution.backwardError() <= tolerance.relative() / 100
            && (test.hasKinks() || onContinuum || onlyMultipliers);
    if (solution.backwardError() > 4 * ROUNDING && newton.isStalled && !isExcused) {
      // Rounded data leave redundant rows a little apart, and a kink can stall Newton's method.
      // Anywhere else, a residual that Newton's method cannot remove is a near miss.
      return refuse(
          solution.x,
          Conclusion.DIVERGENT,
          solution.backwardError(),
          holdsNowhereNear(solution.worstRow()));
    }
    int runaway = test.runaway();
    if (runaway != DivergenceTest.NONE) {
      return refuse(solution.x, Conclusion.DIVERGENT, solution.backwardError(), fades(runaway));
    }
    if (spent.isOutOfTime()) {
      // The tests were cut short, so they have shown nothing.
      return refuse(solution.x, Conclusion.INACCURATE, solution.backwardError(), "");
    }
    if (onlyMultipliers) {
      return accept(solution, error, "the multipliers are not unique");
    }
    return accept(
        solution,
        Double.NaN,
        onContinuum
            ? notIsolated(loosest)
            : "the accuracy of the solution is unknown, since the Jacobian is singular or jumps"
                + " there: it is a multiple root, on a kink, or perhaps not isolated");
  }

  private String notIsolated(int j) {
    return "the solution is not isolated: nearby values of "
        + at.name(j)
        + " solve the model too, so its accuracy is unknown";
  }

  /**
   * Further steps at rounding level often give the last digit, and can bring a large row's residual
   * within the tolerance.
   */
  private void tryOtherRoundings(Refinement newton) {
    Residuals trial = at.sibling();
    trial.set(at);
    double least = box.residualNorm(at.x, at.f);
    for (int k = 0; k < ROUNDING_TRIES && least > 0; k++) {
      double[] next = box.clamp(Vectors.along(trial.x, 1, newton.face.correction(trial.f)));
      for (int j = 0; j < next.length; j++) {
        // A value that is exactly zero, or on a bound, has all its digits.
        double x = trial.x[j];
        next[j] = x == 0 || x == box.lower()[j] || x == box.upper()[j] ? x : next[j];
      }
      if (!trial.moveTo(next) || trial.backwardError() > ROUNDING) {
        return;
      }
      if (box.residualNorm(trial.x, trial.f) < least) {
        least = box.residualNorm(trial.x, trial.f);
        at.set(trial);
        newton.step = newton.face.correction(at.f);
      } else if (least <= tolerance.value()) {
        return;
      }
    }
  }

  /** Step 5. */
  private Assessment accept(Residuals solution, double error, String remark) {
    List<String> notes = new ArrayList<>(remark.isEmpty() ? List.of() : List.of(remark));
    double[] x = solution.x.clone();
    double backward = solution.backwardError();
    double[] rows = new Interpreter(box.structure().mapTape(), box.parameters()).evaluate(x);
    double residual = box.residualNorm(x, rows);
    for (int i = 0; i < x.length; i++) {
      boolean tooLarge = !(Math.abs(box.residual(i, x[i], rows[i])) <= tolerance.value());
      if (tooLarge && (!Double.isFinite(rows[i]) || solution.backwardError(i) > 2 * ROUNDING)) {
        return refuse(x, Conclusion.INACCURATE, backward, "");
      }
    }
    if (residual > tolerance.value()) {
      String fact =
          "residual, "
              + Numbers.show(residual, 2)
              + ", is as small as rounding allows for numbers of this size";
      if (tolerance.isGiven()) {
        String note = "the best point's " + fact + "; raise the tolerance, or leave it unset";
        return new Assessment(x, Conclusion.LIMITED_BY_ROUNDING, backward, error, note);
      }
      notes.add("the " + fact + ", though above the default tolerance");
    }
    return new Assessment(x, Conclusion.SOLUTION, backward, error, String.join("; ", notes));
  }

  private static Assessment refuse(double[] point, Conclusion kind, double backward, String note) {
    return new Assessment(point, kind, backward, Double.NaN, note);
  }
}
