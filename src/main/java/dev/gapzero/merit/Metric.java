package dev.gapzero.merit;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Numbers;
import dev.gapzero.linalg.QuadraticProgram;
import dev.gapzero.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The positive definite matrix G of a regularised gap function.
 *
 * @param entries one number for a multiple of the identity, n for a diagonal, or n² by rows
 */
public record Metric(double[] entries) {
  public static Metric scalar(double factor) {
    return new Metric(new double[] {factor});
  }

  /** Reads numbers between commas, or throws an {@link InputException}. */
  public static Metric parse(String text) {
    try {
      double[] entries = Stream.of(text.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      if (Vectors.isFinite(entries)) {
        return new Metric(entries);
      }
    } catch (NumberFormatException e) {
      throw refusal("'" + text + "' is no list of numbers");
    }
    throw refusal("'" + text + "' is not finite");
  }

  /** This matrix, once it is known to be symmetric, positive definite and of the right size. */
  public Metric checked(int n) {
    if (isDiagonal(n)) {
      if (DoubleStream.of(entries).anyMatch(entry -> entry <= 0)) {
        throw refusal("its diagonal must be positive");
      }
    } else if (entries.length != (long) n * n) {
      throw refusal("it has " + entries.length + " numbers for " + n + " unknowns");
    } else if (IntStream.range(0, n * n).anyMatch(k -> entries[k] != entries[k % n * n + k / n])
        || !QuadraticProgram.isPositiveDefinite(n, entries)) {
      throw refusal("it is not symmetric and positive definite");
    }
    return this;
  }

  boolean isDiagonal(int n) {
    return entries.length == 1 || entries.length == n;
  }

  /** An entry of a diagonal G. */
  double diagonal(int i) {
    return entries[entries.length == 1 ? 0 : i];
  }

  /** One entry of Gd. */
  public double rowTimes(int i, double[] d) {
    if (isDiagonal(d.length)) {
      return diagonal(i) * d[i];
    }
    double sum = 0;
    for (int j = 0; j < d.length; j++) {
      sum += entries[i * d.length + j] * d[j];
    }
    return sum;
  }

  /** ⟨d, Gd⟩. */
  double squaredLength(double[] d) {
    double sum = 0;
    for (int i = 0; i < d.length; i++) {
      sum += d[i] * rowTimes(i, d);
    }
    return sum;
  }

  /** A multiple of G, by rows. */
  double[] toDense(int n, double factor) {
    double[] dense = new double[n * n];
    if (isDiagonal(n)) {
      for (int i = 0; i < n; i++) {
        dense[i * n + i] = factor * diagonal(i);
      }
    } else {
      Arrays.setAll(dense, k -> factor * entries[k]);
    }
    return dense;
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    return DoubleStream.of(entries).mapToObj(Numbers::show).collect(Collectors.joining(","));
  }

  private static InputException refusal(String reason) {
    return new InputException(
        "the setting metric is wrong: "
            + reason
            + "; give one positive number, a diagonal, or a whole matrix by rows, with commas between");
  }
}
