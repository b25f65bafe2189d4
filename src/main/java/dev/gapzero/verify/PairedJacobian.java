package dev.gapzero.verify;

import dev.gapzero.expr.Interpreter;
import dev.gapzero.linalg.EquationPairing;
import dev.gapzero.linalg.Pattern;
import dev.gapzero.linalg.Submatrix;
import dev.gapzero.linalg.Vectors;
import dev.gapzero.linalg.Work;
import dev.gapzero.model.Lifting;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The Jacobian of a box problem as it is factored: with shared sums lifted and, if it is large,
 * with its equations paired anew, so that the order in which they were written does not decide the
 * fill.
 */
final class PairedJacobian {
  private static final int LARGE = 200;

  /** The entries of {@link #pattern()}. They are finite. */
  final double[] slopes;

  /** The last point, with the values of the lifted sums. */
  double[] lifted = {};

  private final Problem box;
  private final int n;
  private final Pattern whole;
  private final Interpreter interpreter;
  private final Work spent;
  private final double evaluationWork;
  private final double[] wholeSlopes;
  private final int[] placeOf;
  private final BitSet lacksSlope = new BitSet();
  private final BitSet misfits = new BitSet();
  private Submatrix paired;
  private EquationPairing pairing;
  private boolean mayPair;

  PairedJacobian(Problem box, Work spent) {
    this.box = box;
    this.spent = spent;
    n = box.size();
    Structure structure = Lifting.of(box.structure());
    whole = structure.pattern();
    interpreter = new Interpreter(structure.jacobianTape(), box.parameters());
    evaluationWork = Work.SPARSE * structure.jacobianTape().cost();
    wholeSlopes = new double[whole.entries()];
    slopes = new double[whole.entries()];
    IntStream.range(0, n)
        .filter(j -> box.structure().unknowns().get(j).isMisfit())
        .forEach(misfits::set);
    placeOf = IntStream.range(0, size()).toArray();
    pairing = new EquationPairing(placeOf.clone(), Vectors.filled(size(), 1));
    paired = Submatrix.of(whole, placeOf, placeOf);
    mayPair = size() >= LARGE && IntStream.range(0, size()).anyMatch(this::isEquation);
  }

  /** The problem's unknowns and the lifted sums. */
  int size() {
    return whole.size();
  }

  /** It changes at the first evaluation, and never after. */
  Pattern pattern() {
    return paired.pattern();
  }

  /** The lifted problem's row that stands at a place of the matrix. */
  int rowAt(int place) {
    return pairing.rowAt()[place];
  }

  /** The sign that the row at a place has been given. */
  double signAt(int place) {
    return pairing.sign()[place];
  }

  int placeOf(int row) {
    return placeOf[row];
  }

  /** See {@link dev.gapzero.model.Unknown#isMisfit}. */
  boolean isMisfit(int j) {
    return misfits.get(j);
  }

  /** The problem's rows that had a slope which was not finite. */
  IntStream rowsLackingSlopes() {
    return lacksSlope.stream().filter(i -> i < n);
  }

  /**
   * A slope that is not finite becomes zero. The verifier checks slopes against the rows' values.
   */
  void evaluate(Residuals at) {
    lifted = Lifting.extend(box, at.x);
    spent.add(evaluationWork);
    interpreter.evaluate(lifted, wholeSlopes);
    lacksSlope.clear();
    for (int i = 0; i < size(); i++) {
      for (int k = whole.start(i); k < whole.start(i + 1); k++) {
        if (!Double.isFinite(wholeSlopes[k])) {
          wholeSlopes[k] = 0;
          lacksSlope.set(i);
        }
      }
    }
    if (!misfits.isEmpty()) {
      weighMisfits(at);
    }
    if (mayPair) {
      pair();
    }
    paired.gather(wholeSlopes, pairing.sign(), slopes);
  }

  /**
   * A misfit stays zero, so its column may be any generic one. With entries of the rows' own sizes,
   * the rounding error of large rows is not passed on to small ones, such as the tail of a queue.
   */
  private void weighMisfits(Residuals at) {
    double least = DoubleStream.of(at.size).filter(size -> size > 0).min().orElse(1);
    for (int i = 0; i < n; i++) {
      for (int k = whole.start(i); k < whole.start(i + 1); k++) {
        if (misfits.get(whole.column(k))) {
          double weight = Math.scalb(wholeSlopes[k], -Math.getExponent(wholeSlopes[k]));
          wholeSlopes[k] = weight * Math.max(at.size[i], least);
        }
      }
    }
  }

  private void pair() {
    boolean[] isEquation = new boolean[size()];
    IntStream.range(0, size()).forEach(i -> isEquation[i] = isEquation(i));
    pairing = EquationPairing.of(whole, wholeSlopes, lifted, isEquation);
    paired = Submatrix.of(whole, pairing.rowAt(), placeOf);
    IntStream.range(0, size()).forEach(i -> placeOf[rowAt(i)] = i);
    mayPair = false;
  }

  private boolean isEquation(int i) {
    return i >= n || box.isEquation(i);
  }
}
