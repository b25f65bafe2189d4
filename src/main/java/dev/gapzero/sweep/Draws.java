package dev.gapzero.sweep;

import dev.gapzero.base.Hashing;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.UniformSequence;
import dev.gapzero.model.Names;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Scenarios that are drawn at random. A row depends on the seed and on its number alone, so any
 * thread or machine may read any rows.
 */
@Internal
public final class Draws implements GeneratedSource {
  /** Row numbers up to here are exact as doubles, with room to spare. */
  private static final long MOST_ROWS = 1L << 52;

  /** Beyond this, finding the polynomials takes seconds, and the points gain nothing from them. */
  private static final int MOST_SOBOL_DIMENSIONS = 5000;

  /** A parameter, or one entry of it, with its law. */
  public record Draw(String name, Law law) implements Serializable {}

  private final List<Draw> draws;
  private final long rows;
  private final Sampling sampling;
  private final long seed;
  private transient volatile @Nullable Sampler compiled;

  private record Sampler(UniformSequence sequence, Tape quantiles) {}

  /**
   * Gives each entry under a bare name a draw of its own.
   *
   * @param parameterNames the entries of the model's run-time parameters
   */
  public Draws(
      List<Draw> wanted, List<String> parameterNames, long rows, Sampling sampling, long seed) {
    if (rows < 1 || rows > MOST_ROWS) {
      throw new InputException("the number of samples must be from 1 to 2^52, not " + rows);
    }
    List<Draw> entries = new ArrayList<>();
    for (Draw draw : wanted) {
      for (int k : Names.select(draw.name, parameterNames, "run-time parameter")) {
        entries.add(new Draw(parameterNames.get(k), draw.law));
      }
    }
    if (entries.isEmpty()) {
      throw new InputException("there is nothing to draw; name a parameter and its law");
    }
    if (sampling == Sampling.SOBOL && entries.size() > MOST_SOBOL_DIMENSIONS) {
      throw new InputException(
          "Sobol sampling takes up to %d drawn numbers in a row, not %d; use random sampling"
              .formatted(MOST_SOBOL_DIMENSIONS, entries.size()));
    }
    this.draws = List.copyOf(entries);
    this.rows = rows;
    this.sampling = sampling;
    this.seed = seed;
  }

  @Override
  public String fingerprint() {
    Fingerprint fingerprint = new Fingerprint().add(rows).add(sampling.name()).add(seed);
    draws.forEach(draw -> fingerprint.add(draw.name).add(draw.law.toString()));
    return fingerprint.toString();
  }

  public List<Draw> draws() {
    return draws;
  }

  @Override
  public List<String> names() {
    return draws.stream().map(Draw::name).toList();
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public Chunk read(long first, int count) {
    Sampler laws = compiled();
    Interpreter interpreter = new Interpreter(laws.quantiles, new double[0]);
    Batch values = new Batch(draws.size(), count);
    double[] uniform = new double[draws.size()];
    double[] scenario = new double[draws.size()];
    for (int k = 0; k < count; k++) {
      for (int column = 0; column < uniform.length; column++) {
        uniform[column] = laws.sequence.coordinate(first + k, column);
      }
      interpreter.evaluate(uniform, scenario);
      values.setPoint(k, scenario);
    }
    return new Chunk(first, values, List.of());
  }

  @Override
  public List<Expr> formulas(Procedure.Builder code, Expr number) {
    return quantiles(code.sample(compiled().sequence, number));
  }

  private List<Expr> quantiles(List<Expr> uniform) {
    return IntStream.range(0, draws.size())
        .mapToObj(k -> draws.get(k).law.quantile(uniform.get(k)))
        .toList();
  }

  /** Threads that race to make it make equal values. */
  private Sampler compiled() {
    Sampler known = compiled;
    if (known == null) {
      long[] keys =
          LongStream.rangeClosed(1, draws.size())
              .map(k -> Hashing.mix(Hashing.mix(seed) + k * Hashing.GOLDEN_GAMMA))
              .toArray();
      long[] directions =
          sampling == Sampling.SOBOL ? SobolDirections.of(draws.size(), seed) : new long[0];
      Tape tape = new Tape(quantiles(new Graph().variables(0, draws.size())));
      known = new Sampler(new UniformSequence(keys, directions), tape);
      compiled = known;
    }
    return known;
  }
}
