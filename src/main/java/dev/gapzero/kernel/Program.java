package dev.gapzero.kernel;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Formulas to evaluate on batches: variable i is row i of the input, output k row k of the result.
 * They are lowered once, to the flat list of {@link #steps} that every backend runs.
 */
public final class Program {
  private final List<Expr> outputs;
  private final int inputs;
  private final boolean callsJava;
  private final List<Step> steps;
  private final int slots;
  private final Constants constants;
  private final long cost;

  private Program(List<Expr> outputs, IntUnaryOperator rowOf, int inputs, boolean strict) {
    this.outputs = List.copyOf(outputs);
    this.inputs = inputs;
    boolean calls = false;
    for (Expr output : outputs) {
      calls |= output.hasCall();
    }
    callsJava = calls;
    Lowering lowering = new Lowering(calls ? List.of() : outputs, rowOf, strict);
    SlotSharing sharing = new SlotSharing(lowering.steps, lowering.slots);
    steps = List.copyOf(sharing.steps);
    slots = sharing.slots;
    constants = new Constants(lowering.constants);
    long total = 1;
    for (Step step : steps) {
      requireInputs(step);
      total += cost(step);
    }
    cost = total;
  }

  /** A program that a backend may rewrite in ways that change the last digits. */
  public static Program of(List<Expr> outputs, int inputs) {
    return new Program(outputs, k -> k, inputs, false);
  }

  /**
   * A program for rigorous bounds. Sums keep their order and grouping, arithmetic and square roots
   * are correctly rounded (a multiply and an add may fuse), subnormal numbers are kept, and each
   * other function is within {@link dev.gapzero.expr.Op#ulps}.
   */
  public static Program strict(List<Expr> outputs, int inputs) {
    return new Program(outputs, k -> k, inputs, true);
  }

  /** A program of a {@link Procedure}, whose outputs go to the given rows of its inputs. */
  static Program assigning(int[] rows, List<Expr> outputs, int inputs, boolean strict) {
    return new Program(outputs, k -> rows[k], inputs, strict);
  }

  public List<Expr> outputs() {
    return outputs;
  }

  public int inputs() {
    return inputs;
  }

  /** Whether it calls a Java function. It then has no steps, and only the interpreter runs it. */
  public boolean callsJava() {
    return callsJava;
  }

  /** The steps, for any backend but java, which asks {@link #callsJava} first. */
  public List<Step> steps() {
    if (callsJava) {
      throw new InputException(
          "the model's map is Java code, which only the java backend can call; choose the backend"
              + " java or auto, or write the map as formulas");
    }
    return steps;
  }

  /** How many temporaries the steps use. Each may be written many times. */
  public int slots() {
    return slots;
  }

  public Constants constants() {
    return constants;
  }

  /** The work for one point, roughly in multiply-adds. */
  public long cost() {
    return cost;
  }

  /** Throws unless the batches fit. Compiled kernels would read and write past their ends. */
  public void requireRows(Batch in, Batch out) {
    if (in.rows() < inputs || out.rows() < outputs.size()) {
      throw new IllegalArgumentException(
          "the batches need " + inputs + " and " + outputs.size() + " rows");
    }
  }

  private void requireInputs(Step step) {
    for (Value operand : step.operands()) {
      if (operand.kind() == Value.Storage.INPUT && operand.index() >= inputs) {
        throw new IllegalArgumentException(
            "a program of " + inputs + " inputs reads variable " + operand.index());
      }
    }
  }

  private static long cost(Step step) {
    if (step instanceof Step.Apply apply) {
      return switch (apply.op()) {
        case SELECT, MUL, MIN, MAX, LESS, LESS_EQUAL, EQUAL, OR_ELSE, SQUARE, ABS, FLOOR -> 2;
        case DIV, SQRT -> 6;
        case POW -> 50;
        default -> 20;
      };
    }
    if (step instanceof Step.Dense dense) {
      return (long) dense.targets().size() * dense.operands().size();
    }
    return step instanceof Step.SumOfProducts sum ? 1 + sum.terms().size() : 1;
  }
}
