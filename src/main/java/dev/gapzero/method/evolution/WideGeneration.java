package dev.gapzero.method.evolution;

import dev.gapzero.kernel.Batch;
import dev.gapzero.solve.MeritEvaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A wide generation. Each member mates once, by one of Majig's three operators, and has a whole
 * brood where the paper has one child. The children are written straight into the batch that is
 * evaluated, and only the best of each brood ever becomes an object.
 */
final class WideGeneration {
  static final int LARGEST = 128;

  /** Shares stay a little below one, so that rounding cannot take a point past the bounds. */
  private static final double LARGEST_OFFSET = 0.999;

  private final Supplier<MeritEvaluator> opener;
  private final BoxBreeding breeding;
  private final SplittableRandom random;
  private final int n;
  private final Batch children;
  private final double[] shares = new double[LARGEST];
  private final double[] genes = new double[2];

  private @Nullable MeritEvaluator merit;

  /** The merit function needs no images, and is opened for the first wide generation. */
  WideGeneration(
      Supplier<MeritEvaluator> opener, BoxBreeding breeding, int n, SplittableRandom random) {
    this.opener = opener;
    this.breeding = breeding;
    this.random = random;
    this.n = n;
    children = new Batch(n, 0);
  }

  /** The best child of each parent, of so many, evaluated in batches of about a slice. */
  List<double[]> bestChildren(
      List<Member> parents, int brood, int slice, BooleanSupplier outOfTime) {
    if (merit == null) {
      merit = opener.get();
    }
    List<double[]> best = new ArrayList<>();
    int size = parents.size();
    while (best.size() < size && !outOfTime.getAsBoolean()) {
      int count = Math.min(size - best.size(), Math.max(1, slice / brood));
      children.resize(count * brood);
      for (int k = 0; k < count; k++) {
        int parent = best.size() + k;
        Member mate = parents.get((parent + random.nextInt(1, size)) % size);
        breed(parents.get(parent), mate, k * brood, brood);
      }
      double[] values = merit.evaluate(children).data();
      for (int first = 0; first < count * brood; first += brood) {
        best.add(bestOf(values, first, brood));
      }
    }
    return best;
  }

  private double[] bestOf(double[] values, int first, int brood) {
    int least = first;
    double leastValue = values[first];
    for (int k = first + 1; k < first + brood; k++) {
      if (values[k] < leastValue) {
        least = k;
        leastValue = values[k];
      }
    }
    double[] child = new double[n];
    children.getPoint(least, child);
    return child;
  }

  private void breed(Member parent, Member mate, int first, int brood) {
    switch (random.nextInt(3)) {
      case 0 -> alongLine(parent.x(), breeding.guidedAim(parent, mate), first, brood);
      case 1 -> alongLine(parent.x(), breeding.admit(parent.image()), first, brood);
      default -> {
        for (int done = 0; done < brood; done += Long.SIZE) {
          crossOver(parent.x(), mate.x(), first + done, Math.min(Long.SIZE, brood - done));
        }
      }
    }
  }

  /** Random points of a segment, one in each of its equal parts. */
  private void alongLine(double[] from, double[] to, int first, int brood) {

    double offset = LARGEST_OFFSET * random.nextDouble();
    for (int k = 0; k < brood; k++) {
      shares[k] = (k + offset) / brood;
    }
    for (int i = 0; i < n; i++) {
      writeLine(children.data(), i * children.stride() + first, brood, from[i], to[i] - from[i]);
    }
  }

  private void writeLine(double[] data, int row, int brood, double start, double step) {
    for (int k = 0; k < brood; k++) {
      data[row + k] = start + shares[k] * step;
    }
  }

  /** Each child changes from one parent to the other at a quarter of the genes, by its own bit. */
  private void crossOver(double[] one, double[] other, int first, int brood) {
    long fromOther = 0;
    for (int i = 0; i < n; i++) {
      long half = random.nextLong();
      fromOther ^= half & random.nextLong();
      genes[0] = one[i];
      genes[1] = other[i];
      writeGenes(children.data(), i * children.stride() + first, brood, fromOther);
    }
  }

  private void writeGenes(double[] data, int row, int brood, long choices) {
    for (int k = 0; k < brood; k++) {
      data[row + k] = genes[(int) (choices >>> k) & 1];
    }
  }
}
