package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The value of a set: distinct tuples in order. Ranges and products are never spelt out. */
public abstract sealed class Members {
  private static final int MOST_SHOWN = 6;

  private final Map<BitSet, Map<Tuple, List<Tuple>>> slices = new HashMap<>();

  public abstract long size();

  public abstract Tuple get(long position);

  /** From 0, or -1 for a tuple that is no member. */
  abstract long positionOf(Tuple tuple);

  final boolean contains(Tuple tuple) {
    return positionOf(tuple) >= 0;
  }

  /** The members with given values in some components. An index makes all but the first quick. */
  final List<Tuple> slice(BitSet components, Tuple values) {
    Map<Tuple, List<Tuple>> index = slices.get(components);
    if (index == null) {
      index = new HashMap<>();
      for (long position = 0; position < size(); position++) {
        Tuple member = get(position);
        Object[] key = new Object[values.size()];
        for (int k = 0, at = -1; k < key.length; k++) {
          at = components.nextSetBit(at + 1);
          key[k] = member.get(at);
        }
        index.computeIfAbsent(new Tuple(key), unused -> new ArrayList<>()).add(member);
      }
      slices.put(components, index);
    }
    return index.getOrDefault(values, List.of());
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", size() > MOST_SHOWN ? ", ...}" : "}");
    for (int k = 0; k < Math.min(size(), MOST_SHOWN); k++) {
      text.add(get(k).toString());
    }
    return text.toString();
  }

  static final class Enumerated extends Members {
    private final List<Tuple> tuples = new ArrayList<>();
    private final Map<Tuple, Integer> positions = new HashMap<>();

    /** Returns whether the tuple is new. */
    boolean add(Tuple tuple) {
      return positions.putIfAbsent(tuple, tuples.size()) == null && tuples.add(tuple);
    }

    @Override
    public long size() {
      return tuples.size();
    }

    @Override
    public Tuple get(long position) {
      return tuples.get((int) position);
    }

    @Override
    long positionOf(Tuple tuple) {
      return positions.getOrDefault(tuple, -1);
    }
  }

  static final class NumberRange extends Members {
    private final double from;
    private final double step;
    private final long size;

    NumberRange(double from, double step, long size) {
      this.from = from;
      this.step = step;
      this.size = size;
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public Tuple get(long position) {
      return new Tuple(number(position));
    }

    private double number(long position) {
      return from + position * step + 0.0;
    }

    @Override
    long positionOf(Tuple tuple) {
      if (tuple.get(0) instanceof Double value) {
        long position = Math.round((value - from) / step);
        return position >= 0 && position < size && number(position) == value ? position : -1;
      }
      return -1;
    }

    @Override
    public String toString() {
      return size == 0
          ? "{}"
          : get(0) + ".." + get(size - 1) + (step == 1 ? "" : " by " + Tuple.text(step));
    }
  }

  static final class CartesianProduct extends Members {
    private final Members left;
    private final int leftDimension;
    private final Members right;
    private final long size;

    CartesianProduct(Members left, int leftDimension, Members right) {
      this.left = left;
      this.leftDimension = leftDimension;
      this.right = right;
      size = left.size() * right.size();
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public Tuple get(long position) {
      return left.get(position / right.size()).followedBy(right.get(position % right.size()));
    }

    @Override
    long positionOf(Tuple tuple) {
      if (size == 0) {
        return -1;
      }
      long first = left.positionOf(tuple.part(0, leftDimension));
      long second = right.positionOf(tuple.part(leftDimension, tuple.size()));
      return first < 0 || second < 0 ? -1 : first * right.size() + second;
    }
  }
}
