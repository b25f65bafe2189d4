package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Procedure;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Every combination of some evenly spaced values. The last axis varies fastest. */
@Internal
public record Grid(List<GridAxis> axes) implements GeneratedSource {
  /** Row numbers and steps up to here are exact as doubles. */
  private static final long MOST_ROWS = 1L << 53;

  /** So many values from one end to the other, both included. */
  public record GridAxis(String name, double from, double to, long count) implements Serializable {
    public GridAxis {
      if (!Double.isFinite(from) || !Double.isFinite(to)) {
        throw new InputException("the grid over " + name + " must have finite ends");
      }
      if (count < 1 || (count == 1 && from != to)) {
        throw new InputException(
            "the grid over "
                + name
                + " includes both ends, so it needs a count of at least "
                + (from == to ? 1 : 2));
      }
    }

    /** A power of ten by which all the arithmetic is on exact whole numbers, or 0 if none is. */
    private double wholeScale() {
      int decimals = Math.max(0, Math.max(decimals(from), decimals(to)));
      double scale = Math.pow(10, decimals);
      double largest = Math.max(1, Math.max(Math.abs(from), Math.abs(to))) * scale * count;
      return largest < MOST_ROWS / 4.0 ? scale : 0;
    }

    private static int decimals(double value) {
      return BigDecimal.valueOf(value).stripTrailingZeros().scale();
    }

    /** With a whole scale there is one rounding, so that 1.1:1.5:5 holds 1.2 itself. */
    private double value(long step, double scale) {
      long steps = count - 1;
      if (step == 0 || step == steps) {
        return step == 0 ? from : to;
      }
      if (scale == 0) {
        double share = (double) step / steps;
        return from == to ? from : from * (1 - share) + to * share;
      }
      return (Math.rint(from * scale) * (steps - step) + Math.rint(to * scale) * step)
          / (steps * scale);
    }

    /** The same as a formula. */
    private Expr value(Expr step) {
      double scale = wholeScale();
      double steps = (double) (count - 1);
      if (from == to) {
        return step.graph().constant(from);
      }
      Expr share = step.dividedBy(steps);
      Expr left = step.negate().plus(steps);
      Expr inner =
          scale == 0
              ? share.negate().plus(1).times(from).plus(share.times(to))
              : left.times(Math.rint(from * scale))
                  .plus(step.times(Math.rint(to * scale)))
                  .dividedBy(steps * scale);
      return step.choose(
          left.choose(inner, step.graph().constant(to)), step.graph().constant(from));
    }
  }

  public Grid {
    axes = List.copyOf(axes);
    if (axes.stream().mapToDouble(GridAxis::count).reduce(1, (a, b) -> a * b) > MOST_ROWS) {
      throw new InputException("the grid has more than 2^53 rows; give it smaller counts");
    }
  }

  @Override
  public String fingerprint() {
    Fingerprint fingerprint = new Fingerprint();
    axes.forEach(axis -> fingerprint.add(axis.name).add(axis.from).add(axis.to).add(axis.count));
    return fingerprint.toString();
  }

  @Override
  public List<String> names() {
    return axes.stream().map(GridAxis::name).toList();
  }

  @Override
  public long rows() {
    return axes.stream().mapToLong(GridAxis::count).reduce(1, (a, b) -> a * b);
  }

  @Override
  public Chunk read(long first, int count) {
    Batch values = new Batch(axes.size(), count);
    long period = 1;
    for (int a = axes.size() - 1; a >= 0; a--) {
      GridAxis axis = axes.get(a);
      double scale = axis.wholeScale();
      long step = first / period % axis.count;
      long held = first % period;
      for (int k = 0; k < count; k++) {
        values.set(a, k, axis.value(step, scale));
        if (++held == period) {
          held = 0;
          step = step + 1 == axis.count ? 0 : step + 1;
        }
      }
      period *= axis.count;
    }
    return new Chunk(first, values, List.of());
  }

  @Override
  public List<Expr> formulas(Procedure.Builder code, Expr number) {
    List<Expr> values = new ArrayList<>();
    Expr rest = number;
    for (int a = axes.size() - 1; a >= 0; a--) {
      double count = (double) axes.get(a).count;
      Expr outer = rest.dividedBy(count).floor();
      values.add(0, axes.get(a).value(rest.minus(outer.times(count))));
      rest = outer;
    }
    return values;
  }
}
