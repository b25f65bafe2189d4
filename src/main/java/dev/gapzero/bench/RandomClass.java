package dev.gapzero.bench;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.expr.Expr;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The random non-monotone problems of Lucidi, Passacantando and Rinaldi (2022), §5 and §6.
 *
 * <p>F(x) = Px + r + w sin(vx) on a box, from its centre, with P in [0, 3], r in [-2, 2], lower
 * bounds in [-2, 0] and upper bounds in [1, 3], all uniform. The equilibrium classes have f(x, y) =
 * ⟨F(x) + Qy, y - x⟩. The paper asks for a positive semidefinite Q with uniform entries in [0, 5],
 * which almost no draw is; here Q is BBᵀ for a uniform B, scaled so that its largest entry is 5.
 */
public enum RandomClass {
  AFFINE(0, 0, false),
  MILD(4, 2, false),
  HARD(40, 20, false),
  AFFINE_EP(0, 0, true),
  MILD_EP(4, 2, true);

  private final double amplitude;
  private final double frequency;
  private final boolean equilibrium;

  RandomClass(double amplitude, double frequency, boolean equilibrium) {
    this.amplitude = amplitude;
    this.frequency = frequency;
    this.equilibrium = equilibrium;
  }

  public static RandomClass named(String name) {
    List<String> names = Stream.of(values()).map(RandomClass::toString).toList();
    if (!names.contains(name)) {
      throw new InputException(
          "there is no random class "
              + name
              + "; there are "
              + String.join(", ", names)
              + Spelling.didYouMean(name, names));
    }
    return values()[names.indexOf(name)];
  }

  /** One instance, with its numbers written in. Its variables are x[1] to x[n]. */
  public Model model(int n, long seed) {
    Model model = new Model();
    double[] numbers = parameters(n, seed);
    return build(model, n, k -> model.constant(numbers[k]));
  }

  /** One model for all instances. Its run-time parameters start as those of seed 0. */
  public Model template(int n) {
    Model model = new Model();
    List<String> names = parameterNames(n);
    double[] numbers = parameters(n, 0);
    List<Expr> parameters = new ArrayList<>();
    for (int k = 0; k < numbers.length; k++) {
      parameters.add(model.parameter(names.get(k), numbers[k]));
    }
    return build(model, n, parameters::get);
  }

  /** P[i,j] by rows, r[i], lower[i], upper[i], and, if the class has them, w[i], v[i], Q[i,j]. */
  public List<String> parameterNames(int n) {
    List<String> names = new ArrayList<>();
    addMatrixNames(names, "P", n);
    for (String vector : List.of("r", "lower", "upper", "w", "v").subList(0, vectors())) {
      for (int i = 1; i <= n; i++) {
        names.add(vector + "[" + i + "]");
      }
    }
    if (equilibrium) {
      addMatrixNames(names, "Q", n);
    }
    return names;
  }

  /** An instance's numbers, in the order of {@link #parameterNames}. */
  public double[] parameters(int n, long seed) {
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + n * 31L + name().hashCode());
    DoubleStream.Builder numbers = DoubleStream.builder();
    double[][] ranges = {{0, 3}, {-2, 2}, {-2, 0}, {1, 3}, {0, amplitude}, {0, frequency}};
    for (int block = 0; block <= vectors(); block++) {
      for (int k = 0; k < (block == 0 ? n * n : n); k++) {
        numbers.add(ranges[block][1] - (ranges[block][1] - ranges[block][0]) * random.nextDouble());
      }
    }
    if (equilibrium) {
      DoubleStream.of(semidefinite(n, random)).forEach(numbers);
    }
    return numbers.build().toArray();
  }

  private int vectors() {
    return amplitude > 0 ? 5 : 3;
  }

  private static double[] semidefinite(int n, SplittableRandom random) {
    double[] b = DoubleStream.generate(random::nextDouble).limit((long) n * n).toArray();
    double[] q = new double[n * n];
    for (int at = 0; at < q.length; at++) {
      for (int k = 0; k < n; k++) {
        q[at] += b[at / n * n + k] * b[at % n * n + k];
      }
    }
    double largest = DoubleStream.of(q).max().orElse(1);
    return DoubleStream.of(q).map(entry -> 5 * (entry / largest)).toArray();
  }

  private Model build(Model model, int n, IntFunction<Expr> number) {
    int r = n * n;
    List<Expr> x = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Expr lower = number.apply(r + n + i);
      Expr upper = number.apply(r + 2 * n + i);
      Expr centre = lower.plus(upper).times(0.5);
      String name = "x[" + (i + 1) + "]";
      x.add(
          model
              .declarations()
              .add(new Declarations.Variable(name, Place.NOWHERE, lower, upper, centre)));
    }
    List<Expr> bifunction = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      List<Expr> terms = new ArrayList<>(List.of(number.apply(r + i)));
      for (int j = 0; j < n; j++) {
        terms.add(number.apply(i * n + j).times(x.get(j)));
      }
      if (amplitude > 0) {
        Expr wave = number.apply(r + 4 * n + i).times(x.get(i)).sin();
        terms.add(number.apply(r + 3 * n + i).times(wave));
      }
      if (equilibrium) {
        for (int j = 0; j < n; j++) {
          terms.add(number.apply(r + vectors() * n + i * n + j).times(model.trial(x.get(j))));
        }
        bifunction.add(Expr.sum(terms).times(model.trial(x.get(i)).minus(x.get(i))));
      } else {
        model.complements("F[" + (i + 1) + "]", x.get(i), Expr.sum(terms));
      }
    }
    if (equilibrium) {
      model.equilibrium("f", Expr.sum(bifunction));
    }
    return model;
  }

  private static void addMatrixNames(List<String> names, String matrix, int n) {
    for (int at = 0; at < n * n; at++) {
      names.add(matrix + "[" + (at / n + 1) + "," + (at % n + 1) + "]");
    }
  }

  /** The name by which users choose it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
