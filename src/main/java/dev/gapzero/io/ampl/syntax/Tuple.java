package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.Numbers;
import dev.gapzero.io.text.Labels;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A member of a set, or the subscripts of an entry. Each part is a Double or a String. */
public final class Tuple {
  public static final Tuple EMPTY = new Tuple();

  private static final double LARGEST_WHOLE = 1e15;

  /**
   * So many consecutive values of the last subscript get consecutive hash codes. A loop over a grid
   * then goes through its tables in runs, and misses the cache less often.
   */
  private static final int RUN = 64;

  private final Object[] parts;
  private final int hash;

  /** Keeps the array. Numbers must not be -0. */
  public Tuple(Object... parts) {
    this.parts = parts;
    long mixed = 0;
    int offset = 0;
    for (int k = 0; k < parts.length; k++) {
      if (k == parts.length - 1 && parts[k] instanceof Double last && last.intValue() == last) {
        mixed = mix(mixed, last.intValue() / RUN);
        offset = last.intValue() % RUN;
      } else {
        mixed = mix(mixed, parts[k].hashCode());
      }
    }
    hash = Long.hashCode(mixed) + offset;
  }

  /** Small whole numbers differ only in their high bits, which Arrays.hashCode mixes poorly. */
  private static long mix(long before, int part) {
    long mixed = (before + part) * 0x9E3779B97F4A7C15L;
    return mixed ^ (mixed >>> 29);
  }

  /**
   * The tuples in the order of a hash table that mixes all parts alike. Released checkpoints have
   * the restrictions of a parameter's entries in this order in their fingerprints.
   */
  public static List<Tuple> inReleasedOrder(Collection<Tuple> tuples) {
    record FullyMixed(Tuple tuple) {
      @Override
      public int hashCode() {
        long mixed = 0;
        for (Object part : tuple.parts) {
          mixed = mix(mixed, part.hashCode());
        }
        return Long.hashCode(mixed);
      }

      @Override
      public boolean equals(Object other) {
        return other instanceof FullyMixed same && tuple.equals(same.tuple);
      }
    }
    Set<FullyMixed> table = new HashSet<>();
    tuples.forEach(tuple -> table.add(new FullyMixed(tuple)));
    return table.stream().map(FullyMixed::tuple).toList();
  }

  public int size() {
    return parts.length;
  }

  public Object get(int k) {
    return parts[k];
  }

  public Tuple part(int from, int to) {
    return to - from == parts.length ? this : new Tuple(Arrays.copyOfRange(parts, from, to));
  }

  public Tuple followedBy(Tuple other) {
    Object[] joined = Arrays.copyOf(parts, parts.length + other.parts.length);
    System.arraycopy(other.parts, 0, joined, parts.length, other.parts.length);
    return new Tuple(joined);
  }

  /** The name of an entry: {@code x}, {@code x[3]} or {@code p[C,1]}. */
  public String after(String name) {
    return parts.length == 0 ? name : joined(new StringBuilder(name).append('['), ']');
  }

  @Override
  public String toString() {
    return parts.length == 1 ? quoted(parts[0]) : joined(new StringBuilder("("), ')');
  }

  private String joined(StringBuilder text, char closing) {
    for (int k = 0; k < parts.length; k++) {
      text.append(k > 0 ? "," : "").append(quoted(parts[k]));
    }
    return text.append(closing).toString();
  }

  /** A part as a string. A number gets as many digits as tell it from all others. */
  public static String text(Object part) {
    if (!(part instanceof Double number)) {
      return part.toString();
    }
    if (Math.abs(number) < LARGEST_WHOLE && number == Math.rint(number)) {
      return Long.toString(number.longValue());
    }
    int digits = 15;
    while (digits < 17 && Double.parseDouble(Numbers.show(number, digits)) != number) {
      digits++;
    }
    return Numbers.show(number, digits);
  }

  /** Quotes a string only where it could be mistaken for a number or for several parts. */
  public static String quoted(Object part) {
    if (!(part instanceof String string)) {
      return text(part);
    }
    boolean plain =
        !string.isEmpty() && Numerals.parse(string) == null && !Labels.hasPunctuation(string);
    return plain ? string : Labels.quoted(string);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Tuple tuple && hash == tuple.hash && Arrays.equals(parts, tuple.parts);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
