package dev.gapzero.kernel.source;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Renders each instruction as a statement. A long kernel for a CPU is cut into functions, because
 * the time to compile one grows faster than its length.
 */
final class Unrolled {
  private static final int PART_SIZE = 600;

  /** As whole vectors, more constants than this would crowd the first cache. */
  private static final int MOST_SPREAD = 400;

  private final Listing listing;
  private final List<Instruction> instructions;
  private final int[] parts;
  private final Slots slots;

  /** Empty on a CPU, where each part reads what it needs. */
  private final List<List<Instruction>> reloads;

  private final StringBuilder text = new StringBuilder();

  /** The latest part in which each value has a local variable. */
  private final int[] declaredIn;

  /** The values that the current part has taken apart as conditions. */
  private final BitSet conditions = new BitSet();

  Unrolled(Listing listing) {
    this.listing = listing;
    List<Instruction> given = listing.instructions;
    boolean scalar = listing.dialect.scalar();
    instructions = Schedule.of(scalar ? given : Grouping.of(given, listing.values), listing.values);
    parts = new int[instructions.size()];
    if (!scalar) {
      int even = listing.size() / (listing.size() / PART_SIZE + 1) + 1;
      for (int at = 1, before = 0; at < parts.length; at++) {
        before += instructions.get(at - 1).size();
        parts[at] = Math.min(before / even, parts[at - 1] + 1);
      }
    }
    slots = new Slots(instructions, listing.values, parts);
    reloads = scalar ? Reloads.of(instructions, listing.values) : List.of();
    declaredIn = new int[listing.values];
    Arrays.fill(declaredIn, -1);
  }

  KernelSource source() {
    int spread =
        listing.dialect.scalar() || listing.constants > MOST_SPREAD ? 0 : listing.constants;
    return listing.source(function("gz_block"), 1, new int[1], slots(), spread);
  }

  int slots() {
    return slots.count();
  }

  /** Defines a function of the given name, which takes one real of each row. Call this once. */
  CharSequence function(String name) {
    int count = parts.length == 0 ? 0 : parts[parts.length - 1] + 1;
    for (int part = 0, at = 0; part < count; part++) {
      text.append(count == 1 ? "GZ_INLINE" : "GZ_CALLED");
      text.append(" void ").append(name).append("_part").append(part).append("(GZ_PARAMETERS) {\n");
      text.append("const int w = 0;\n");
      for (; at < parts.length && parts[at] == part; at++) {
        for (Instruction load : reloads.isEmpty() ? List.<Instruction>of() : reloads.get(at)) {
          operand(load.results()[0]).append(" = GZ_RELOAD(").append(load.index()).append(");\n");
        }
        render(instructions.get(at), part);
      }
      text.append("}\n");
      conditions.clear();
    }
    text.append("GZ_INLINE void ").append(name).append("(GZ_PARAMETERS) {\n");
    for (int part = 0; part < count; part++) {
      text.append(name).append("_part").append(part).append("(GZ_ARGUMENTS);\n");
    }
    return text.append("}\n");
  }

  private void render(Instruction instruction, int part) {
    int[] operands = instruction.operands();
    for (int operand : operands) {
      if (operand >= 0 && declaredIn[operand] != part) {
        declare(operand, part).append("GZ_SLOT(").append(slots.of(operand)).append(");\n");
      }
    }
    int[] results = instruction.results();
    switch (instruction.name()) {
      case Instruction.LOAD ->
          declare(results[0], part).append("GZ_INPUT(").append(instruction.index()).append(");\n");
      case Instruction.STORE -> {
        text.append("GZ_OUTPUT(").append(instruction.index()).append(", ");
        operand(operands[0]).append(");\n");
      }
      case Instruction.DOT -> dot(instruction, part);
      default -> {
        if (Instruction.isElementary(instruction.name())) {
          elementary(instruction, part);
        } else {
          function(instruction, part);
        }
      }
    }
    for (int result : results) {
      if (slots.has(result)) {
        text.append("GZ_SLOT(").append(slots.of(result)).append(") = ");
        operand(result).append(";\n");
      }
    }
  }

  private void function(Instruction instruction, int part) {
    int first = instruction.operands()[0];
    if (instruction.is(Instruction.SELECT) && !conditions.get(first)) {
      conditions.set(first);
      text.append("GZ_CONDITION(v").append(first).append(")\n");
    }
    declare(instruction.results()[0], part).append("gz_").append(instruction.name()).append('(');
    operands(instruction).append(");\n");
  }

  private void elementary(Instruction instruction, int part) {
    int[] results = instruction.results();
    String array = "x" + results[0];
    text.append("real ").append(array).append("[] = {");
    operands(instruction).append("};\ngz_").append(instruction.name());
    text.append("_all(").append(results.length).append(", ").append(array).append(");\n");
    for (int k = 0; k < results.length; k++) {
      declare(results[k], part).append(array).append('[').append(k).append("];\n");
    }
  }

  /** Column by column, so that the rows' chains of additions overlap. */
  private void dot(Instruction dot, int part) {
    int[] columns = dot.operands();
    for (int column = -1; column < columns.length; column++) {
      for (int row = 0; row < dot.results().length; row++) {
        int sum = dot.results()[row];
        int constant = dot.index() + row * (columns.length + 1) + column + 1;
        if (column < 0) {
          declare(sum, part);
          operand(~constant).append(";\n");
        } else {
          operand(sum).append(" = gz_fma(");
          operand(~constant).append(", ");
          operand(columns[column]).append(", ");
          operand(sum).append(");\n");
        }
      }
    }
  }

  private StringBuilder declare(int value, int part) {
    declaredIn[value] = part;
    return text.append("real v").append(value).append(" = ");
  }

  private StringBuilder operands(Instruction instruction) {
    int[] operands = instruction.operands();
    for (int k = 0; k < operands.length; k++) {
      operand(operands[k]).append(k + 1 < operands.length ? ", " : "");
    }
    return text;
  }

  private StringBuilder operand(int operand) {
    return operand < 0
        ? text.append("GZ_NUMBER(").append(~operand).append(')')
        : text.append('v').append(operand);
  }
}
