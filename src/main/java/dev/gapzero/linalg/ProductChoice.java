package dev.gapzero.linalg;

import dev.gapzero.base.Processor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Chooses between the scalar and the vector block product. The Vector API takes a while to load,
 * and is very slow until the JIT has compiled it. So once the scalar code has done enough work, a
 * background thread loads the other, runs it until it is the faster, and then puts it in place.
 * This is for the whole process, as the JIT is. It affects speed and never a result.
 */
final class ProductChoice {
  private static final long MULTIPLY_ADDS_BEFORE_LOADING = 200_000_000;
  private static final int MOST_TRIALS = 600;
  private static final int PAUSE_MILLIS = 5;
  private static final int SIDE = 71;

  private static final AtomicLong done = new AtomicLong();
  private static final AtomicReference<BlockProduct> chosen =
      new AtomicReference<>(PlainProduct.INSTANCE);

  private ProductChoice() {}

  @SuppressWarnings("NullAway") // The reference is never set to null.
  static BlockProduct fastest() {
    return chosen.get();
  }

  /** Counts the arithmetic of a factorisation that is about to start. */
  static void expect(double multiplyAdds) {
    if (done.get() < MULTIPLY_ADDS_BEFORE_LOADING) {
      long amount = (long) Math.min(multiplyAdds, MULTIPLY_ADDS_BEFORE_LOADING);
      long before = done.getAndAdd(amount);
      if (before < MULTIPLY_ADDS_BEFORE_LOADING
          && before + amount >= MULTIPLY_ADDS_BEFORE_LOADING) {
        Thread loader = new Thread(ProductChoice::load, "gapzero-vector-loader");
        loader.setDaemon(true);
        loader.start();
      }
    }
  }

  private static void load() {
    if (Processor.hasVectorApi()) {
      Processor.loadVectorClass(BlockProduct.class, "VectorProduct")
          .ifPresent(ProductChoice::adoptOnceFaster);
    }
  }

  private static void adoptOnceFaster(BlockProduct vector) {
    double[] a = new double[SIDE * SIDE];
    try {
      for (int trial = 0; trial < MOST_TRIALS; trial++) {
        if (nanos(vector, a) < nanos(PlainProduct.INSTANCE, a)) {
          chosen.set(vector);
          return;
        }
        Thread.sleep(PAUSE_MILLIS);
      }
    } catch (InterruptedException | LinkageError e) {
      // The scalar product stays in place.
    }
  }

  /** The least time of a few products whose shapes reach every branch. */
  private static long nanos(BlockProduct product, double[] a) {
    long least = Long.MAX_VALUE;
    for (int repeat = 0; repeat < 3; repeat++) {
      long start = System.nanoTime();
      for (int depth = 1; depth <= 12; depth++) {
        product.add(a, SIDE, 12, 25, 12, depth == 1 ? SIDE : SIDE - 3, 0, depth, depth % 2 == 0);
        product.add(a, SIDE, 12, 21 + depth, 12, 24, 0, 2 * (depth / 2), depth % 2 == 0);
      }
      least = Math.min(least, System.nanoTime() - start);
    }
    return least;
  }
}
