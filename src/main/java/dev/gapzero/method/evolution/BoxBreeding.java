package dev.gapzero.method.evolution;

import dev.gapzero.merit.MeritFunction.MeritDomain;
import dev.gapzero.method.search.SamplingBox;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The operators of Majig's §3.5. A pair mates by one of the three, drawn at random. New points come
 * from the window, and their offspring may roam the whole domain.
 */
final class BoxBreeding implements Breeding {
  private static final int SUBRANGES = 4;

  private final MeritDomain domain;
  private final SamplingBox window;
  private final SplittableRandom random;
  private final int[][] uses;

  BoxBreeding(MeritDomain domain, SamplingBox window, SplittableRandom random) {
    this.domain = domain;
    this.window = window;
    this.random = random;
    uses = new int[window.size()][SUBRANGES];
  }

  /** Each coordinate lies in a quarter of its range, the less likely the more it has been used. */
  @Override
  public double[] diversify() {
    double[] point = new double[window.size()];
    for (int i = 0; i < point.length; i++) {
      double total = 0;
      for (int count : uses[i]) {
        total += 1.0 / (1 + count);
      }
      int subrange = 0;
      double rest = random.nextDouble(total) - 1.0 / (1 + uses[i][0]);
      while (rest >= 0 && subrange < SUBRANGES - 1) {
        rest -= 1.0 / (1 + uses[i][++subrange]);
      }
      uses[i][subrange]++;
      point[i] = window.at(i, (subrange + random.nextDouble()) / SUBRANGES);
    }
    return point;
  }

  @Override
  public List<double[]> mate(Member first, Member second) {
    return switch (random.nextInt(3)) {
      case 0 -> guidedCrossover(first, second);
      case 1 -> List.of(towards(first.x(), first.image()), towards(second.x(), second.image()));
      default -> multiPointCrossover(first.x(), second.x());
    };
  }

  @Override
  public double[] admit(double[] point) {
    return domain.clamp(point);
  }

  /**
   * Both parents move towards the point that takes each gene from the one with the smaller residual
   * there. If that is a parent, one child lies between the two and the other beyond the better.
   */
  private List<double[]> guidedCrossover(Member first, Member second) {
    double[] genes = betterGenes(first, second);
    boolean isFirst = Arrays.equals(genes, first.x());
    if (!isFirst && !Arrays.equals(genes, second.x())) {
      return List.of(towards(first.x(), genes), towards(second.x(), genes));
    }
    double[] worse = isFirst ? second.x() : first.x();
    return List.of(
        towards(first.x(), second.x()),
        admit(Breeding.between(genes, worse, -random.nextDouble())));
  }

  /** The other end of the segment on which the guided crossover puts the first parent's child. */
  double[] guidedAim(Member first, Member second) {
    double[] genes = betterGenes(first, second);
    return Arrays.equals(genes, first.x()) ? admit(Breeding.between(genes, second.x(), -1)) : genes;
  }

  private double[] betterGenes(Member first, Member second) {
    double[] genes = new double[window.size()];
    for (int i = 0; i < genes.length; i++) {
      genes[i] = residual(first, i) <= residual(second, i) ? first.x()[i] : second.x()[i];
    }
    return genes;
  }

  private List<double[]> multiPointCrossover(double[] first, double[] second) {
    double[] one = first.clone();
    double[] other = second.clone();
    boolean exchanging = false;
    int certainCut = one.length > 1 ? random.nextInt(1, one.length) : 0;
    for (int i = 1; i < one.length; i++) {
      exchanging ^= i == certainCut || random.nextInt(4) == 0;
      if (exchanging) {
        one[i] = second[i];
        other[i] = first[i];
      }
    }
    return List.of(one, other);
  }

  private double[] towards(double[] from, double[] to) {
    return admit(Breeding.between(from, to, random.nextDouble()));
  }

  private static double residual(Member member, int i) {
    return Double.isFinite(member.merit())
        ? Math.abs(member.x()[i] - member.image()[i])
        : Double.POSITIVE_INFINITY;
  }
}
