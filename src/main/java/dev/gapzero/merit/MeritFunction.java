package dev.gapzero.merit;

import dev.gapzero.kernel.Batch;
import dev.gapzero.model.Problem;
import java.util.Arrays;

/** A merit function of one problem, ready for batches. One thread uses it at a time. */
public interface MeritFunction {
  /**
   * Prepares a merit function for a problem of any class.
   *
   * @throws dev.gapzero.base.InputException if the problem has no such merit function
   */
  static MeritFunction open(Problem problem, MeritChoice choice, MeritContext context) {
    if (choice.merit() == Merit.FISCHER_BURMEISTER) {
      return new FormulaMerit(problem.kktForm(), choice, context);
    }
    if (!problem.structure().constraints().isEmpty()) {
      return SetMerits.open(problem, choice, context);
    }
    BoxMerits.checkBounds(problem, choice.merit());
    return QuadraticGap.applies(problem.structure(), choice)
        ? new QuadraticGap(problem, choice, context)
        : new FormulaMerit(problem, choice, context);
  }

  /** The box over which its argument ranges. */
  MeritDomain domain();

  /**
   * Puts the values in row 0 of the results, and the images, if asked for, in the rows after it.
   * The results are resized to fit. Where F is undefined, the value is not finite.
   */
  void evaluate(Batch points, Batch results);

  /** The value at one point, for searches that have no batch to offer. */
  double value(double[] point);

  /** The value and the image at one point. The choice must have asked for images. */
  default double value(double[] point, double[] image) {
    Batch points = new Batch(point.length, 0);
    points.add(point);
    Batch results = new Batch(1 + image.length, 0);
    evaluate(points, results);
    Arrays.setAll(image, i -> results.get(1 + i, 0));
    return results.get(0, 0);
  }

  /** What the verifier should see of an argument: the problem's unknowns, then the multipliers. */
  double[] candidate(double[] point);

  /** Bounds that may be infinite. The first entries belong to the problem's unknowns. */
  record MeritDomain(double[] lower, double[] upper) {
    public static MeritDomain of(Problem problem) {
      return new MeritDomain(problem.lower(), problem.upper());
    }

    public int size() {
      return lower.length;
    }

    public double clamp(int i, double value) {
      return Math.max(lower[i], Math.min(upper[i], value));
    }

    /** The nearest point within the bounds. Entries that are not given count as zero. */
    public double[] clamp(double[] point) {
      double[] inside = new double[size()];
      for (int i = 0; i < inside.length; i++) {
        inside[i] = clamp(i, i < point.length ? point[i] : 0);
      }
      return inside;
    }
  }
}
