package dev.gapzero.kernel.source;

import dev.gapzero.expr.Op;
import dev.gapzero.kernel.Program;
import java.util.List;
import java.util.Set;

/**
 * A program's instructions, ready to be rendered in either of two forms that give the same bits.
 * The unrolled form is the faster. The tabled form compiles in the same short time however long the
 * program is.
 */
public final class Listing {
  /** Beyond this many instructions, a compiler takes more than a few seconds. */
  private static final int LONGEST_UNROLLED = 12_000;

  /** The same for a GPU, whose compiler takes time in proportion to the square or more. */
  public static final int LONGEST_SCALAR = 2400;

  /** With this much work for each instruction, a CPU runs the table's matrix tiles just as fast. */
  private static final int DENSE_RATIO = 4;

  private static final String COMMON =
      PackedSources.text("kernels/operations.h") + PackedSources.text("kernels/elementary.h");

  /** The functions that every dialect has an instruction for. */
  private static final Set<Op> BUILT_IN = Set.of(Op.ABS, Op.FLOOR, Op.SQRT);

  private static final String LIBRARY = libraryFunctions();
  private static final String ENTRY = PackedSources.text("kernels/entry.h");

  final List<Instruction> instructions;
  final int values;
  final int constants;
  final Dialect dialect;
  private final int size;

  public Listing(Program program, Dialect dialect) {
    InstructionSelection selection = new InstructionSelection(program);
    this.instructions = selection.instructions;
    this.values = selection.values;
    this.constants = program.constants().size();
    this.dialect = dialect;
    int total = 0;
    for (Instruction instruction : instructions) {
      total += instruction.size();
    }
    size = total;
  }

  /** About how many machine instructions the unrolled form has. */
  public int size() {
    return size;
  }

  public boolean suitsUnrolling() {
    boolean mostlyDense = size > DENSE_RATIO * instructions.size();
    return dialect.scalar() ? size <= LONGEST_SCALAR : size <= LONGEST_UNROLLED && !mostlyDense;
  }

  /** A statement for each instruction. */
  public KernelSource unrolled() {
    return new Unrolled(this).source();
  }

  /** A loop over a table of instructions, with the cases that this program needs. */
  public KernelSource tabled() {
    return new Tabled(List.of()).source(this);
  }

  /** As {@link #tabled}, but with every case, so that one compiled text serves all programs. */
  public KernelSource tabledForAnyProgram() {
    return new Tabled(Tabled.everyCase()).source(this);
  }

  /**
   * Completes the text around a definition of {@code gz_block}, whose blocks have so many reals.
   *
   * @param spread how many constants a dialect may keep as whole reals, after the slots
   */
  KernelSource source(CharSequence block, int width, int[] table, int slots, int spread) {
    return new KernelSource(
        text(dialect, width, spread, block, ENTRY),
        table,
        slots,
        Math.max(1, slots * width + spread));
  }

  /** Lists the functions of the C library for a dialect to declare, and gives each its macro. */
  private static String libraryFunctions() {
    StringBuilder list = new StringBuilder("#define GZ_LIBRARY_FUNCTIONS(each)");
    StringBuilder macros = new StringBuilder();
    for (Op op : Op.values()) {
      if (op.isNamedFunction() && !BUILT_IN.contains(op)) {
        String name = op.spelling();
        list.append(" each(").append(name).append(')');
        if (!Instruction.isElementary(name)) {
          macros.append("\n#define gz_NAME(x) gz_library(NAME, x)".replace("NAME", name));
        }
      }
    }
    return list.append(macros).toString();
  }

  static String text(Dialect dialect, int width, int spread, CharSequence functions, String entry) {
    String settings =
        "#define GZ_WIDTH "
            + width
            + "\n#define GZ_GROUP "
            + Grouping.LARGEST
            + "\n#define GZ_SPREAD "
            + spread;
    return String.join("\n", LIBRARY, dialect.header(), settings, COMMON, functions, entry);
  }
}
