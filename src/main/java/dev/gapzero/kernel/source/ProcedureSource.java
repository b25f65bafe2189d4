package dev.gapzero.kernel.source;

import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.Procedure.Command;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.UniformSequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A procedure as source text and as the table of statements that {@code kernels/procedure.h}
 * carries out. Each program is unrolled if its work repays that, and else tabled. Both forms give
 * the same bits. The text holds no number from the model, and threads may share it.
 */
public final class ProcedureSource {
  /**
   * What compiling takes, as the work in {@link Program#cost} over which unrolling saves as much.
   *
   * @param everyCase whether a text with nothing unrolled is made to serve all procedures
   * @param mostInstructions how much of a procedure may be unrolled, whatever the work
   */
  public record CompilerCost(
      double start, double instruction, boolean everyCase, double mostInstructions) {
    public CompilerCost(double start, double instruction, boolean everyCase) {
      this(start, instruction, everyCase, Double.POSITIVE_INFINITY);
    }
  }

  /** The statements of {@code kernels/procedure.h}, in its order. */
  private enum Code {
    END,
    TABLED,
    UNROLLED,
    READ,
    WRITE,
    ARGUMENT,
    ENUMERATE,
    SAMPLE,
    APPLY,
    ENTER,
    REPEAT,
    REDUCE
  }

  /** The constants begin with the arguments and the number of lanes. */
  public static final int HEAD = Procedure.ARGUMENTS + 1;

  /**
   * A table with cases for the procedure's own formulas saves less than unrolling, by this factor.
   */
  private static final double OWN_TABLE = 5;

  private static final String DRIVER = PackedSources.text("kernels/procedure.h");

  /** A program, with where its constants and its table start, or the number of its function. */
  private record Placed(Program program, int constants, boolean unrolled, int at) {}

  private final IdentityHashMap<Program, Placed> placed = new IdentityHashMap<>();
  private final int maps;
  private final int constants;
  private final int[] table;
  private final String text;
  private final int width;
  private final int slots;

  public ProcedureSource(Procedure procedure, Dialect dialect, long lanes, CompilerCost compiler) {
    maps = procedure.maps();
    width = dialect.scalar() ? 1 : Tabled.VECTORS;
    List<Procedure.WeightedProgram> stages = procedure.stages();
    List<Listing> listings = stages.stream().map(s -> new Listing(s.program(), dialect)).toList();
    boolean[] unrolled = worthUnrolling(stages, listings, lanes, compiler);
    boolean generic =
        IntStream.range(0, unrolled.length).noneMatch(k -> unrolled[k])
            && lanes * procedure.cost() < OWN_TABLE * compiler.start;
    Tabled tabled =
        new Tabled(
            generic && compiler.everyCase && !stages.isEmpty() ? Tabled.everyCase() : List.of());
    StringBuilder functions = new StringBuilder();
    StringBuilder cases = new StringBuilder("#define GZ_STAGES");
    List<Integer> programs = new ArrayList<>();
    int used = HEAD;
    int temporaries = 0;
    for (int k = 0; k < stages.size(); k++) {
      Program program = stages.get(k).program();
      placed.put(
          program, new Placed(program, used, unrolled[k], unrolled[k] ? k : programs.size()));
      used += program.constants().size();
      if (unrolled[k]) {
        Unrolled function = new Unrolled(listings.get(k));
        functions.append(function.function("gz_stage" + k));
        cases.append(" GZ_STAGE(").append(k).append(')');
        temporaries = Math.max(temporaries, function.slots());
      } else {
        Tabled.Encoding encoding = tabled.encode(listings.get(k));
        Arrays.stream(encoding.table()).forEach(programs::add);
        temporaries = Math.max(temporaries, encoding.slots());
      }
    }
    constants = used;
    slots = procedure.rows() + temporaries;
    table = link(procedure, programs);
    text = Listing.text(dialect, width, 0, functions + tabled.interpreter() + cases, DRIVER);
  }

  private static boolean[] worthUnrolling(
      List<Procedure.WeightedProgram> stages,
      List<Listing> listings,
      long lanes,
      CompilerCost compiler) {
    boolean[] unrolled = new boolean[stages.size()];
    double saved = 0;
    double room = compiler.mostInstructions;
    List<Integer> mostRunFirst =
        IntStream.range(0, unrolled.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -stages.get(k).passes()))
            .toList();
    for (int k : mostRunFirst) {
      Listing listing = listings.get(k);
      double work = lanes * stages.get(k).passes() * stages.get(k).program().cost();
      double gain = work - compiler.instruction * listing.size();
      unrolled[k] = gain > 0 && listing.suitsUnrolling() && listing.size() <= room;
      saved += unrolled[k] ? gain : 0;
      room -= unrolled[k] ? listing.size() : 0;
    }
    return saved > compiler.start ? unrolled : new boolean[unrolled.length];
  }

  /**
   * The table: where the statements start, the rows of the state, two entries for each map that
   * {@link #table(LinearMap[])} fills in, the tabled programs, and the statements.
   */
  private int[] link(Procedure procedure, List<Integer> programs) {
    int first = 2 + 2 * maps;
    List<Integer> entries = new ArrayList<>(List.of(first + programs.size(), procedure.rows()));
    IntStream.range(0, 2 * maps).forEach(k -> entries.add(0));
    entries.addAll(programs);
    encode(procedure.statements(), 0, entries);
    add(entries, Code.END);
    return entries.stream().mapToInt(Integer::intValue).toArray();
  }

  private void encode(List<Command> statements, int depth, List<Integer> to) {
    for (Command statement : statements) {
      if (statement instanceof Procedure.Assign assign) {
        Placed stage = Objects.requireNonNull(placed.get(assign.program()));
        if (stage.unrolled) {
          add(to, Code.UNROLLED, stage.constants, stage.at);
        } else {
          add(to, Code.TABLED, stage.constants, 2 + 2 * maps + stage.at);
        }
      } else if (statement instanceof Procedure.Read read) {
        add(to, Code.READ, read.input(), read.row(), read.count());
      } else if (statement instanceof Procedure.Write write) {
        add(to, Code.WRITE, write.output(), write.row(), write.count());
      } else if (statement instanceof Procedure.Argument argument) {
        add(to, Code.ARGUMENT, argument.argument(), argument.row());
      } else if (statement instanceof Procedure.Enumerate enumerate) {
        add(to, Code.ENUMERATE, enumerate.row());
      } else if (statement instanceof Procedure.SequencePoint sample) {
        encode(sample, to);
      } else if (statement instanceof Procedure.ApplyMap apply) {
        add(to, Code.APPLY, 2 + 2 * apply.map());
      } else if (statement instanceof Procedure.Repeat repeat) {
        add(to, Code.ENTER, depth, repeat.most(), 0);
        int body = to.size();
        encode(repeat.body(), depth + 1, to);
        to.set(body - 1, to.size());
        add(to, Code.REPEAT, depth, repeat.flagRow(), body);
      } else {
        add(to, Code.REDUCE);
      }
    }
  }

  private static void encode(Procedure.SequencePoint sample, List<Integer> to) {
    UniformSequence sequence = sample.sequence();
    int directions = sequence.directions().length / sequence.dimensions();
    add(to, Code.SAMPLE, sample.indexRow(), sample.row(), sequence.dimensions(), directions);
    for (int dimension = 0; dimension < sequence.dimensions(); dimension++) {
      for (int k = -1; k < directions; k++) {
        long bits =
            k < 0 ? sequence.keys()[dimension] : sequence.directions()[dimension * directions + k];
        to.addAll(List.of((int) bits, (int) (bits >>> 32)));
      }
    }
  }

  @SuppressWarnings("EnumOrdinal") // The C enum has the same order.
  private static void add(List<Integer> to, Code code, int... operands) {
    to.add(code.ordinal());
    Arrays.stream(operands).forEach(to::add);
  }

  public String text() {
    return text;
  }

  /** The entry point's argument of that name. */
  public int slots() {
    return slots;
  }

  /** The scratch memory for each thread, in doubles for each lane of a vector. */
  public int scratchReals() {
    return Math.max(1, slots * width);
  }

  int maps() {
    return maps;
  }

  /** Where the weights of the maps start among the constants. */
  int firstWeight() {
    return constants;
  }

  /** Computes the programs' constants into their places. */
  void fill(double[] buffer, double[] parameters) {
    for (Placed stage : placed.values()) {
      double[] values = stage.program.constants().values(parameters);
      System.arraycopy(values, 0, buffer, stage.constants, values.length);
    }
  }

  /** Puts in place the constants that depend on no parameter. */
  void fillLiterals(double[] buffer) {
    for (Placed stage : placed.values()) {
      double[] values = stage.program.constants().initial();
      System.arraycopy(values, 0, buffer, stage.constants, values.length);
    }
  }

  /** The whole table. A map is a list of the dot products of {@code kernels/table.h}. */
  int[] table(LinearMap[] given) {
    IntStream.Builder entries = IntStream.builder();
    int[] head = table.clone();
    int length = head.length;
    int weight = constants;
    for (int map = 0; map < maps; map++) {
      head[2 + 2 * map] = length;
      for (LinearMap.Product product : given[map].products()) {
        int[] sources = product.sources();
        for (int first = 0, rows; first < product.targets().length; first += rows) {
          rows = Math.min(Instruction.MOST_DOT_ROWS, product.targets().length - first);
          entries.add(rows).add(weight).add(sources.length);
          Arrays.stream(product.targets(), first, first + rows).forEach(entries);
          Arrays.stream(sources).forEach(entries);
          length += 3 + rows + sources.length;
          weight += rows * (sources.length + 1);
        }
      }
      head[3 + 2 * map] = length;
    }
    return IntStream.concat(Arrays.stream(head), entries.build()).toArray();
  }
}
