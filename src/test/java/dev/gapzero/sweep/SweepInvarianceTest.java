package dev.gapzero.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.gapzero.expr.Expr;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A sweep's verdicts and values do not depend on how its model is written. Each row is multiplied
 * by up to 10^±14 and each variable by up to 10^±9, variables are shifted, and formulas rewritten.
 */
class SweepInvarianceTest {
  private static final Options JAVA = Options.defaults().withBackend("java").withThreads(1);
  private static final int SEEDS = Integer.getInteger("seeds", 36);

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  static IntStream fewerSeeds() {
    return IntStream.range(0, SEEDS / 3);
  }

  /** A model in x = unit (y + shift), whose rows are functions of y in units of their own. */
  private static final class Twin {
    final SplittableRandom random;
    final Model model = new Model();
    final Expr p = model.parameter("p", 0.5);
    final List<Expr> x = new ArrayList<>();
    final List<Expr> y = new ArrayList<>();
    final double[] units;
    final double[] shifts;

    /** Every third y is at least 0, and the others are free. */
    Twin(int seed, int n) {
      random = new SplittableRandom(seed);
      units = random.doubles(n, -9, 9).map(power -> Math.pow(10, power)).toArray();
      shifts = random.doubles(n).map(u -> u < 0.5 ? 0 : 400 * (u - 0.75)).toArray();
      for (int i = 0; i < n; i++) {
        double lower = i % 3 == 2 ? value(i, 0) : Double.NEGATIVE_INFINITY;
        x.add(model.variable("x" + i, lower, Double.POSITIVE_INFINITY));
        model.start(x.get(i), value(i, 1));
        y.add(x.get(i).dividedBy(units[i]).minus(shifts[i]));
      }
    }

    double value(int i, double plain) {
      return units[i] * (plain + shifts[i]);
    }

    void row(int i, Expr f) {
      model.complements("c" + i, x.get(i), f.times(Math.pow(10, random.nextDouble(-14, 14))));
    }

    Expr exp(Expr a) {
      return random.nextBoolean() ? a.exp() : model.constant(2).pow(a.times(1 / Math.log(2)));
    }

    Expr product(Expr a, Expr positive) {
      Expr reciprocal = model.constant(1).dividedBy(positive);
      return random.nextBoolean() ? a.times(positive) : a.dividedBy(reciprocal);
    }

    /** Strongly monotone, since the couplings are skew. */
    Expr map(int i, List<Expr> at) {
      int n = at.size();
      Expr own = at.get(i);
      Expr coupling = at.get((i + 1) % n).minus(at.get((i + n - 1) % n)).times(0.7);
      return exp(own.times(0.5)).plus(product(own, own.square().plus(1))).plus(coupling);
    }
  }

  /** The bounded variables reach their bound half way through the sweep. */
  private static Expr planted(Expr p, int i) {
    return i % 3 == 2 ? p.minus(0.5).max(0) : p.times(1 + i % 4).plus(0.3 + 0.1 * i);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPlantedSolutionIsFoundInEveryRow(int seed) {
    int n = seed % 6 == 5 ? 20 : 1 + seed % 6;
    Twin twin = new Twin(seed, n);
    List<Expr> solution = IntStream.range(0, n).mapToObj(i -> planted(twin.p, i)).toList();
    for (int i = 0; i < n; i++) {
      Expr f = twin.map(i, twin.y).minus(twin.map(i, solution));
      twin.row(i, i % 3 == 2 ? f.plus(twin.p.negate().plus(0.5).max(0)) : f);
    }
    Sweep sweep = Sweep.of(twin.model).withOptions(JAVA).withColdStarts(seed % 4 == 0);
    for (Row row : Markets.rows(sweep, Scenarios.grid("p", 0, 1, 33))) {
      assertEquals(RowStatus.SOLVED, row.status(), row::toString);
      double p = row.parameter("p");
      for (int i = 0; i < n; i++) {
        double plain = i % 3 == 2 ? Math.max(0, p - 0.5) : p * (1 + i % 4) + 0.3 + 0.1 * i;
        assertEquals(
            twin.value(i, plain),
            row.solution().value("x" + i),
            1e-6 * twin.units[i],
            row::toString);
      }
    }
  }

  /**
   * The first row has a solution only where p is positive, and fades or stays above 0 elsewhere.
   */
  @ParameterizedTest
  @MethodSource("fewerSeeds")
  void aRowWithoutASolutionIsNeverSolved(int seed) {
    Twin twin = new Twin(seed, 2);
    Expr y = twin.y.get(0);
    Expr positive =
        switch (seed % 3) {
          case 0 -> twin.exp(y.negate());
          case 1 -> twin.exp(y.square().negate());
          default -> twin.model.constant(1).dividedBy(y.square().plus(1));
        };
    twin.row(0, positive.minus(twin.p));
    twin.row(1, twin.y.get(1).minus(positive));
    Sweep sweep = Sweep.of(twin.model).withOptions(JAVA.withMaxEvaluations(300));
    for (Row row : Markets.rows(sweep, Scenarios.grid("p", -0.2, 0.8, 6))) {
      double p = row.parameter("p");
      if (p > 0) {
        assertEquals(twin.value(1, p), row.solution().value("x1"), 1e-6 * twin.units[1]);
      } else {
        assertNotEquals(RowStatus.SOLVED, row.status(), row::toString);
      }
    }
  }
}
