package dev.gapzero.kernel.source;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Joins cheap instructions whose results are read once into single instructions of the tabled form,
 * so that those results stay in registers. A long program repeats a few formulas, and only those
 * that recur are joined. So the source stays short, and the arithmetic is the same.
 */
final class Fusion {
  private static final Set<String> CHEAP =
      Set.of(
          "add", "sub", "mul", "div", "fma", "fnma", "negate", "square", "abs", "lesser", "greater",
          "min", "max");

  private static final Set<String> COMMUTING = Set.of("add", "mul", "fma", "fnma");

  private static final int MOST_OPERATIONS = 6;
  private static final int FEWEST_USES = 6;
  private static final int MOST_FORMULAS = 16;

  /** Instructions in their order, of which only the last one's result is read elsewhere. */
  private record FusedGroup(List<Instruction> members) {
    Instruction last() {
      return members.get(members.size() - 1);
    }

    /** Its name is C statements that leave the result of the operands x0, x1, … in y. */
    Instruction joined() {
      List<Integer> leaves = new ArrayList<>();
      Map<Integer, String> names = new HashMap<>();
      StringBuilder text = new StringBuilder();
      for (int k = 0; k < members.size(); k++) {
        Instruction member = members.get(k);
        List<String> arguments = new ArrayList<>();
        for (int operand : member.operands()) {
          // Equal constants are not merged, or the source would depend on the model's numbers.
          if (operand < 0 || !names.containsKey(operand)) {
            names.put(operand, "x" + leaves.size());
            leaves.add(operand);
          }
          arguments.add(names.get(operand));
        }
        String result = k == members.size() - 1 ? "y" : "t" + k;
        names.put(member.results()[0], result);
        text.append("real " + result + " = gz_" + member.name());
        text.append("(" + String.join(", ", arguments) + "); ");
      }
      int[] operands = leaves.stream().mapToInt(leaf -> leaf).toArray();
      return new Instruction(text.toString(), last().results(), operands, 0);
    }
  }

  private Fusion() {}

  static boolean isJoined(String name) {
    return name.startsWith("real ");
  }

  static List<Instruction> of(List<Instruction> instructions, int values) {
    List<FusedGroup> trees = trees(instructions, values);
    List<Instruction> joined =
        trees.stream().map(tree -> tree.members.size() > 1 ? tree.joined() : tree.last()).toList();
    Set<Tabled.Case> kept =
        joined.stream()
            .filter(instruction -> isJoined(instruction.name()))
            .collect(Collectors.groupingBy(Tabled.Case::of, Collectors.counting()))
            .entrySet()
            .stream()
            .filter(uses -> uses.getValue() >= FEWEST_USES)
            .sorted(
                Comparator.<Map.Entry<Tabled.Case, Long>>comparingLong(uses -> -uses.getValue())
                    .thenComparing(uses -> uses.getKey().name())
                    .thenComparingInt(uses -> uses.getKey().constants()))
            .limit(MOST_FORMULAS)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    List<Instruction> result = new ArrayList<>();
    for (int k = 0; k < trees.size(); k++) {
      boolean keeps = kept.contains(Tabled.Case.of(joined.get(k)));
      result.addAll(keeps ? List.of(joined.get(k)) : trees.get(k).members);
    }
    return result;
  }

  /**
   * Puts first the operand that is read more often, where two commute, so that like formulas match.
   */
  private static Instruction inUsualOrder(Instruction instruction, int[] reads) {
    int[] operands = instruction.operands().clone();
    if (!COMMUTING.contains(instruction.name())
        || Math.min(operands[0], operands[1]) < 0
        || reads[operands[0]] >= reads[operands[1]]) {
      return instruction;
    }
    operands[0] = instruction.operands()[1];
    operands[1] = instruction.operands()[0];
    return new Instruction(instruction.name(), instruction.results(), operands, 0);
  }

  /** Each instruction takes in the trees of its operands, the first first, while they fit. */
  private static List<FusedGroup> trees(List<Instruction> instructions, int values) {
    int[] reads = new int[values];
    for (Instruction instruction : instructions) {
      Arrays.stream(instruction.operands()).filter(v -> v >= 0).forEach(v -> reads[v]++);
    }
    int[] writer = new int[values];
    @Nullable FusedGroup[] treeAt = new FusedGroup[instructions.size()];
    for (int at = 0; at < treeAt.length; at++) {
      Instruction instruction = inUsualOrder(instructions.get(at), reads);
      List<Instruction> members = new ArrayList<>();
      for (int operand : instruction.operands()) {
        FusedGroup inner = operand >= 0 && reads[operand] == 1 ? treeAt[writer[operand]] : null;
        if (inner != null
            && CHEAP.contains(instruction.name())
            && CHEAP.contains(inner.last().name())
            && members.size() + inner.members.size() < MOST_OPERATIONS) {
          members.addAll(inner.members);
          treeAt[writer[operand]] = null;
        }
      }
      members.add(instruction);
      treeAt[at] = new FusedGroup(members);
      for (int result : instruction.results()) {
        writer[result] = at;
      }
    }
    List<FusedGroup> trees = new ArrayList<>();
    for (FusedGroup tree : treeAt) {
      if (tree != null) {
        trees.add(tree);
      }
    }
    return trees;
  }
}
