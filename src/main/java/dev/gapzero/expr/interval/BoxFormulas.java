package dev.gapzero.expr.interval;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.Sum;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The interval extension of a tape as plain formulas, for a backend to run as a strict program.
 *
 * <p>Variables 2j and 2j + 1 are the ends of the tape's variable j, and outputs 2i and 2i + 1 those
 * of its output i. They hold the exact value at every point of the box where that is defined, with
 * constants read as {@link IntervalEvaluator} reads them. {@link ContractionFormulas} builds on it.
 */
public final class BoxFormulas {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final int LONGEST_PRODUCT = 4;

  final Graph graph;
  final IntervalTape tape;

  final Ends[] ranges;
  private final List<Expr> outputs = new ArrayList<>();

  public BoxFormulas(IntervalTape tape) {
    this(tape, new BoxInputs(tape, 0, false).leaves());
  }

  /** The ends of the variables and of the constant nodes are given, in the tape's order. */
  BoxFormulas(IntervalTape tape, Ends[] leaves) {
    this.tape = tape;
    graph = leaves[0].lower().graph();
    ranges = new Ends[tape.nodes.length];
    for (int node = 0; node < ranges.length; node++) {
      ranges[node] = node < tape.firstVarying ? leaves[node] : operation(node);
    }
    for (int node : tape.outputs) {
      outputs.add(graph.binary(Op.OR_ELSE, ranges[node].lower(), graph.constant(-INFINITY)));
      outputs.add(graph.binary(Op.OR_ELSE, ranges[node].upper(), graph.constant(INFINITY)));
    }
  }

  public List<Expr> outputs() {
    return List.copyOf(outputs);
  }

  /** The outputs' parameters, given the tape's. */
  public double[] parameters(double[] original) {
    return BoxInputs.constants(tape, original);
  }

  private Ends operation(int node) {
    Op op = tape.ops[node];
    if (op == Op.SUM) {
      return new Ends(endOfSum(node, -1), endOfSum(node, 1));
    }
    int edge = tape.first[node];
    int last = tape.operands[tape.first[node + 1] - 1];
    Ends a = ranges[tape.operands[edge]];
    return switch (op) {
      case CALL, RESULT -> constant(Interval.ALL);
      case SELECT -> choice(a, ranges[tape.operands[edge + 1]], ranges[last]);
      case POW ->
          Double.isNaN(wholeExponent(last))
              ? power(a, ranges[last])
              : wholePower(a, wholeExponent(last));
      default -> op.arity() == 1 ? unary(op, a) : binary(op, a, ranges[last]);
    };
  }

  /** The error allows for the additions, in any order, and for coefficients that were rounded. */
  private Expr endOfSum(int node, int side) {
    Sum value = graph.sum().add(tape.constants[node]);
    Sum size = graph.sum().add(Math.abs(tape.constants[node]));
    for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
      double coefficient = tape.coefficients[edge];
      Ends term = ranges[tape.operands[edge]];
      Expr end = side * coefficient > 0 ? term.upper() : term.lower();
      value.add(coefficient, end);
      size.add(Math.abs(coefficient), end.abs());
    }
    double error = (tape.first[node + 1] - tape.first[node] + 6) * Rounding.EPSILON;
    return graph
        .sum()
        .add(value.build())
        .add(side * error, size.build())
        .add(side * Ends.UNDERFLOW)
        .build();
  }

  Ends unary(Op op, Ends a) {
    if (a.isPoint() && Derivatives.isSmooth(op)) {
      return rising(op, a);
    }
    return switch (op) {
      case ABS -> a.abs();
      case SQUARE -> a.abs().apply(op).widened(0).within(op.range());
      case SQRT -> a.within(op.domain()).apply(op).widened(0).within(op.range());
      case SIN -> wave(op, a, Math.PI / 2);
      case COS -> wave(op, a, 0);
      case TAN -> rising(op, a).unknownIf(a.mayHold(Math.PI / 2, Math.PI));
      default -> byTrend(op, a.within(op.domain())).within(op.range());
    };
  }

  private Ends byTrend(Op op, Ends a) {
    return switch (op.trend()) {
      case RISING -> rising(op, a);
      case FALLING -> rising(op, a.swapped());
      case EVEN -> rising(op, a.abs());
      case STEPS -> a.apply(op);
      case OTHER -> constant(Interval.ALL);
    };
  }

  /** Encloses a short formula in one variable, such as a function's derivative. */
  Ends enclose(Expr formula, Ends x) {
    if (formula.arity() == 0) {
      return formula.isConstant() ? constant(formula.exactValue().enclosure()) : x;
    }
    Ends first = enclose(formula.operand(0), x);
    if (formula.op() != Op.SUM) {
      return formula.arity() == 1
          ? unary(formula.op(), first)
          : binary(formula.op(), first, enclose(formula.operand(1), x));
    }
    Ends sum = formula.exactValue().is(0) ? null : constant(formula.exactValue().enclosure());
    for (int k = 0; k < formula.arity(); k++) {
      Ends operand = enclose(formula.operand(k), x);
      Real factor = formula.exactCoefficient(k);
      Ends term =
          factor.is(1)
              ? operand
              : factor.is(-1) ? operand.negate() : operand.times(constant(factor.enclosure()));
      sum = sum == null ? term : sum.plus(term);
    }
    return Objects.requireNonNull(sum);
  }

  private Ends rising(Op op, Ends a) {
    return a.apply(op).widened(op.ulps());
  }

  private Ends wave(Op op, Ends a, double crest) {
    Ends values = a.apply(op);
    Ends ends = Ends.between(values.lower(), values.upper()).widened(op.ulps());
    return new Ends(
        a.mayHold(crest + Math.PI, 2 * Math.PI).choose(graph.constant(-1), ends.lower()),
        a.mayHold(crest, 2 * Math.PI).choose(graph.constant(1), ends.upper()));
  }

  private Ends binary(Op op, Ends a, Ends b) {
    return switch (op) {
      case MUL -> a.times(b);
      case POW -> power(a, b);
      case DIV -> a.corners(op, b).widened(0).unknownIf(b.holdsZero());
      case MIN, MAX ->
          new Ends(graph.binary(op, a.lower(), b.lower()), graph.binary(op, a.upper(), b.upper()));
      case LESS, LESS_EQUAL ->
          new Ends(graph.binary(op, a.upper(), b.lower()), graph.binary(op, a.lower(), b.upper()));
      case EQUAL -> binary(Op.MIN, binary(Op.LESS_EQUAL, a, b), binary(Op.LESS_EQUAL, b, a));
      case OR_ELSE -> a.hull(b);
      case ATAN2 ->
          a.corners(op, b)
              .widened(op.ulps())
              .unless(
                  a.holdsZero().min(b.lower().atMost(0)),
                  constant(Interval.PI.hull(Interval.PI.negate())));
      case MOD -> {
        Expr divisor = b.abs().upper();
        yield new Ends(a.lower().min(0).max(divisor.negate()), a.upper().max(0).min(divisor));
      }
      default -> throw new IllegalArgumentException(op + " is not a function of two numbers");
    };
  }

  private static Ends choice(Ends test, Ends ifTrue, Ends ifFalse) {
    Expr onlyZero = test.abs().upper().atMost(0);
    return ifTrue.unless(test.holdsZero(), ifTrue.hull(ifFalse).unless(onlyZero, ifFalse));
  }

  /** The value of a node that is a whole number, or NaN. */
  double wholeExponent(int node) {
    Interval literal = tape.nodes[node].exactValue().enclosure();
    return tape.ops[node] == Op.CONSTANT && Images.isWhole(literal) ? literal.lower() : Double.NaN;
  }

  /** A negative base counts only if the exponent can be whole. */
  Ends power(Ends base, Ends exponent) {
    Expr mayBeWhole = exponent.lower().atMost(exponent.upper().floor());
    // The absolute value keeps a zero from being negative.
    return new Ends(base.lower().max(0).abs(), base.upper().abs())
        .corners(Op.POW, exponent)
        .widened(Op.POW.ulps())
        .unknownIf(base.lower().lessThan(0).min(mayBeWhole));
  }

  Ends wholePower(Ends base, double exponent) {
    if (exponent <= 0) {
      Ends one = constant(Interval.ONE);
      return exponent == 0 ? one : binary(Op.DIV, one, wholePower(base, -exponent));
    }
    Ends rising = exponent % 2 == 0 ? base.abs() : base;
    if (exponent > LONGEST_PRODUCT) {
      return new Ends(rising.lower().pow(exponent), rising.upper().pow(exponent))
          .widened(Op.POW.ulps());
    }
    Ends product = rising;
    for (int k = 1; k < exponent; k++) {
      product =
          new Ends(product.lower().times(rising.lower()), product.upper().times(rising.upper()));
    }
    return product.widened(exponent);
  }

  Ends constant(Interval range) {
    return new Ends(graph.constant(range.lower()), graph.constant(range.upper()));
  }
}
