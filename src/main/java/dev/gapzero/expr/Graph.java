package dev.gapzero.expr;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes expressions, keeping one node for each distinct formula. Threads may share a graph.
 *
 * <p>Simplification folds constants by a {@link Folding}, and drops neutral operands. It never
 * distributes or regroups sums, so that {@code 1e8 * (x - 1.1)} keeps its accuracy. The one rule
 * that widens a domain is that a literal zero times anything is zero, which sparse data depends on.
 */
@Internal
public final class Graph {
  private static final Expr[] NO_OPERANDS = {};
  private static final double[] NO_COEFFICIENTS = {};
  private static final int RECENT = 61;

  private final NodeTable table = new NodeTable();

  /** By index. Models name each variable many times, and this spares the search for it. */
  private @Nullable Expr[] variables = new Expr[16];

  private final Folding folding;

  /** Recent numbers, so that the rows of a large model share those that each computes anew. */
  private final @Nullable Real[] recent = new Real[RECENT];

  private Function<Expr, @Nullable String> names = leaf -> null;

  public Graph() {
    this(Folding.inForce());
  }

  public Graph(Folding folding) {
    this.folding = folding;
  }

  public Folding folding() {
    return folding;
  }

  /** Says how variables and parameters are printed. A leaf without a name is shown by number. */
  public void nameLeaves(Function<Expr, @Nullable String> leafNames) {
    names = leafNames;
  }

  String nameOf(Expr leaf) {
    String name = names.apply(leaf);
    return name != null ? name : (leaf.op == Op.VARIABLE ? "x" : "p") + leaf.index;
  }

  /** The number of nodes made so far. */
  public synchronized int size() {
    return table.size();
  }

  public Expr constant(double value) {
    return node(Op.CONSTANT, value + 0.0, 0, NO_OPERANDS); // adding zero turns -0 into 0
  }

  public Expr constant(Real number) {
    Real exact = stored(number);
    return exact == null
        ? constant(number.value)
        : intern(
            new Expr(
                this,
                Op.CONSTANT,
                NO_OPERANDS,
                NO_COEFFICIENTS,
                exact.value,
                new Real[] {exact},
                0,
                null));
  }

  public synchronized Expr variable(int index) {
    Expr known = index < variables.length ? variables[index] : null;
    if (known != null) {
      return known;
    }
    Expr made = node(Op.VARIABLE, 0, index, NO_OPERANDS);
    if (index >= variables.length && index < 4L * table.size()) {
      variables = Arrays.copyOf(variables, 2 * index);
    }
    if (index < variables.length) {
      variables[index] = made;
    }
    return made;
  }

  /** The variables {@code from} to {@code to - 1}. */
  public List<Expr> variables(int from, int to) {
    List<Expr> range = new ArrayList<>(to - from);
    for (int index = from; index < to; index++) {
      range.add(variable(index));
    }
    return range;
  }

  /** A number that is given at run time and is the same for all points of a batch. */
  public Expr parameter(int index) {
    return node(Op.PARAMETER, 0, index, NO_OPERANDS);
  }

  public Sum sum() {
    return new Sum(this);
  }

  public Expr unary(Op op, Expr a) {
    own(a);
    if (a.isConstant()) {
      return constant(folding.apply(op, a.exactValue()));
    }
    return op == a.op && (op == Op.ABS || op == Op.FLOOR) ? a : node(op, 0, 0, a);
  }

  public Expr binary(Op op, Expr a, Expr b) {
    own(a);
    own(b);
    if (a.isConstant() && b.isConstant()) {
      return constant(folding.apply(op, a.exactValue(), b.exactValue()));
    }
    return switch (op) {
      case MUL -> product(a, b);
      case DIV -> quotient(a, b);
      case POW -> power(a, b);
      case MIN -> extreme(op, a, b, Double.POSITIVE_INFINITY);
      case MAX -> extreme(op, a, b, Double.NEGATIVE_INFINITY);
      default -> node(op, 0, 0, a, b);
    };
  }

  public Expr select(Expr condition, Expr ifTrue, Expr ifFalse) {
    own(condition);
    own(ifTrue);
    own(ifFalse);
    if (condition.isConstant()) {
      return Double.isNaN(condition.value) ? condition : condition.value != 0 ? ifTrue : ifFalse;
    }
    return node(Op.SELECT, 0, 0, condition, ifTrue, ifFalse);
  }

  /** A product in which the number stays a node of its own, and does not become a coefficient. */
  public Expr unfoldedProduct(Real factor, Expr term) {
    own(term);
    return node(Op.MUL, 0, 0, constant(factor), term);
  }

  /** The outputs of a function that is given as Java code. */
  public List<Expr> call(VectorFunction function, List<Expr> arguments, int outputs) {
    Expr call = call(new External(function, outputs), arguments.toArray(Expr[]::new));
    List<Expr> results = new ArrayList<>(outputs);
    for (int k = 0; k < outputs; k++) {
      results.add(result(call, k));
    }
    return results;
  }

  /** The operation of an inner node, from any graph, on new operands from this one. */
  public Expr rebuild(Expr like, Expr[] operands) {
    return switch (like.op) {
      case SUM -> {
        Sum sum = sum();
        for (int k = 0; k < operands.length; k++) {
          sum.addEvenIfZero(like.exactCoefficient(k), operands[k]);
        }
        yield sum.add(like.exactValue()).build();
      }
      case CALL -> call(Objects.requireNonNull(like.external), operands.clone());
      case RESULT -> result(operands[0], like.index);
      case SELECT -> select(operands[0], operands[1], operands[2]);
      default ->
          operands.length == 1
              ? unary(like.op, operands[0])
              : binary(like.op, operands[0], operands[1]);
    };
  }

  Expr call(External external, Expr[] arguments) {
    for (Expr argument : arguments) {
      own(argument);
    }
    return intern(new Expr(this, Op.CALL, arguments, NO_COEFFICIENTS, 0, null, 0, external));
  }

  Expr result(Expr call, int output) {
    return node(Op.RESULT, 0, output, call);
  }

  Expr sumNode(
      Expr[] terms, double[] coefficients, double constant, @Nullable Real @Nullable [] exact) {
    return intern(new Expr(this, Op.SUM, terms, coefficients, constant + 0.0, exact, 0, null));
  }

  /** What a node keeps of a number beside its double: null if that says all. */
  @Nullable Real stored(@Nullable Real number) {
    if (number == null || number.isPlain()) {
      return null;
    }
    // Numbers are immutable, so a race costs a copy at worst.
    int slot = Math.floorMod(number.hashCode(), RECENT);
    Real known = recent[slot];
    if (number.equals(known)) {
      return known;
    }
    if (number.simplest().isPlain()) {
      return null;
    }
    recent[slot] = number;
    return number;
  }

  void own(Expr expr) {
    if (expr.graph != this) {
      throw new InputException("a formula mixes two models; build it from the variables of one");
    }
  }

  private Expr product(Expr a, Expr b) {
    if (a.isConstant() || b.isConstant()) {
      return a.isConstant() ? b.times(a.exactValue()) : a.times(b.exactValue());
    }
    return a == b ? unary(Op.SQUARE, a) : commutative(Op.MUL, a, b);
  }

  private Expr quotient(Expr a, Expr b) {
    boolean exactReciprocal =
        b.isConstant(b.value)
            && Math.abs(b.value) == Math.scalb(1.0, Math.getExponent(b.value))
            && Double.isFinite(b.value);
    return exactReciprocal ? a.times(1 / b.value) : node(Op.DIV, 0, 0, a, b);
  }

  private Expr power(Expr a, Expr b) {
    if (b.isConstant(0) && a.arity() == 0) {
      return constant(1);
    }
    if (b.isConstant(1)) {
      return a;
    }
    if (b.isConstant(2) || b.isConstant(0.5)) {
      return unary(b.value == 2 ? Op.SQUARE : Op.SQRT, a);
    }
    return b.isConstant(-1) ? quotient(constant(1), a) : node(Op.POW, 0, 0, a, b);
  }

  private Expr extreme(Op op, Expr a, Expr b, double neutral) {
    return a == b || b.isConstant(neutral) ? a : a.isConstant(neutral) ? b : commutative(op, a, b);
  }

  private Expr commutative(Op op, Expr a, Expr b) {
    return a.structure <= b.structure ? node(op, 0, 0, a, b) : node(op, 0, 0, b, a);
  }

  private Expr node(Op op, double value, int index, Expr... operands) {
    return intern(new Expr(this, op, operands, NO_COEFFICIENTS, value, null, index, null));
  }

  private synchronized Expr intern(Expr fresh) {
    return table.intern(fresh);
  }
}
