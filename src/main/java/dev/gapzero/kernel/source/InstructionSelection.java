package dev.gapzero.kernel.source;

import dev.gapzero.expr.Op;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.Step;
import dev.gapzero.kernel.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Breaks a program's steps into instructions. Every fused multiply-add is chosen here and none by a
 * compiler, so the unrolled and the tabled form of a program round alike.
 */
final class InstructionSelection {
  private static final int[] NONE = {};

  final List<Instruction> instructions = new ArrayList<>();
  int values;

  private final NanFlow nans;
  private final int[] inputValues;
  private final int[] slotValues;

  InstructionSelection(Program program) {
    nans = new NanFlow(program.constants().initial());
    inputValues = new int[program.inputs()];
    Arrays.fill(inputValues, -1);
    slotValues = new int[program.slots()];
    for (Step step : program.steps()) {
      if (step instanceof Step.Apply apply) {
        slotValues[apply.target()] = function(apply.op(), operands(apply.operands()));
      } else if (step instanceof Step.SumOfProducts sum) {
        slotValues[sum.target()] = sum(sum.terms());
      } else if (step instanceof Step.Dense dense) {
        dots(dense);
      } else if (step instanceof Step.Store store) {
        int[] operand = {operand(store.value())};
        emit(new Instruction(Instruction.STORE, NONE, operand, store.output()));
      }
    }
  }

  private int function(Op op, int[] operands) {
    if (op == Op.MIN || op == Op.MAX) {
      for (int k = 0; k < 2; k++) {
        if (nans.showsIn(operands[k], operands[1 - k])) {
          return apply(op == Op.MIN ? "lesser" : "greater", operands[k], operands[1 - k]);
        }
      }
    }
    if (op == Op.SELECT && operands[0] < 0) {
      operands[0] = apply("copy", operands[0]);
    }
    return apply(op.spelling(), operands);
  }

  private int sum(List<Step.SignedProduct> terms) {
    // The first addition commutes, and a plain term is a free start for a product.
    int leader = terms.size() > 1 && !isPlain(terms.get(0)) && isPlain(terms.get(1)) ? 1 : 0;
    Step.SignedProduct first = terms.get(leader);
    int total = operand(first.value());
    if (first.factor() != null) {
      total = apply("mul", operand(first.factor()), total);
    }
    if (first.negated()) {
      total = apply("negate", total);
    }
    for (int k = 0; k < terms.size(); k++) {
      if (k != leader) {
        Step.SignedProduct term = terms.get(k);
        int value = operand(term.value());
        total =
            term.factor() == null
                ? apply(term.negated() ? "sub" : "add", total, value)
                : apply(term.negated() ? "fnma" : "fma", operand(term.factor()), value, total);
      }
    }
    return total < 0 ? apply("copy", total) : total;
  }

  private static boolean isPlain(Step.SignedProduct term) {
    return term.factor() == null && !term.negated();
  }

  private void dots(Step.Dense dense) {
    int[] columns = operands(dense.operands());
    int rows = dense.targets().size();
    for (int first = 0; first < rows; first += Instruction.MOST_DOT_ROWS) {
      int[] results = new int[Math.min(Instruction.MOST_DOT_ROWS, rows - first)];
      for (int row = 0; row < results.length; row++) {
        results[row] = values++;
        slotValues[dense.targets().get(first + row)] = results[row];
      }
      emit(new Instruction(Instruction.DOT, results, columns, dense.row(first)));
    }
  }

  /** Only a copy has nothing but constants for operands, which keeps the table's cases few. */
  private int apply(String name, int... operands) {
    boolean varies = name.equals("copy");
    for (int operand : operands) {
      varies |= operand >= 0;
    }
    if (!varies) {
      operands[0] = apply("copy", operands[0]);
    }
    emit(new Instruction(name, new int[] {values}, operands, 0));
    return values++;
  }

  private void emit(Instruction instruction) {
    instructions.add(instruction);
    nans.add(instruction);
  }

  private int[] operands(List<Value> list) {
    int[] operands = new int[list.size()];
    for (int k = 0; k < operands.length; k++) {
      operands[k] = operand(list.get(k));
    }
    return operands;
  }

  private int operand(Value value) {
    int index = value.index();
    if (value.kind() == Value.Storage.INPUT && inputValues[index] < 0) {
      emit(new Instruction(Instruction.LOAD, new int[] {values}, NONE, index));
      inputValues[index] = values++;
    }
    return switch (value.kind()) {
      case CONSTANT -> ~index;
      case INPUT -> inputValues[index];
      case SLOT -> slotValues[index];
    };
  }
}
