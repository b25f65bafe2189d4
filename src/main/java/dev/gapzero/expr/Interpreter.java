package dev.gapzero.expr;

import dev.gapzero.base.Internal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates formulas a point at a time, in plain double precision. It defines what a graph means:
 * backends are tested against it and the verifier uses it. Each thread needs its own.
 */
@Internal
public final class Interpreter {
  private static final double[] NONE = {};

  private final Tape tape;
  private final double[] values;
  private final @Nullable ChainRuleSweep sweep;
  private double[][] callResults = {};

  public Interpreter(Tape tape, double[] parameters) {
    this.tape = tape;
    this.values = new double[tape.nodes.length];
    sweep = tape.derivatives == null ? null : new ChainRuleSweep(tape.derivatives);
    run(0, tape.firstVarying, NONE, parameters);
  }

  /** Evaluates once. To evaluate often, keep an interpreter. */
  public static double[] evaluate(List<Expr> roots, double[] variables, double[] parameters) {
    return new Interpreter(new Tape(roots), parameters).evaluate(variables);
  }

  public void setParameters(double[] parameters) {
    if (sweep != null) {
      sweep.forgetConstants();
    }
    run(0, tape.firstVarying, NONE, parameters);
  }

  public double[] evaluate(double[] variables) {
    double[] outputs = new double[tape.outputs()];
    evaluate(variables, outputs);
    return outputs;
  }

  public void evaluate(double[] variables, double[] outputs) {
    if (sweep == null || sweep.needsValues()) {
      run(tape.firstVarying, values.length, variables, NONE);
    }
    if (sweep != null) {
      sweep.evaluate(values, outputs);
      return;
    }
    int[] slots = tape.outputs;
    for (int k = 0; k < slots.length; k++) {
      outputs[k] = values[slots[k]];
    }
  }

  private void run(int from, int to, double[] variables, double[] parameters) {
    double[] v = values;
    int[] first = tape.first;
    int[] operands = tape.operands;
    double[] coefficients = tape.coefficients;
    for (int slot = from; slot < to; slot++) {
      int at = first[slot];
      int end = first[slot + 1];
      Op op = tape.ops[slot];
      v[slot] =
          switch (op) {
            case SUM -> {
              double sum = 0;
              for (int k = at; k < end; k++) {
                sum += coefficients[k] * v[operands[k]];
              }
              yield sum + tape.constants[slot];
            }
            case MUL -> v[operands[at]] * v[operands[at + 1]];
            case CONSTANT -> tape.constants[slot];
            case VARIABLE -> variables[tape.nodes[slot].index];
            case PARAMETER -> parameters[tape.nodes[slot].index];
            case SELECT -> Op.select(v[operands[at]], v[operands[at + 1]], v[operands[at + 2]]);
            case CALL -> call(slot);
            case RESULT -> callResults[operands[at]][tape.nodes[slot].index];
            default ->
                end - at == 1
                    ? op.apply(v[operands[at]])
                    : op.apply(v[operands[at]], v[operands[at + 1]]);
          };
    }
  }

  /** Stores a call's outputs for its results to read. The call itself has no value. */
  private double call(int slot) {
    External external = Objects.requireNonNull(tape.nodes[slot].external);
    if (callResults.length == 0) {
      callResults = new double[values.length][];
    }
    double[] arguments = new double[tape.first[slot + 1] - tape.first[slot]];
    for (int k = 0; k < arguments.length; k++) {
      arguments[k] = values[tape.operands[tape.first[slot] + k]];
    }
    callResults[slot] = new double[external.outputs()];
    external.evaluate(arguments, callResults[slot]);
    return Double.NaN;
  }
}
