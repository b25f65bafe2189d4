package dev.gapzero.method.auto;

import dev.gapzero.linalg.Pattern;
import dev.gapzero.method.newton.ConstantSlopes;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.TypicalSizes;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Starting points that the formulas of a box problem suggest. */
final class ImpliedStarts {
  /** How long a chain of definitions is followed. */
  private static final int MOST_PASSES = 4;

  private static final int NONE = -1;
  private static final int SEVERAL = -2;

  private ImpliedStarts() {}

  /**
   * Gives values to the variables that have no start and that one equation defines, as y = g(x)
   * does, so that they fit the others.
   *
   * @param slopes those of the lifted problem at the start
   */
  static double[] completed(Problem plain, double[] start, ConstantSlopes slopes) {
    if (IntStream.range(0, start.length).noneMatch(j -> start[j] == 0 && plain.isEquation(j))) {
      return start;
    }
    Pattern pattern = Lifting.of(plain.structure()).pattern();
    double[] x = start.clone();
    boolean[] isOpen = new boolean[pattern.size()];
    IntStream.range(0, x.length).forEach(j -> isOpen[j] = x[j] == 0 && plain.isEquation(j));
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      int[] rowOf = new int[x.length];
      int[] entryOf = new int[x.length];
      Arrays.fill(rowOf, NONE);
      for (int i = 0; i < x.length; i++) {
        int k = plain.isEquation(i) ? onlyOpenEntry(pattern, i, isOpen) : NONE;
        if (k >= 0 && slopes.isConstant(k)) {
          int j = pattern.column(k);
          rowOf[j] = rowOf[j] == NONE ? i : SEVERAL;
          entryOf[j] = k;
        }
      }
      int[] defined = IntStream.range(0, x.length).filter(j -> rowOf[j] >= 0).toArray();
      if (defined.length == 0) {
        break;
      }
      double[] f = plain.mapInterpreter().evaluate(x);
      for (int d = 0; d < defined.length; d++) {
        double value = -f[rowOf[defined[d]]] / slopes.at(entryOf[defined[d]]);
        x[defined[d]] = Double.isFinite(value) ? value : 0;
        isOpen[defined[d]] = false;
      }
    }
    return plain.clamp(x);
  }

  private static int onlyOpenEntry(Pattern pattern, int row, boolean[] isOpen) {
    int found = NONE;
    for (int k = pattern.start(row); k < pattern.start(row + 1); k++) {
      found = !isOpen[pattern.column(k)] ? found : found == NONE ? k : SEVERAL;
    }
    return found;
  }

  /** The start, with a typical size for each variable that is zero and may not be negative. */
  static double[] awayFromZero(Problem box, double[] start) {
    double[] x = start.clone();
    double[] typical = typical(box);
    Arrays.setAll(x, j -> x[j] == 0 && box.lower()[j] == 0 ? typical[j] : x[j]);
    return x;
  }

  /** Each variable at the size that the formulas imply, on the side of its start or its bounds. */
  static double[] typical(Problem box) {
    TypicalSizes sizes = TypicalSizes.of(box);
    double[] x = new double[box.size()];
    for (int j = 0; j < x.length; j++) {
      double lower = box.lower()[j];
      double upper = box.upper()[j];
      double size = Math.min(sizes.ofVariable(j), (upper - lower) / 2);
      boolean isNegative = box.start()[j] < 0 || upper <= 0;
      x[j] = isNegative ? Math.min(upper, 0) - size : Math.max(lower, 0) + size;
    }
    return box.clamp(x);
  }
}
