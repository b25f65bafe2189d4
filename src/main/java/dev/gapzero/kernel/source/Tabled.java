package dev.gapzero.kernel.source;

import dev.gapzero.expr.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Renders a program as a table of instructions and a loop that carries them out, in the format that
 * {@code kernels/table.h} describes. On a CPU each instruction acts on several vectors, which pays
 * for reading it.
 */
final class Tabled {
  /** Four of the widest vectors are a batch's unit of alignment. */
  static final int VECTORS = 4;

  /** A dot product that is preceded by a count and a list of the input rows to prefetch. */
  private static final String FETCHING_DOT = "fetching dot";

  private static final int END = -1;
  private static final String SUPPORT = PackedSources.text("kernels/table.h");

  /**
   * A branch of the loop.
   *
   * @param constants has bit k set if operand k is a constant
   */
  record Case(String name, int results, int operands, int constants) {
    boolean isConstant(int operand) {
      return (constants >> operand & 1) != 0;
    }

    /** A record's own methods take a fresh JVM tens of milliseconds to link. */
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Case that
          && name.equals(that.name)
          && results == that.results
          && operands == that.operands
          && constants == that.constants;
    }

    @Override
    public int hashCode() {
      return (name.hashCode() * 31 + results) * 31 + constants;
    }

    static Case of(Instruction instruction) {
      int operands = instruction.is(Instruction.DOT) ? 0 : instruction.operands().length;
      int constants = 0;
      for (int k = 0; k < operands; k++) {
        constants |= instruction.operands()[k] < 0 ? 1 << k : 0;
      }
      return new Case(instruction.name(), instruction.results().length, operands, constants);
    }
  }

  /** A program as a table, and the slots that it uses. */
  record Encoding(int[] table, int slots) {}

  private final Map<Case, Integer> numbers = new LinkedHashMap<>();
  private final StringBuilder text = new StringBuilder(SUPPORT);
  private final boolean fuses;
  private int[] table = new int[64];
  private int length;

  /**
   * The given cases come first, whether the program needs them or not. With none, the text is made
   * for the programs at hand, and has cases for their recurring formulas too.
   */
  Tabled(List<Case> cases) {
    fuses = cases.isEmpty();
    for (Case each : cases) {
      numbers.put(each, numbers.size());
    }
  }

  static List<Case> everyCase() {
    List<Case> cases = new ArrayList<>();
    cases.add(new Case(Instruction.LOAD, 1, 0, 0));
    cases.add(new Case(Instruction.STORE, 0, 1, 0));
    cases.add(new Case(Instruction.STORE, 0, 1, 1));
    for (int rows = 1; rows <= Instruction.MOST_DOT_ROWS; rows++) {
      cases.add(new Case(Instruction.DOT, rows, 0, 0));
    }
    cases.add(new Case("copy", 1, 1, 1));
    addCases(cases, "lesser", 2);
    addCases(cases, "greater", 2);
    addCases(cases, "negate", 1);
    addCases(cases, "add", 2);
    addCases(cases, "sub", 2);
    addCases(cases, "fma", 3);
    addCases(cases, "fnma", 3);
    for (Op op : Op.values()) {
      if (op.arity() > 0 && op != Op.RESULT) {
        addCases(cases, op.spelling(), op.arity());
      }
    }
    return cases;
  }

  private static void addCases(List<Case> cases, String name, int operands) {
    for (int constants = 0; constants < (1 << operands) - 1; constants++) {
      cases.add(new Case(name, 1, operands, constants));
    }
  }

  KernelSource source(Listing listing) {
    Encoding encoding = encode(listing);
    int width = listing.dialect.scalar() ? 1 : VECTORS;
    return listing.source(interpreter(), width, encoding.table, encoding.slots, 0);
  }

  Encoding encode(Listing listing) {
    length = 0;
    List<Instruction> instructions =
        Schedule.of(
            fuses ? Fusion.of(listing.instructions, listing.values) : listing.instructions,
            listing.values);
    int[] parts = new int[instructions.size()];
    for (int at = 0; at < parts.length; at++) {
      parts[at] = at;
    }
    Slots slots = new Slots(instructions, listing.values, parts);
    int[] rows =
        instructions.stream()
            .filter(i -> i.is(Instruction.LOAD))
            .mapToInt(Instruction::index)
            .toArray();
    long dots = instructions.stream().filter(i -> i.is(Instruction.DOT)).count();
    boolean prefetches = fuses && !listing.dialect.scalar();
    int fetched = 0;
    long dotsDone = 0;
    for (Instruction instruction : instructions) {
      if (prefetches && instruction.is(Instruction.DOT)) {
        int due = (int) (++dotsDone * rows.length / dots);
        add(number(new Case(FETCHING_DOT, instruction.results().length, 0, 0)));
        add(due - fetched);
        Arrays.stream(rows, fetched, due).forEach(this::add);
        fetched = due;
      } else {
        add(number(Case.of(instruction)));
      }
      addEntries(instruction, slots);
    }
    add(END);
    return new Encoding(Arrays.copyOf(table, length), slots.count());
  }

  /** Defines {@code gz_block}, for all the programs that have been encoded. Call this once. */
  String interpreter() {
    text.append("GZ_INLINE void gz_block(GZ_PARAMETERS) {\nfor (;;) switch (*table++) {\n");
    for (Map.Entry<Case, Integer> entry : numbers.entrySet()) {
      text.append("case ").append(entry.getValue()).append(": ");
      render(entry.getKey());
      text.append(" break;\n");
    }
    text.append("default: return;\n}\n}\n");
    return text.toString();
  }

  private void addEntries(Instruction instruction, Slots slots) {
    if (instruction.is(Instruction.DOT)) {
      add(instruction.index());
      add(instruction.operands().length);
    }
    for (int result : instruction.results()) {
      add(slots.of(result));
    }
    for (int operand : instruction.operands()) {
      add(operand < 0 ? ~operand : slots.of(operand));
    }
    if (instruction.is(Instruction.LOAD) || instruction.is(Instruction.STORE)) {
      add(instruction.index());
    }
  }

  private int number(Case wanted) {
    numbers.putIfAbsent(wanted, numbers.size());
    return numbers.getOrDefault(wanted, END);
  }

  private void add(int entry) {
    if (length == table.length) {
      table = Arrays.copyOf(table, 2 * length);
    }
    table[length++] = entry;
  }

  private void render(Case each) {
    switch (each.name) {
      case Instruction.DOT ->
          text.append("table = gz_dot(" + each.results + ", c, table, scratch);");
      case FETCHING_DOT ->
          text.append(
              "table = gz_dot_fetching("
                  + each.results
                  + ", c, table + 1 + *table, scratch, in, inStride, table + 1, *table);");
      case Instruction.LOAD -> text.append("GZ_EACH(2, GZ_AT(0) = GZ_INPUT(table[1]))");
      case Instruction.STORE ->
          text.append("GZ_EACH(2, GZ_OUTPUT(table[1], " + operand(each, 0) + "))");
      case "pow" -> renderPower(each);
      default -> renderFunction(each);
    }
  }

  private void renderPower(Case each) {
    text.append("{ real x[2 * GZ_WIDTH]; ");
    for (int k = 0; k < each.operands; k++) {
      text.append("GZ_EACH(0, x[" + k + " * GZ_WIDTH + w] = " + operand(each, k) + ") ");
    }
    text.append("gz_pow_all(GZ_WIDTH, x); ");
    text.append("GZ_EACH(" + (1 + each.operands) + ", GZ_AT(0) = x[w]) }");
  }

  private void renderFunction(Case each) {
    StringBuilder inside = new StringBuilder();
    text.append("{ ");
    for (int k = 0; k < each.operands; k++) {
      (each.isConstant(k) ? text : inside).append("real x" + k + " = " + operand(each, k) + "; ");
    }
    text.append("GZ_EACH(" + (1 + each.operands) + ", ").append(inside);
    if (Fusion.isJoined(each.name)) {
      text.append(each.name).append("GZ_AT(0) = y) }");
      return;
    }
    text.append(each.name.equals(Instruction.SELECT) ? "GZ_CONDITION(x0) " : "");
    text.append("GZ_AT(0) = gz_" + each.name + "(");
    text.append(String.join(", ", List.of("x0", "x1", "x2").subList(0, each.operands)) + ")) }");
  }

  private static String operand(Case each, int k) {
    return (each.isConstant(k) ? "GZ_CONSTANT(" : "GZ_AT(") + (each.results + k) + ")";
  }
}
