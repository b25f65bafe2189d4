package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.kernel.Batch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The values that a sweep gives to parameters, a row at a time. A name without subscripts stands
 * for all of a parameter's entries.
 */
public final class Scenarios {
  /** Null for draws, which need the model and the seed. */
  private final @Nullable Source source;

  private final List<Draws.Draw> draws;
  private final long samples;
  private final Sampling sampling;

  private Scenarios(Source source) {
    this(source, List.of(), 0, Sampling.RANDOM);
  }

  private Scenarios(
      @Nullable Source source, List<Draws.Draw> draws, long samples, Sampling sampling) {
    this.source = source;
    this.draws = draws;
    this.samples = samples;
    this.sampling = sampling;
  }

  /** The rows, for a model with the given entries of run-time parameters. */
  @Internal
  public Source source(List<String> parameterNames, long seed) {
    return source != null ? source : new Draws(draws, parameterNames, samples, sampling, seed);
  }

  /**
   * So many rows that are drawn at random. Under a bare name each entry draws on its own. A row's
   * draws depend on the options' seed and on its number alone.
   */
  public static Scenarios draw(String name, Law law, long samples) {
    return new Scenarios(null, List.of(new Draws.Draw(name, law)), samples, Sampling.RANDOM);
  }

  /** Draws a further parameter, independently of the others. */
  public Scenarios and(String name, Law law) {
    requireDraws();
    List<Draws.Draw> more = new ArrayList<>(draws);
    more.add(new Draws.Draw(name, law));
    return new Scenarios(null, List.copyOf(more), samples, sampling);
  }

  public Scenarios withSampling(Sampling other) {
    requireDraws();
    return new Scenarios(null, draws, samples, other);
  }

  private void requireDraws() {
    if (source != null) {
      throw new InputException("a grid or a table draws nothing; begin with Scenarios.draw");
    }
  }

  /** So many evenly spaced values, both ends included. */
  public static Scenarios grid(String name, double from, double to, long count) {
    return new Scenarios(new Grid(List.of(new Grid.GridAxis(name, from, to, count))));
  }

  /** Crosses a grid with a further axis, which varies fastest. */
  public Scenarios by(String name, double from, double to, long count) {
    if (!(source instanceof Grid grid)) {
      throw new InputException("only a grid takes a further axis; add a column to the table");
    }
    List<Grid.GridAxis> axes = new ArrayList<>(grid.axes());
    axes.add(new Grid.GridAxis(name, from, to, count));
    return new Scenarios(new Grid(axes));
  }

  /**
   * Rows that are made as they are needed, so that they take no memory.
   *
   * @param row gives a value for each name. It is called once for each index from 0, in order, on
   *     the thread that runs the sweep.
   */
  public static Scenarios table(List<String> names, long rows, LongFunction<double[]> row) {
    if (rows < 0) {
      throw new InputException("a table cannot have " + rows + " rows");
    }
    return new Scenarios(new Table(List.copyOf(names), rows, row));
  }

  private record Table(List<String> names, long rows, LongFunction<double[]> row)
      implements Source {
    @Override
    public Chunk read(long first, int count) {
      Batch values = new Batch(names.size(), count);
      for (int k = 0; k < count; k++) {
        double[] scenario = row.apply(first + k);
        if (scenario.length != names.size()) {
          throw new InputException(
              "row " + (first + k + 1) + " of the scenarios needs a value for each of " + names);
        }
        values.setPoint(k, scenario);
      }
      return new Chunk(first, values, List.of());
    }
  }
}
