package dev.gapzero.method.enumeration.tree;

import dev.gapzero.base.Numbers;
import dev.gapzero.expr.interval.BoxInputs;
import dev.gapzero.expr.interval.ContractionFormulas;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.ShavingFormulas;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Cuts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The contraction and the shaving of a batch of boxes on a backend, for problems that differ in
 * their parameters only. One thread uses it at a time.
 */
public final class BoxKernels implements AutoCloseable {
  /** The programs of one structure, by their purpose, so that each is made once. */
  private record Programs(Map<String, Program> byPurpose) {}

  /** The most multiply-adds for one box. A longer program takes seconds to build. */
  private static final double LARGEST = 4e5;

  /** The rows that are not equations in every box. */
  final int[] inequalities;

  /** The rows of a batch of boxes: the {@link BoxInputs}. */
  final int inputs;

  final int n;

  private final Backend backend;
  private final Conditions conditions;
  private final boolean parametersVary;
  private final boolean[] isEquation;
  private final int[] varyingConstants;

  private final Kernel contraction;
  private final long cost;
  private final Batch slices;
  private @Nullable Kernel shaving;
  private long shavingCost;

  // For the trace only.
  private long contracted;
  private long shaved;
  private long nanos;

  /**
   * Compiles the contraction.
   *
   * @param parametersVary whether it is to serve all problems of the same {@link #shapeOf}
   */
  public BoxKernels(Backend backend, Conditions conditions, boolean parametersVary) {
    this.backend = backend;
    this.conditions = conditions;
    this.parametersVary = parametersVary;
    n = conditions.size;
    isEquation = conditions.equations();
    inequalities = IntStream.range(0, n).filter(i -> !isEquation[i]).toArray();
    varyingConstants = parametersVary ? BoxInputs.varyingConstants(conditions.tape) : new int[0];
    inputs = 4 * n + varyingConstants.length;
    Program program = contractionProgram();
    cost = program.cost();
    contraction = compile(program);
    slices = new Batch(ShavingFormulas.unknownInput(n) + 1 + inputs, 0);
  }

  /** A value that is equal for problems that can share kernels. */
  static Object shapeOf(Conditions conditions) {
    return List.of(conditions.tape, Arrays.toString(conditions.equations()));
  }

  /** About the multiply-adds of contracting one box, without building the program. */
  static double estimatedCost(Conditions conditions) {
    double n = conditions.size;
    return n * (2 * n * n + 6.0 * conditions.tape.cost());
  }

  static boolean canBeBuilt(Conditions conditions) {
    return estimatedCost(conditions) <= LARGEST;
  }

  private Program contractionProgram() {
    return program(
        "contraction",
        () ->
            Program.strict(
                new ContractionFormulas(conditions.tape, isEquation, parametersVary).outputs(),
                inputs));
  }

  private Program shavingProgram() {
    return program(
        "shaving",
        () ->
            Program.strict(
                ShavingFormulas.of(conditions.tape, isEquation, parametersVary), slices.rows()));
  }

  private Program program(String purpose, Supplier<Program> maker) {
    return conditions
        .box
        .structure()
        .derived(Programs.class, structure -> new Programs(new ConcurrentHashMap<>()))
        .byPurpose
        .computeIfAbsent(
            purpose + parametersVary + Arrays.toString(isEquation), key -> maker.get());
  }

  private Kernel compile(Program program) {
    Kernel kernel = backend.compile(program, 0);
    kernel.setParameters(BoxInputs.constants(conditions.tape, conditions.box.parameters()));
    return kernel;
  }

  /** The work of contracting one box, in multiply-adds. */
  long contractionCost() {
    return cost;
  }

  /** The work of shaving one unknown of one box, in multiply-adds. */
  long shavingCost() {
    shavingCost = shavingCost > 0 ? shavingCost : ShavingFormulas.SLICES * shavingProgram().cost();
    return shavingCost;
  }

  /** The last inputs of each box of a problem. */
  public double[] constantsOf(Conditions problem) {
    double[] own = new double[varyingConstants.length];
    if (own.length > 0) {
      double[] all = BoxInputs.constants(problem.tape, problem.box.parameters());
      Arrays.setAll(own, k -> all[varyingConstants[k]]);
    }
    return own;
  }

  /** The results are the outputs of {@link ContractionFormulas}. */
  public void contract(Batch boxes, Batch results) {
    long start = System.nanoTime();
    contraction.evaluate(boxes, results);
    contracted += boxes.size();
    nanos += System.nanoTime() - start;
  }

  /**
   * Shaves one unknown of some boxes, and narrows their results. A box without a solution is marked
   * as the contraction marks it.
   *
   * @param chosen the places of the boxes; only the first {@code count} are read
   * @param unknowns the unknown to shave in each of those
   */
  public void shave(Batch boxes, Batch results, int[] chosen, int[] unknowns, int count) {
    if (shaving == null) {
      shaving = compile(shavingProgram());
    }
    int first = ShavingFormulas.unknownInput(n) + 1;
    slices.resize(count);
    for (int row = 0; row < inputs; row++) {
      Batch source = row < 2 * n ? results : boxes;
      for (int k = 0; k < count; k++) {
        slices.set(first + row, k, source.get(row, chosen[k]));
      }
    }
    for (int row = 0; row < 2 * n; row++) {
      double empty = row % 2 == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
      Arrays.fill(slices.data(), row * slices.stride(), row * slices.stride() + count, empty);
    }
    for (int k = 0; k < count; k++) {
      int j = unknowns[k];
      Interval range =
          new Interval(results.get(2 * j, chosen[k]), results.get(2 * j + 1, chosen[k]));
      slices.set(first - 1, k, j);
      for (int cut = 0; cut <= ShavingFormulas.SLICES; cut++) {
        slices.set(2 * n + cut, k, Cuts.between(range, cut, ShavingFormulas.SLICES));
      }
    }
    long start = System.nanoTime();
    shaving.iterate(slices, ShavingFormulas.SLICES);
    nanos += System.nanoTime() - start;
    shaved += count;
    for (int k = 0; k < count; k++) {
      if (slices.get(0, k) > slices.get(1, k)) {
        results.set(3 * n, chosen[k], 1);
      }
      for (int row = 0; row < 2 * n; row++) {
        results.set(row, chosen[k], slices.get(row, k));
      }
    }
  }

  /** What the kernels have done, for the trace. */
  String report() {
    return contracted
        + " boxes contracted and "
        + shaved
        + " ranges shaved on "
        + backend.name()
        + " in "
        + Numbers.show(1e-9 * (double) nanos, 3)
        + " s";
  }

  @Override
  public void close() {
    contraction.close();
    if (shaving != null) {
      shaving.close();
    }
  }
}
