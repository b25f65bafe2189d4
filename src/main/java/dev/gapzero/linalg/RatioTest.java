package dev.gapzero.linalg;

/**
 * Finds which of several shrinking distances runs out first.
 *
 * <p>Each distance has an ε-part: its derivative by ε when the right-hand side is perturbed by ε
 * times a vector in general position. Ties go to the least ε-part, so the path is that of a problem
 * without ties and cannot cycle, at the cost of one vector and not of a lexicographic tableau.
 */
final class RatioTest {
  static final int NONE = -1;

  private final int[] labels;
  private final double[] steps;
  private final double[] epsilonSteps;
  private int count;
  private double slack;
  private double leastRate;
  private double longest;
  private int chosen;

  RatioTest(int capacity) {
    labels = new int[capacity];
    steps = new double[capacity];
    epsilonSteps = new double[capacity];
  }

  /** Starts a test in which distances within the slack tie, and slower rates count as zero. */
  void begin(double distanceSlack, double negligibleRate) {
    slack = distanceSlack;
    leastRate = negligibleRate;
    longest = Double.POSITIVE_INFINITY;
    count = 0;
  }

  /** Adds a distance that changes by {@code rate} for each unit of the step. */
  void add(int label, double distance, double epsilonPart, double rate) {
    if (rate < -leastRate && distance < Double.POSITIVE_INFINITY) {
      double left = distance > 0 ? distance : 0;
      if (left <= longest * -rate) {
        longest = Math.min(longest, (left + slack) / -rate);
        labels[count] = label;
        steps[count] = left / -rate;
        epsilonSteps[count++] = epsilonPart / -rate;
      }
    }
  }

  /**
   * The label of the first distance to run out, or {@link #NONE}. The preferred one wins any tie.
   */
  int choose(int preferred) {
    chosen = -1;
    for (int k = 0; k < count; k++) {
      if (steps[k] <= longest) {
        if (labels[k] == preferred) {
          chosen = k;
          break;
        }
        if (chosen < 0 || epsilonSteps[k] < epsilonSteps[chosen]) {
          chosen = k;
        }
      }
    }
    return chosen < 0 ? NONE : labels[chosen];
  }

  double step() {
    return steps[chosen];
  }

  double epsilonStep() {
    return epsilonSteps[chosen];
  }
}
