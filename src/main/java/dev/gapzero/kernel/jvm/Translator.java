package dev.gapzero.kernel.jvm;

import dev.gapzero.base.Processor;
import dev.gapzero.expr.Op;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.Step;
import dev.gapzero.kernel.Value;
import dev.gapzero.kernel.jvm.Pass.Opcode;
import dev.gapzero.kernel.jvm.Routine.ScaledConstant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Covers a program's steps with few passes, since a pass's loads and stores are most of its cost.
 */
final class Translator {
  private static final ScaledConstant ONE = ScaledConstant.of(1);

  /** Adding this changes nothing, not even the sign of a zero. */
  private static final ScaledConstant NOTHING = ScaledConstant.of(-0.0);

  private record Affine(ScaledConstant factor, int row, ScaledConstant offset) {}

  private final BlockLayout layout;
  private final List<Pass> passes = new ArrayList<>();
  private final List<ScaledConstant> weights = new ArrayList<>();
  private final List<Integer> spread = new ArrayList<>();

  /** Slots that are affine in one input are computed only if a reader cannot do that itself. */
  private final @Nullable Affine[] postponed;

  private Translator(BlockLayout layout) {
    this.layout = layout;
    postponed = new Affine[layout.slots()];
  }

  static Routine translate(Program program) {
    return translate(program, BlockLayout.of(program));
  }

  static Routine translate(Program program, BlockLayout layout) {
    Translator to = new Translator(layout);
    for (Step step : program.steps()) {
      for (int target : step.targets()) {
        to.postponed[target] = null;
      }
      if (step instanceof Step.SumOfProducts sum) {
        to.addSum(sum);
      } else if (step instanceof Step.Dense dense) {
        to.addDense(dense);
      } else if (step instanceof Step.Apply apply) {
        to.addFunction(apply.op(), to.layout.slot(apply.target()), apply.operands());
      } else if (step instanceof Step.Store store) {
        to.add(Opcode.STORE, Op.RESULT, store.output(), new int[] {to.row(store.value())}, 0);
      }
    }
    return new Routine(to.layout, to.passes.toArray(new Pass[0]), to.weights, to.spread);
  }

  /** Each pass adds as many of the next terms as it can to the sum so far. */
  private void addSum(Step.SumOfProducts sum) {
    List<Step.SignedProduct> terms = new ArrayList<>(sum.terms());
    if (terms.size() > 1 && (isProduct(terms.get(0)) || terms.get(0).value().isConstant())) {
      terms.set(0, terms.set(1, terms.get(0))); // the first addition commutes
    }
    Step.SignedProduct first = terms.get(0);
    boolean affine = terms.size() == 1 || (terms.size() == 2 && terms.get(1).value().isConstant());
    if (affine && !isProduct(first) && first.value().kind() == Value.Storage.INPUT) {
      ScaledConstant offset = terms.size() == 1 ? NOTHING : weight(terms.get(1));
      postponed[sum.target()] = new Affine(weight(first), row(first.value()), offset);
      return;
    }
    int t = layout.slot(sum.target());
    int next =
        isProduct(first)
            ? addTerms(t, NOTHING, layout.ones(), terms, 0)
            : addTerms(t, weight(first), row(first), terms, 1);
    while (next < terms.size()) {
      next = addTerms(t, ONE, t, terms, next);
    }
  }

  /** Adds terms from {@code from} on to a weighted row, and returns the first that did not fit. */
  private int addTerms(
      int t, ScaledConstant leading, int row, List<Step.SignedProduct> terms, int from) {
    boolean products = from < terms.size() && isProduct(terms.get(from));
    int ones = layout.ones();
    int[] rows = {row, ones, ones, ones, ones};
    ScaledConstant[] factors = {leading, NOTHING, NOTHING, NOTHING};
    int count = 0;
    while (count < (products ? 2 : 3)
        && from + count < terms.size()
        && isProduct(terms.get(from + count)) == products) {
      Step.SignedProduct term = terms.get(from + count++);
      factors[count] = weight(term);
      if (products) {
        rows[2 * count - 1] = row(term.operands().get(0));
      }
      rows[products ? 2 * count : count] = row(term);
    }
    Opcode single =
        products ? Opcode.ADD_PRODUCT : rows[1] == ones ? Opcode.AFFINE : Opcode.ADD_TWO;
    add(
        count <= 1 ? single : products ? Opcode.ADD_TWO_PRODUCTS : Opcode.ADD_FOUR,
        Op.SUM,
        t,
        rows,
        0,
        factors);
    return from + count;
  }

  private static boolean isProduct(Step.SignedProduct term) {
    return term.factor() != null && !term.factor().isConstant();
  }

  private static ScaledConstant weight(Step.SignedProduct term) {
    Value first = term.operands().get(0);
    return new ScaledConstant(term.negated() ? -1 : 1, first.isConstant() ? first.index() : -1);
  }

  /** The last group repeats the last row where it has fewer than four. */
  private void addDense(Step.Dense dense) {
    int[] rows = new int[4 + dense.operands().size()];
    for (int j = 4; j < rows.length; j++) {
      rows[j] = row(dense.operands().get(j - 4));
    }
    int last = dense.targets().size() - 1;
    for (int first = 0; first <= last; first += 4) {
      ScaledConstant[] factors = new ScaledConstant[4 * (dense.operands().size() + 1)];
      for (int k = 0; k < factors.length; k++) {
        int r = Math.min(first + k % 4, last);
        rows[k % 4] = layout.slot(dense.targets().get(r));
        factors[k] = new ScaledConstant(1, dense.row(r) + k / 4);
      }
      add(Opcode.FOUR_ROWS, Op.SUM, rows[0], rows.clone(), 0, factors);
    }
  }

  private void addFunction(Op op, int t, List<Value> operands) {
    Value a = operands.get(0);
    Value b = operands.get(operands.size() - 1);
    ScaledConstant zero = ScaledConstant.of(0);
    switch (op) {
      case MIN, MAX -> {
        boolean swap = a.isConstant() || (!b.isConstant() && postponed(a) != null);
        Affine second = affine(swap ? a : b);
        int[] rows = {row(swap ? b : a), second.row};
        add(op == Op.MIN ? Opcode.MIN : Opcode.MAX, op, t, rows, 0, second.factor, second.offset);
      }
      case MUL, SQUARE -> addMasked(Opcode.MULTIPLY, op, t, List.of(a, b));
      case DIV -> addMasked(Opcode.DIVIDE, op, t, operands);
      case LESS -> addMasked(Opcode.COMPARE, op, t, operands, ONE, zero);
      case LESS_EQUAL -> addMasked(Opcode.COMPARE, op, t, operands, ONE, ONE);
      case EQUAL -> addMasked(Opcode.COMPARE, op, t, operands, zero, ONE);
      case OR_ELSE -> addMasked(Opcode.OR_ELSE, op, t, operands);
      case SELECT -> addMasked(Opcode.SELECT, op, t, operands);
      case ABS -> addMasked(Opcode.ABS, op, t, operands);
      case SQRT -> addMasked(Opcode.SQRT, op, t, operands);
      default -> {
        if (!Processor.FUSES || !addElementary(op, t, a, b)) {
          addMasked(Opcode.SCALAR, op, t, operands);
        }
      }
    }
  }

  /** Returns false for a function that has no passes of its own. */
  private boolean addElementary(Op op, int t, Value a, Value b) {
    int low = layout.spare(0);
    int high = layout.spare(1);
    switch (op) {
      case SIN, COS -> {
        Affine angle = affine(a);
        ScaledConstant ahead = ScaledConstant.of(op == Op.COS ? 0.5 : 0);
        add(Opcode.SINE, op, t, new int[] {angle.row}, 0, angle.factor, angle.offset, ahead);
        add(Opcode.REPAIR, op, t, new int[] {angle.row}, 0, angle.factor, angle.offset);
      }
      case EXP -> {
        add(Opcode.EXPONENTIAL, op, t, new int[] {row(a), BlockLayout.ZEROS}, 0b10);
        addMasked(Opcode.REPAIR, op, t, List.of(a));
      }
      case LOG -> {
        add(Opcode.SPLIT_FRACTION, op, t, new int[] {row(a), low, high}, 0);
        add(Opcode.LOGARITHM, op, t, new int[] {low, high, layout.ones()}, 0);
        addMasked(Opcode.REPAIR, op, t, List.of(a));
      }
      case POW -> {
        int base = maskedRow(a);
        int exponent = maskedRow(b);
        add(Opcode.SPLIT_FRACTION, op, high, new int[] {base, low, t}, bit(a, 0));
        add(Opcode.LOGARITHM, op, high, new int[] {low, t, exponent}, bit(b, 2));
        add(Opcode.EXPONENTIAL, op, t, new int[] {high, low}, 0);
        add(Opcode.REPAIR, op, t, new int[] {base, exponent, high}, bit(a, 0) | bit(b, 1));
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private void addMasked(
      Opcode kind, Op op, int t, List<Value> operands, ScaledConstant... factors) {
    int[] rows = new int[operands.size()];
    int constants = 0;
    for (int k = 0; k < rows.length; k++) {
      rows[k] = maskedRow(operands.get(k));
      constants |= bit(operands.get(k), k);
    }
    add(kind, op, t, rows, constants, factors);
  }

  private void add(
      Opcode kind, Op op, int t, int[] rows, int constants, ScaledConstant... factors) {
    passes.add(new Pass(kind, op, t, rows, constants, weights.size()));
    weights.addAll(List.of(factors));
  }

  private static int bit(Value value, int operand) {
    return value.isConstant() ? 1 << operand : 0;
  }

  private int maskedRow(Value value) {
    if (!value.isConstant()) {
      return row(value);
    }
    spread.add(value.index());
    return layout.constant(spread.size() - 1);
  }

  /** The row that a term's weight multiplies. */
  private int row(Step.SignedProduct term) {
    return term.value().isConstant() ? layout.ones() : row(term.value());
  }

  /** The row that holds a value, after any pass that it needs. A constant gets a spare row. */
  private int row(Value value) {
    if (value.kind() == Value.Storage.INPUT) {
      return layout.input(value.index());
    }
    int row = value.isConstant() ? layout.spare(0) : layout.slot(value.index());
    if (value.isConstant() || postponed(value) != null) {
      Affine form = affine(value);
      add(Opcode.AFFINE, Op.SUM, row, new int[] {form.row}, 0, form.factor, form.offset);
    }
    if (!value.isConstant()) {
      postponed[value.index()] = null;
    }
    return row;
  }

  private Affine affine(Value value) {
    if (value.isConstant()) {
      return new Affine(new ScaledConstant(1, value.index()), layout.ones(), NOTHING);
    }
    Affine form = postponed(value);
    return form != null ? form : new Affine(ONE, row(value), NOTHING);
  }

  private @Nullable Affine postponed(Value value) {
    return value.kind() == Value.Storage.SLOT ? postponed[value.index()] : null;
  }
}
