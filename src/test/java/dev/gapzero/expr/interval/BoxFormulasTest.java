package dev.gapzero.expr.interval;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Op;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.support.Installed;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class BoxFormulasTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] NONE = {};

  private final Expr x = new Graph().variable(0);

  @ParameterizedTest
  @ValueSource(strings = {"java", "native", "opencl"})
  @Tag("slow")
  void enclosuresHoldTheExactValues(String name) {
    try (Backend backend = Installed.open(name)) {
      assertEncloses(backend, 1);
    }
  }

  /** Checks each operation, and random formulas, against values computed to 40 digits. */
  public static void assertEncloses(Backend backend, long seed) {
    IntervalSamples samples = new IntervalSamples(seed);
    List<Expr> formulas =
        new ArrayList<>(IntervalSamples.FUNCTIONS.stream().map(samples::single).toList());
    Stream.generate(() -> samples.formula(2)).limit(20).forEach(formulas::add);
    List<IntervalSamples.Box> boxes = Stream.generate(samples::box).limit(100).toList();
    Batch in = new Batch(4, 0);
    boxes.forEach(
        box ->
            in.add(new double[] {box.lower()[0], box.upper()[0], box.lower()[1], box.upper()[1]}));
    Batch out = new Batch(2 * formulas.size(), 0);
    BoxFormulas bounds = new BoxFormulas(new IntervalTape(formulas, 2));
    try (Kernel kernel = backend.compile(Program.strict(bounds.outputs(), 4), 0)) {
      kernel.setParameters(bounds.parameters(NONE));
      kernel.evaluate(in, out);
    }
    int bounded = 0;
    for (int i = 0; i < formulas.size(); i++) {
      for (int k = 0; k < boxes.size(); k++) {
        Interval range = new Interval(out.get(2 * i, k), out.get(2 * i + 1, k));
        BigDecimal exact = Reference.value(formulas.get(i), boxes.get(k).point());
        if (exact != null) {
          assertTrue(
              Reference.holds(range.lower(), range.upper(), exact),
              formulas.get(i) + " on " + boxes.get(k) + ": " + exact + " is not in " + range);
          bounded += range.isBounded() ? 1 : 0;
        }
      }
    }
    assertTrue(bounded > formulas.size() * boxes.size() / 2, bounded + " were bounded");
  }

  @Test
  void boundsAreAsWideAsTheBackendsErrorAndNoWider() {
    for (Op op : List.of(Op.EXP, Op.ERF)) {
      int ulps = op.ulps();
      double radius = over(x.graph().unary(op, x), 1, 1).width() / 2 / Math.ulp(op.apply(1));
      assertTrue(radius > ulps && radius < 3 * ulps, ulps + " gave " + radius);
    }
    Interval range = over(x.sin().times(x.pow(3)).minus(1), 1, 2);
    assertEquals(Math.sin(1) - 1, range.lower(), 1e-13);
    assertEquals(7, range.upper(), 1e-13);
  }

  @Test
  void aPoleLeavesNoBound() {
    assertEquals(Interval.ALL, over(x.tan(), 1, 2));
    assertEquals(Interval.ALL, over(x.pow(-3), -1, 1));
    assertTrue(over(x.pow(-1).plus(1).pow(-1), 0, 0).contains(0));
    assertTrue(over(x.exp().minus(x.square()), 0, INFINITY).contains(0));
  }

  @Test
  void aChoiceKeepsOnlyTheBranchesThatCanBeTaken() {
    Expr choice = x.lessThan(0).choose(x.graph().unary(Op.FLOOR, x), x.abs());
    assertEquals(new Interval(1, 2), over(choice, 1, 2));
    assertEquals(new Interval(-3, -2), over(choice, -2.5, -1.5));
    assertEquals(new Interval(-1, 2), over(choice, -0.5, 2));
  }

  private static Interval over(Expr formula, double lower, double upper) {
    BoxFormulas bounds = new BoxFormulas(new IntervalTape(List.of(formula), 1));
    double[] ends =
        Interpreter.evaluate(
            bounds.outputs(), new double[] {lower, upper}, bounds.parameters(NONE));
    return new Interval(ends[0], ends[1]);
  }
}
