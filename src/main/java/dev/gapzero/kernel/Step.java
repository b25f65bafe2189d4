package dev.gapzero.kernel;

import dev.gapzero.expr.Op;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One operation of a lowered program. It never writes a slot that it reads. */
public sealed interface Step {
  /** What it reads, with repeats. */
  List<Value> operands();

  /** The slots that it writes. */
  List<Integer> targets();

  /** {@link Op#SELECT}, or a function of one or two numbers, with the meaning that Op gives it. */
  record Apply(int target, Op op, List<Value> operands) implements Step {
    @Override
    public List<Integer> targets() {
      return List.of(target);
    }
  }

  /** One or more terms, added from left to right. */
  record SumOfProducts(int target, List<SignedProduct> terms) implements Step {
    @Override
    public List<Value> operands() {
      List<Value> operands = new ArrayList<>();
      for (SignedProduct term : terms) {
        operands.addAll(term.operands());
      }
      return operands;
    }

    @Override
    public List<Integer> targets() {
      return List.of(target);
    }
  }

  /** ± factor · value, or ± value. Where there is a factor, the value is not a constant. */
  record SignedProduct(boolean negated, @Nullable Value factor, Value value) {
    public List<Value> operands() {
      return factor == null ? List.of(value) : List.of(factor, value);
    }
  }

  /**
   * A matrix times the operands, none of them constant, plus a vector; in any order of addition.
   * Strict programs have none. Row r lies in the constants from {@code row(r)} on: its offset, and
   * then a factor for each operand.
   */
  record Dense(List<Integer> targets, List<Value> operands, int firstConstant) implements Step {
    public int row(int r) {
      return firstConstant + r * (operands.size() + 1);
    }
  }

  /**
   * Writes a row of the output. Later steps may still read any input, so {@link Kernel#iterate}
   * must not store straight into the state.
   */
  record Store(int output, Value value) implements Step {
    @Override
    public List<Value> operands() {
      return List.of(value);
    }

    @Override
    public List<Integer> targets() {
      return List.of();
    }
  }
}
