package dev.gapzero.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.expr.Expr;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Units, shifts and the way a formula is written change neither the verdict nor the values. Each
 * problem is built around its one solution, or so that it has none. Set the property {@code twins}
 * for more of them.
 */
class InvarianceTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int TWINS = Integer.getInteger("twins", 40);

  enum Planted {
    MONOTONE(Twin::monotone),
    EQUATIONS(Twin::equations),
    MASS_ACTION(Twin::massAction),
    MARKET(Twin::market),
    CONSUMER(Twin::consumer),
    LINEAR_PROGRAM(Twin::linearProgram);

    @SuppressWarnings("ImmutableEnumChecker")
    final Consumer<Twin> build;

    Planted(Consumer<Twin> build) {
      this.build = build;
    }
  }

  enum Unsolvable {
    DECAY,
    BELL,
    SATURATION,
    RATIO,
    NEAR_MISS,
    CONTRADICTION
  }

  @ParameterizedTest
  @EnumSource
  void aPlantedSolutionIsFoundInAnyUnits(Planted kind) {
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < TWINS; seed++) {
      Twin twin = new Twin(seed);
      kind.build.accept(twin);
      Result result = Gapzero.solve(twin.model, Options.defaults().withMaxEvaluations(100_000));
      if (result.status() != Status.SOLVED || !twin.isRight(result)) {
        failures.add(seed + ": " + result + result.notes());
      }
    }
    assertEquals(List.of(), failures);
  }

  @ParameterizedTest
  @EnumSource
  void aProblemWithoutASolutionIsNeverSolved(Unsolvable kind) {
    List<String> failures = new ArrayList<>();
    for (int seed = 0; seed < TWINS / 2; seed++) {
      Twin twin = new Twin(seed);
      twin.unsolvable(kind);
      Result result = Gapzero.solve(twin.model, Options.defaults().withMaxEvaluations(3000));
      if (!result.solutions().isEmpty()) {
        failures.add(seed + ": " + result + result.notes());
      }
    }
    assertEquals(List.of(), failures);
  }

  @ParameterizedTest
  @ValueSource(strings = {"semismooth-newton", "josephy-newton", "hybrid-newton", "evolution"})
  void aNamedMethodIsRightOrSaysThatItFailed(String method) {
    int solved = 0;
    for (int seed = 0; seed < TWINS; seed++) {
      Twin twin = new Twin(seed);
      twin.monotone();
      Options options = Options.defaults().withMethod(method).withMaxEvaluations(2000);
      Result result = Gapzero.solve(twin.model, options);
      solved += result.solutions().size();
      assertTrue(result.solutions().isEmpty() || twin.isRight(result), seed + ": " + result);
    }
    assertTrue(solved > TWINS / 2, solved + " were solved");
  }

  /** A model in which each variable is unit · (x + shift), and each row has a factor. */
  static final class Twin {
    final Model model = new Model();
    private final SplittableRandom random;
    private final List<double[]> planted = new ArrayList<>();
    private final List<Expr> declared = new ArrayList<>();
    private final boolean shifts;
    private final boolean hasStarts;
    private int rows;

    Twin(int seed) {
      random = new SplittableRandom(seed);
      shifts = random.nextBoolean();
      hasStarts = random.nextBoolean();
    }

    /** Declares a variable, and returns it in the original units. */
    Expr variable(double lower, double upper, double start, double solution) {
      double unit = Math.pow(10, random.nextInt(-9, 10));
      double size = solution == 0 ? 1 : Math.abs(solution);
      double shift = shifts ? Math.scalb(random.nextInt(-1000, 1000), Math.getExponent(size)) : 0;
      Expr variable =
          model.variable("x" + declared.size(), unit * (lower + shift), unit * (upper + shift));
      if (hasStarts) {
        model.start(variable, unit * (start + shift));
      }
      declared.add(variable);
      planted.add(new double[] {unit, shift, solution, size});
      return variable.dividedBy(unit).minus(shift);
    }

    boolean isRight(Result result) {
      for (int j = 0; j < planted.size(); j++) {
        double[] p = planted.get(j);
        if (Math.abs(result.solution().value("x" + j) / p[0] - p[1] - p[2]) > 1e-6 * p[3]) {
          return false;
        }
      }
      return true;
    }

    Expr scaled(Expr row) {
      return row.times(Math.pow(10, random.nextInt(-14, 15)));
    }

    void equation(Expr row) {
      model.equation("row" + rows++, scaled(random.nextBoolean() ? row : row.negate()));
    }

    void complements(int variable, Expr row) {
      model.complements("row" + rows++, declared.get(variable), scaled(row));
    }

    Expr exp(Expr x) {
      return switch (random.nextInt(3)) {
        case 0 -> x.exp();
        case 1 -> model.constant(2).pow(x.dividedBy(Math.log(2)));
        default -> model.constant(1).dividedBy(x.negate().exp());
      };
    }

    /** The second factor must not be zero at the solution. */
    Expr product(Expr a, Expr b) {
      return random.nextBoolean() ? a.times(b) : a.dividedBy(b.pow(-1));
    }

    /** A strongly monotone map that is zero at x*, but for a push against the bounds that hold. */
    private List<Expr> monotoneRows(List<Expr> x, double[] solution) {
      int n = x.size();
      List<Expr> rows = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        Expr d = x.get(i).minus(solution[i]);
        rows.add(d.plus(random.nextBoolean() ? exp(d.times(0.5)).minus(1) : d.pow(3)));
      }
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
          double skew = random.nextBoolean() ? random.nextDouble(-2, 2) : 0;
          rows.set(i, rows.get(i).plus(x.get(j).minus(solution[j]).times(skew)));
          rows.set(j, rows.get(j).minus(x.get(i).minus(solution[i]).times(skew)));
        }
      }
      return rows;
    }

    void monotone() {
      double[] solution =
          random.doubles(random.nextInt(1, 9), -1, 3).map(v -> Math.max(v, 0)).toArray();
      List<Expr> x = new ArrayList<>();
      for (double value : solution) {
        x.add(variable(0, random.nextBoolean() ? INFINITY : 5, 1, value));
      }
      List<Expr> map = monotoneRows(x, solution);
      for (int i = 0; i < x.size(); i++) {
        complements(i, map.get(i).plus(solution[i] == 0 ? random.nextInt(3) : 0));
      }
    }

    void equations() {
      double[] solution = random.doubles(random.nextInt(1, 7), -3, 3).toArray();
      solution[0] = random.nextBoolean() ? 0 : solution[0];
      List<Expr> x = new ArrayList<>();
      for (double value : solution) {
        x.add(variable(-INFINITY, INFINITY, 1, value));
      }
      monotoneRows(x, solution).forEach(this::equation);
    }

    /** Two ions and their complexes, whose equilibrium is unique. */
    void massAction() {
      double a = Math.pow(10, random.nextDouble(-5, 0));
      double b = Math.pow(10, random.nextDouble(-2, 0));
      double ab = Math.pow(10, random.nextDouble(-3, 0));
      double abb = Math.pow(10, random.nextDouble(-3, 0));
      Expr freeA = variable(0, INFINITY, 1, a);
      Expr freeB = variable(0, INFINITY, 1, b);
      Expr single = variable(0, INFINITY, 0, ab);
      Expr twofold = variable(0, INFINITY, 0, abb);
      equation(product(freeA, freeB).minus(single.times(a * b / ab)));
      equation(product(freeA, freeB.square()).minus(twofold.times(a * b * b / abb)));
      equation(freeA.plus(single).plus(twofold).minus(a + ab + abb));
      equation(freeB.plus(single).plus(twofold.times(2)).minus(b + ab + 2 * abb));
    }

    /** Firms with rising costs, some too dear to produce, and a demand of constant elasticity. */
    void market() {
      double price = random.nextDouble(1, 10);
      Expr p = variable(0, INFINITY, 1, price);
      Expr supply = model.constant(0);
      double total = 0;
      for (int f = 1; f <= 4; f++) {
        double output = f > 1 && random.nextBoolean() ? 0 : random.nextDouble(1, 5);
        Expr q = variable(0, INFINITY, 1, output);
        double cost = price - 0.03 * output * output + (output == 0 ? 1 : 0);
        complements(f, q.square().times(0.03).plus(cost).minus(p));
        supply = supply.plus(q);
        total += output;
      }
      complements(0, supply.minus(p.pow(-1.5).times(total * Math.pow(price, 1.5))));
    }

    /** Cobb–Douglas utility, so that each good gets its share of the budget. */
    void consumer() {
      Expr utility = model.constant(0);
      Expr spent = model.constant(0);
      double budget = 0;
      for (int g = 0; g < 3; g++) {
        double share = random.nextDouble(1, 4);
        double price = random.nextDouble(0.5, 5);
        Expr x = variable(0, INFINITY, 1, share / price);
        utility = utility.plus(x.log().times(share));
        spent = spent.plus(x.times(price));
        budget += share;
      }
      model.maximize("utility", scaled(utility), List.of());
      model.constraint("budget", -INFINITY, scaled(spent.minus(budget)), 0);
    }

    /** Its first two variables are basic, and its multipliers are planted with them. */
    void linearProgram() {
      double[] solution = {random.nextDouble(1, 3), random.nextDouble(1, 3), 0, 0};
      double[] prices = {random.nextDouble(1, 2), random.nextDouble(1, 2)};
      Expr cost = model.constant(0);
      Expr[] bodies = {cost, cost};
      for (int j = 0; j < 4; j++) {
        Expr d = variable(0, INFINITY, 0, solution[j]).minus(solution[j]);
        double reduced = solution[j] == 0 ? 0.5 : 0;
        for (int i = 0; i < 2; i++) {
          double a = random.nextDouble(0.1, 1) + (i == j ? 2 : 0);
          bodies[i] = bodies[i].plus(d.times(a));
          reduced += a * prices[i];
        }
        cost = cost.plus(d.times(reduced));
      }
      model.minimize("cost", scaled(cost), List.of());
      model.constraint("first", 0, scaled(bodies[0]), INFINITY);
      model.constraint("second", 0, scaled(bodies[1]), INFINITY);
    }

    /** One row has no root, and a second, harmless one is coupled to it. */
    void unsolvable(Unsolvable kind) {
      Expr x = variable(-INFINITY, INFINITY, 1, 1);
      Expr y = variable(-INFINITY, INFINITY, 1, 1);
      Expr slack = random.nextBoolean() ? y.minus(2) : y.minus(x.times(3)).minus(1);
      equation(slack);
      Expr row =
          switch (kind) {
            case DECAY -> exp(x.negate());
            case BELL -> exp(x.minus(random.nextInt(1000)).square().negate());
            case SATURATION -> (random.nextBoolean() ? x.tanh() : exp(x).plus(1).pow(-1)).minus(1);
            case RATIO -> x.square().dividedBy(x.square().plus(1)).minus(1);
            case NEAR_MISS -> x.minus(1).square().plus(1e-9);
            case CONTRADICTION -> slack.times(2).plus(1e-3);
          };
      equation(random.nextBoolean() ? row : row.plus(slack));
    }
  }
}
