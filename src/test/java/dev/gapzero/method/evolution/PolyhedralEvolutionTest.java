package dev.gapzero.method.evolution;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.solve.Options;
import dev.gapzero.support.Papers;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolyhedralEvolutionTest {
  /** x + y + z = 1 within [0, 5]³, with the equation written as two inequalities. */
  private static final Polyhedron TRIANGLE =
      new Polyhedron(
          new double[3],
          new double[] {5, 5, 5},
          new double[] {1, 1, 1, -1, -1, -1},
          new double[] {1, -1},
          new boolean[2]);

  private final Interior interior = Interior.of(TRIANGLE, new double[] {1, 0, 0}, () -> false);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "badfree*",
        "explcp*",
        "josephy*",
        "kojshin*",
        "mathinum*",
        "mathisum*",
        "nash*",
        "kojshin"
      })
  void solvesMajigsProblems(String name) {
    Options options = Options.defaults().withMethod("polyhedral-evolution");
    Papers.assertListed(name, Gapzero.solve(Papers.model(name), options));
  }

  @Test
  void theAnalyticCentreOfASymmetricSetIsItsMiddle() {
    assertArrayEquals(new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0}, interior.centre(), 1e-5);
  }

  @Test
  void offspringStayInTheSetAndSpreadOverIt() {
    SamplingBox window = new SamplingBox(new double[3], new double[] {1, 1, 1});
    Breeding breeding = new PolyhedralBreeding(interior, window, new SplittableRandom(1));
    double largest = 0;
    for (int trial = 0; trial < 500; trial++) {
      for (double[] child :
          breeding.mate(member(breeding.diversify()), member(breeding.diversify()))) {
        assertEquals(0, TRIANGLE.violation(child), 1e-12);
        largest = Math.max(largest, child[2]);
      }
    }
    assertTrue(largest > 0.7);
  }

  private static Member member(double[] x) {
    return new Member(x, x, 0, 0);
  }
}
