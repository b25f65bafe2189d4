package dev.gapzero.method.evolution;

import dev.gapzero.method.search.SamplingBox;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The operators of Majig's §4.3, which pull each new point back along its line into the polyhedron.
 * The printed crossover has the pull-back's arguments the wrong way round, and returns the parents.
 */
final class PolyhedralBreeding implements Breeding {
  private static final double MUTATION_RATE = 0.3;

  private final Interior interior;
  private final SamplingBox window;
  private final SplittableRandom random;

  PolyhedralBreeding(Interior interior, SamplingBox window, SplittableRandom random) {
    this.interior = interior;
    this.window = window;
    this.random = random;
  }

  @Override
  public double[] diversify() {
    double[] aim = new double[window.size()];
    Arrays.setAll(aim, i -> window.at(i, random.nextDouble()));
    return towards(interior.centre(), aim);
  }

  @Override
  public List<double[]> mate(Member first, Member second) {
    double[] mixed = new double[window.size()];
    Arrays.setAll(mixed, i -> (random.nextBoolean() ? first : second).x()[i]);
    return List.of(mutate(towards(first.x(), mixed)), mutate(towards(second.x(), mixed)));
  }

  @Override
  public double[] admit(double[] point) {
    return interior.reach(interior.centre(), point);
  }

  private double[] mutate(double[] child) {
    if (random.nextDouble() >= MUTATION_RATE) {
      return child;
    }
    double[] aim = child.clone();
    int i = random.nextInt(aim.length);
    aim[i] = window.at(i, random.nextDouble());
    return towards(child, aim);
  }

  private double[] towards(double[] from, double[] aim) {
    return Breeding.between(from, interior.reach(from, aim), random.nextDouble());
  }
}
