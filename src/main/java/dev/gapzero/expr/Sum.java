package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Collects a weighted sum into one node, merging like terms by its graph's {@link Folding}. */
@Internal
public final class Sum {
  private static final int LONGEST_SCAN = 24;

  private final Graph graph;
  private Expr[] terms = new Expr[2];
  private double[] coefficients = new double[2];

  /** The coefficients that are not plain doubles, once there is one. */
  private @Nullable Real @Nullable [] exact;

  private int size;
  private Real constant = Real.ZERO;
  private @Nullable IdentityHashMap<Expr, Integer> positions;

  Sum(Graph graph) {
    this.graph = graph;
  }

  public Sum add(double number) {
    return number == 0 ? this : add(Real.of(number));
  }

  public Sum add(Real number) {
    constant = graph.folding().plus(constant, number);
    return this;
  }

  public Sum add(Expr term) {
    return addEvenIfZero(Real.ONE, term);
  }

  public Sum add(double coefficient, Expr term) {
    return coefficient == 0 ? this : addEvenIfZero(Real.of(coefficient), term);
  }

  public Sum add(Real coefficient, Expr term) {
    return coefficient.is(0) ? this : addEvenIfZero(coefficient, term);
  }

  Sum addEvenIfZero(Real coefficient, Expr term) {
    graph.own(term);
    if (term.isConstant()) {
      return add(graph.folding().times(coefficient, term.exactValue()));
    }
    if (term.isMultiple()) {
      Real combined = graph.folding().times(coefficient, term.exactCoefficient(0));
      if (Double.isFinite(combined.value) && Math.abs(combined.value) >= Double.MIN_NORMAL) {
        return merge(combined, term.operands[0]);
      }
    }
    return merge(coefficient, term);
  }

  /** Terms that cancel are dropped only if always defined: log x - log x has log's domain. */
  public Expr build() {
    Expr[] kept = new Expr[size];
    double[] factors = new double[size];
    Real offset = graph.stored(constant);
    @Nullable Real[] numbers = offset == null ? null : new Real[size + 1];
    int count = 0;
    for (int k = 0; k < size; k++) {
      Real factor = exact == null ? null : graph.stored(exact[k]);
      if (coefficients[k] != 0 || factor != null || terms[k].operands.length > 0) {
        if (factor != null) {
          numbers = numbers == null ? new Real[size + 1] : numbers;
          numbers[count + 1] = factor;
        }
        kept[count] = terms[k];
        factors[count++] = coefficients[k];
      }
    }
    if (count == 0) {
      return graph.constant(constant);
    }
    if (count == 1 && factors[0] == 1 && constant.value == 0 && numbers == null) {
      return kept[0];
    }
    if (numbers != null) {
      numbers[0] = offset;
    }
    return count == size
        ? graph.sumNode(kept, factors, constant.value, numbers)
        : graph.sumNode(
            Arrays.copyOf(kept, count),
            Arrays.copyOf(factors, count),
            constant.value,
            numbers == null ? null : Arrays.copyOf(numbers, count + 1));
  }

  private Sum merge(Real coefficient, Expr term) {
    int at = positionOf(term);
    Real merged = coefficient;
    if (at == size) {
      if (size == terms.length) {
        terms = Arrays.copyOf(terms, 2 * size);
        coefficients = Arrays.copyOf(coefficients, 2 * size);
        exact = exact == null ? null : Arrays.copyOf(exact, 2 * size);
      }
      terms[size++] = term;
    } else {
      Real earlier = exact == null ? null : exact[at];
      merged = graph.folding().plus(earlier == null ? Real.of(coefficients[at]) : earlier, merged);
    }
    coefficients[at] = merged.value;
    if (exact == null && !merged.isPlain()) {
      exact = new Real[terms.length];
    }
    if (exact != null) {
      exact[at] = merged.isPlain() ? null : merged;
    }
    return this;
  }

  /** Where the term stands, or {@code size} if it is new. */
  private int positionOf(Expr term) {
    if (size <= LONGEST_SCAN) {
      int at = 0;
      while (at < size && terms[at] != term) {
        at++;
      }
      return at;
    }
    if (positions == null) {
      positions = new IdentityHashMap<>();
      for (int k = 0; k < size; k++) {
        positions.put(terms[k], k);
      }
    }
    Integer known = positions.putIfAbsent(term, size);
    return known == null ? size : known;
  }
}
