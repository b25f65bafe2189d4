package dev.gapzero.kernel;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Programs joined by loops, which a backend runs from beginning to end in one call.
 *
 * <p>Each point, or lane, has a state of {@link #rows} numbers, and variable i of a formula is row
 * i of that state. A row holds nothing meaningful before it is assigned. Lanes run in blocks whose
 * width the backend chooses, and a block repeats a loop while any of its lanes asks for it. So a
 * loop's body must leave alone the results of a lane that has finished.
 */
public record Procedure(List<Command> statements, int rows, int maps) {
  /** How many numbers a call may pass, besides its batches. */
  public static final int ARGUMENTS = 7;

  /** How deep loops may be nested. */
  public static final int DEEPEST = 4;

  /** One step of a procedure. */
  public sealed interface Command {}

  /** Computes all of a program's outputs, and only then puts them in their rows. */
  public record Assign(Program program) implements Command {}

  /** Copies consecutive rows of the input batch into the state. */
  public record Read(int input, int row, int count) implements Command {}

  /** Copies consecutive rows of the state to the output batch. */
  public record Write(int output, int row, int count) implements Command {}

  /** Copies an argument of the call. */
  public record Argument(int argument, int row) implements Command {}

  /** Gives argument 0 plus the lane's place in the batch, or NaN in the batch's padding. */
  public record Enumerate(int row) implements Command {}

  /** Fills consecutive rows with the point of a sequence whose index is in another row. */
  public record SequencePoint(UniformSequence sequence, int indexRow, int row) implements Command {}

  /** Applies one of the maps that {@link ProcedureKernel#setMap} has given. */
  public record ApplyMap(int map) implements Command {}

  /** Runs the body while the flag is positive in some lane, and at most so many times. */
  public record Repeat(int flagRow, int most, List<Command> body) implements Command {}

  /** Reduces the input batch as {@link Reduction} describes. It uses the whole state. */
  public record Reduce() implements Command {}

  /** A program, and about how often a lane runs it. */
  public record WeightedProgram(Program program, double passes) {}

  /** Every program, in the order of the text. A loop is taken to run a quarter of its limit. */
  public List<WeightedProgram> stages() {
    List<WeightedProgram> stages = new ArrayList<>();
    collect(statements, 1, stages);
    return stages;
  }

  /** About the work for one lane, in the units of {@link Program#cost}, without the maps. */
  public double cost() {
    return stages().stream().mapToDouble(stage -> stage.passes * stage.program.cost()).sum();
  }

  private static void collect(
      List<Command> statements, double passes, List<WeightedProgram> stages) {
    for (Command statement : statements) {
      if (statement instanceof Assign assign) {
        stages.add(new WeightedProgram(assign.program, passes));
      } else if (statement instanceof Repeat repeat) {
        collect(repeat.body, passes * Math.max(1, repeat.most / 4), stages);
      }
    }
  }

  /** Collects statements. Rows are named by the variables that {@link #rows} hands out. */
  public static final class Builder {
    private final Graph graph;
    private List<Command> statements = new ArrayList<>();
    private int rows;
    private int maps;
    private int depth;

    /** The first rows are those of the variables that the graph's formulas use already. */
    public Builder(Graph graph, int rowsInUse) {
      this.graph = graph;
      rows = rowsInUse;
    }

    /** So many new, consecutive rows. */
    public List<Expr> rows(int count) {
      rows += count;
      return graph.variables(rows - count, rows);
    }

    public Expr row() {
      return rows(1).get(0);
    }

    public void assign(Assignments assignments) {
      assign(assignments, false);
    }

    /** With the arithmetic of {@link Program#strict}. */
    public void assignStrictly(Assignments assignments) {
      assign(assignments, true);
    }

    private void assign(Assignments all, boolean strict) {
      if (!all.targets().isEmpty()) {
        int[] targets = all.targets().stream().mapToInt(Expr::index).toArray();
        statements.add(new Assign(Program.assigning(targets, all.formulas(), rows, strict)));
      }
    }

    public void read(int firstInput, List<Expr> targets) {
      if (!targets.isEmpty()) {
        statements.add(new Read(firstInput, first(targets), targets.size()));
      }
    }

    public void write(int firstOutput, List<Expr> sources) {
      if (!sources.isEmpty()) {
        statements.add(new Write(firstOutput, first(sources), sources.size()));
      }
    }

    /** A new row that holds an argument. */
    public Expr argument(int argument) {
      Expr row = row();
      statements.add(new Argument(argument, row.index()));
      return row;
    }

    /** A new row, as {@link Enumerate} fills it. */
    public Expr enumerate() {
      Expr row = row();
      statements.add(new Enumerate(row.index()));
      return row;
    }

    /** New rows, as {@link SequencePoint} fills them. */
    public List<Expr> sample(UniformSequence sequence, Expr index) {
      List<Expr> point = rows(sequence.dimensions());
      statements.add(new SequencePoint(sequence, index.index(), first(point)));
      return point;
    }

    public void apply(int map) {
      maps = Math.max(maps, map + 1);
      statements.add(new ApplyMap(map));
    }

    public void repeat(Expr flag, int most, Runnable body) {
      if (++depth > DEEPEST) {
        throw new IllegalStateException("loops are nested more than " + DEEPEST + " deep");
      }
      List<Command> outer = statements;
      statements = new ArrayList<>();
      body.run();
      outer.add(new Repeat(flag.index(), most, List.copyOf(statements)));
      statements = outer;
      depth--;
    }

    public void when(Expr flag, Runnable body) {
      repeat(flag, 1, body);
    }

    public Procedure build() {
      return new Procedure(List.copyOf(statements), rows, maps);
    }

    private static int first(List<Expr> rows) {
      int first = rows.get(0).index();
      if (IntStream.range(0, rows.size()).anyMatch(k -> rows.get(k).index() != first + k)) {
        throw new IllegalArgumentException("the rows are not consecutive");
      }
      return first;
    }
  }
}
