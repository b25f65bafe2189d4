package dev.gapzero.kernel.source;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Finds the inputs that a GPU's thread should read again, and not hold in registers. Where more
 * values are alive than registers hold, the compiler would spill some, at a store and a load each.
 * An input costs only the load, while its row has not been overwritten. The one whose next use is
 * furthest is given up first (Belady, 1966).
 */
final class Reloads {
  /** A thread has 255 registers of 32 bits, and needs some for addresses and for calls. */
  private static final int MOST_ALIVE = 88;

  private Reloads() {}

  /** For each instruction, the loads to repeat before it. */
  static List<List<Instruction>> of(List<Instruction> instructions, int values) {
    List<Deque<Integer>> uses = uses(instructions, values);
    // By value, the loads that could be repeated, and those that must be.
    Map<Integer, Instruction> held = new LinkedHashMap<>();
    Map<Integer, Instruction> dropped = new LinkedHashMap<>();
    List<List<Instruction>> reloads = new ArrayList<>();
    int alive = 0;
    for (Instruction instruction : instructions) {
      List<Instruction> due = new ArrayList<>();
      for (int operand : instruction.operands()) {
        Instruction load = dropped.remove(operand);
        if (load != null) {
          due.add(load);
          held.put(operand, load);
        }
      }
      if (instruction.is(Instruction.STORE)) {
        Predicate<Instruction> isOverwritten = load -> load.index() == instruction.index();
        dropped.values().stream().filter(isOverwritten).forEach(due::add);
        dropped.values().removeIf(isOverwritten);
        held.values().removeIf(isOverwritten);
      } else if (instruction.is(Instruction.LOAD)) {
        held.put(instruction.results()[0], instruction);
      }
      reloads.add(due);
      alive += due.size() + instruction.results().length;
      for (int operand : instruction.operands()) {
        if (operand >= 0) {
          uses.get(operand).remove();
          if (uses.get(operand).isEmpty()) {
            held.remove(operand);
            alive--;
          }
        }
      }
      for (; alive > MOST_ALIVE && !held.isEmpty(); alive--) {
        int value =
            Collections.max(held.keySet(), Comparator.comparing(v -> uses.get(v).element()));
        dropped.put(value, held.remove(value));
      }
    }
    return reloads;
  }

  /** For each value, the instructions that read it, with repeats. */
  private static List<Deque<Integer>> uses(List<Instruction> instructions, int values) {
    List<Deque<Integer>> uses =
        Stream.<Deque<Integer>>generate(ArrayDeque::new).limit(values).toList();
    for (int at = 0; at < instructions.size(); at++) {
      for (int operand : instructions.get(at).operands()) {
        if (operand >= 0) {
          uses.get(operand).add(at);
        }
      }
    }
    return uses;
  }
}
