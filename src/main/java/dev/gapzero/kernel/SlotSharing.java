package dev.gapzero.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Renumbers slots so that values whose lives do not overlap share one, and all stay in cache. */
final class SlotSharing {
  final List<Step> steps = new ArrayList<>();
  int slots;

  private final int[] renamed;
  private final Deque<Integer> free = new ArrayDeque<>();

  SlotSharing(List<Step> original, int originalSlots) {
    renamed = new int[originalSlots];
    int[] readsLeft = new int[originalSlots];
    for (Step step : original) {
      for (Value operand : step.operands()) {
        if (operand.kind() == Value.Storage.SLOT) {
          readsLeft[operand.index()]++;
        }
      }
    }
    for (Step step : original) {
      for (int target : step.targets()) {
        renamed[target] = free.isEmpty() ? slots++ : free.pop();
      }
      steps.add(rename(step));
      for (Value operand : step.operands()) {
        if (operand.kind() == Value.Storage.SLOT && --readsLeft[operand.index()] == 0) {
          free.push(renamed[operand.index()]);
        }
      }
    }
  }

  private Step rename(Step step) {
    if (step instanceof Step.Apply apply) {
      return new Step.Apply(renamed[apply.target()], apply.op(), rename(apply.operands()));
    }
    if (step instanceof Step.SumOfProducts sum) {
      List<Step.SignedProduct> terms = new ArrayList<>(sum.terms().size());
      for (Step.SignedProduct term : sum.terms()) {
        Value factor = term.factor();
        terms.add(
            new Step.SignedProduct(
                term.negated(), factor == null ? null : rename(factor), rename(term.value())));
      }
      return new Step.SumOfProducts(renamed[sum.target()], terms);
    }
    if (step instanceof Step.Dense dense) {
      List<Integer> targets = new ArrayList<>();
      for (int target : dense.targets()) {
        targets.add(renamed[target]);
      }
      return new Step.Dense(targets, rename(dense.operands()), dense.firstConstant());
    }
    Step.Store store = (Step.Store) step;
    return new Step.Store(store.output(), rename(store.value()));
  }

  private List<Value> rename(List<Value> values) {
    List<Value> list = new ArrayList<>(values.size());
    for (Value value : values) {
      list.add(rename(value));
    }
    return list;
  }

  private Value rename(Value value) {
    return value.kind() == Value.Storage.SLOT ? Value.slot(renamed[value.index()]) : value;
  }
}
