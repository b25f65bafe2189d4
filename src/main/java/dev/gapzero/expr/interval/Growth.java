package dev.gapzero.expr.interval;

import dev.gapzero.expr.Op;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds the signs of formulas far from the origin, or very near it, where plain intervals see only
 * ∞ - ∞ or 0 / 0.
 *
 * <p>Some variables are written as s · u, for a common scale s and a bounded direction u. Each node
 * is then enclosed as sᵖ · c, for a power p and an interval c. In a sum the dominant power is taken
 * out, and the other terms fade. So polynomials, quotients and roots keep bounded coefficients over
 * all scales at once. Other functions see their operands' plain ranges.
 *
 * <p>Powers must add exactly, so they are held in fixed point, and a fractional exponent counts as
 * the nearest multiple of 2⁻⁵².
 */
public final class Growth {
  private static final long WHOLE = 1L << 52;
  private static final int LARGEST_POWER = 500;

  private final IntervalEvaluator plain;
  private final IntervalTape tape;
  private final long[] power;
  private final Interval[] coefficient;
  private final Map<Long, Interval> powersOfScale = new HashMap<>();
  private Interval scale = Interval.ONE;

  public Growth(IntervalTape tape, double[] parameters) {
    this.tape = tape;
    plain = new IntervalEvaluator(tape, parameters);
    power = new long[tape.nodes.length];
    coefficient = new Interval[power.length];
    for (int node = 0; node < tape.firstVarying; node++) {
      coefficient[node] = plain.at(node);
    }
  }

  /**
   * Encloses all outputs.
   *
   * @param scales the range of s, which is positive: a half line, or an interval that starts at 0
   * @param scaled which variables are s times their given range; the others are just their range
   */
  public void evaluate(Interval scales, boolean[] scaled, double[] lower, double[] upper) {
    if (!scales.equals(scale)) {
      scale = scales;
      powersOfScale.clear();
    }
    for (int j = 0; j < tape.variables; j++) {
      set(j, scaled[j] ? WHOLE : 0, new Interval(lower[j], upper[j]));
      setPlain(j, valueOf(j, 0));
    }
    for (int node = tape.firstVarying; node < power.length; node++) {
      plain.compute(node);
      if (!plain.absorbsPole(node) && computeScaled(node)) {
        setPlain(node, plain.at(node).intersect(valueOf(node, 0)));
      } else {
        set(node, 0, plain.at(node));
      }
    }
  }

  /** An interval that holds a positive multiple of each value of an output. */
  public Interval sign(int output) {
    Interval range = plain.range(output);
    return range.contains(0) ? coefficient[tape.outputs[output]] : range;
  }

  private boolean computeScaled(int node) {
    Op op = tape.ops[node];
    int a = tape.operands[tape.first[node]];
    int b = tape.operands[tape.first[node + 1] - 1];
    return switch (op) {
      case SUM -> sum(node);
      case MUL -> set(node, power[a] + power[b], coefficient[a].times(coefficient[b]));
      case DIV -> set(node, power[a] - power[b], coefficient[a].dividedBy(coefficient[b]));
      case SQUARE -> set(node, 2 * power[a], coefficient[a].square());
      case ABS -> set(node, power[a], coefficient[a].abs());
      case SQRT -> power[a] % 2 == 0 && set(node, power[a] / 2, Images.of(op, coefficient[a]));
      case POW -> tape.isConstant(b) && raise(node, a, plain.at(b));
      case MIN, MAX -> {
        long common = dominant(power[a], power[b]);
        yield set(node, common, Images.of(op, valueOf(a, common), valueOf(b, common)));
      }
      default -> false;
    };
  }

  private boolean raise(int node, int base, Interval exponent) {
    double e = exponent.middle();
    boolean whole = Images.isWhole(exponent);
    if (!(Math.abs(e) * Math.max(1, Math.abs((double) power[base] / WHOLE)) < LARGEST_POWER)
        || exponent.width() > 8 * Rounding.EPSILON * Math.abs(e)
        || (!whole && power[base] % WHOLE != 0)) {
      return false;
    }
    long product = whole ? power[base] * (long) e : power[base] / WHOLE * Math.round(e * WHOLE);
    return set(node, product, Images.of(Op.POW, coefficient[base], exponent));
  }

  private boolean sum(int node) {
    boolean any = tape.constants[node] != 0;
    long common = 0;
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      int operand = tape.operands[edge];
      if (coefficient[operand].magnitude() != 0) {
        common = any ? dominant(common, power[operand]) : power[operand];
        any = true;
      }
    }
    Interval sum = Interval.constant(tape.constants[node]).times(scaleTo(-common));
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      Interval factor = Interval.constant(tape.coefficients[edge]);
      sum = sum.plus(valueOf(tape.operands[edge], common).times(factor));
    }
    return set(node, common, sum);
  }

  private long dominant(long p, long q) {
    return scale.isBounded() ? Math.min(p, q) : Math.max(p, q);
  }

  /** The coefficient that a node has when the given power is taken out. */
  private Interval valueOf(int node, long common) {
    return coefficient[node].times(scaleTo(power[node] - common));
  }

  private Interval scaleTo(long exponent) {
    return exponent == 0
        ? Interval.ONE
        : powersOfScale.computeIfAbsent(
            exponent, key -> Images.of(Op.POW, scale, Interval.constant((double) key / WHOLE)));
  }

  private boolean set(int node, long exponent, Interval factor) {
    power[node] = exponent;
    coefficient[node] = factor;
    return Math.abs(exponent) < LARGEST_POWER * WHOLE;
  }

  private void setPlain(int node, Interval range) {
    plain.lower[node] = range.lower();
    plain.upper[node] = range.upper();
  }
}
