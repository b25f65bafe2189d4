package dev.gapzero.expr.interval;

import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a program on boxes reads, from some variable on: the two ends of each of the tape's n
 * variables, then those of the range that each of n rows is allowed, and then perhaps the ends of
 * the nodes that depend on the tape's parameters. All other constants are the program's parameters.
 */
public final class BoxInputs {
  final Graph graph = new Graph(Folding.ROUNDED);

  private final IntervalTape tape;
  private final int first;
  private final int[] perBox;

  /**
   * The inputs start at variable {@code first}.
   *
   * @param parametersVary whether each box has parameters of its own
   */
  BoxInputs(IntervalTape tape, int first, boolean parametersVary) {
    this.tape = tape;
    this.first = first;
    perBox = parametersVary ? varyingConstants(tape) : new int[0];
  }

  /** The ends of all nodes that depend on no variable, which are a program's parameters. */
  public static double[] constants(IntervalTape tape, double[] parameters) {
    IntervalEvaluator constants = new IntervalEvaluator(tape, parameters);
    double[] ends = new double[2 * (tape.firstVarying - tape.variables)];
    for (int node = tape.variables, k = 0; node < tape.firstVarying; node++) {
      ends[k++] = constants.lower[node];
      ends[k++] = constants.upper[node];
    }
    return ends;
  }

  /** The entries of {@link #constants} that are inputs if the parameters vary, in their order. */
  public static int[] varyingConstants(IntervalTape tape) {
    boolean[] varies = new boolean[tape.firstVarying];
    for (int node = tape.variables; node < varies.length; node++) {
      varies[node] = tape.ops[node] == Op.PARAMETER;
      for (int edge = tape.first[node]; edge < tape.first[node + 1]; edge++) {
        varies[node] |= varies[tape.operands[edge]];
      }
    }
    return IntStream.range(0, 2 * (tape.firstVarying - tape.variables))
        .filter(k -> varies[tape.variables + k / 2])
        .toArray();
  }

  /** The ends of the variables, and then those of the constant nodes. */
  Ends[] leaves() {
    Ends[] leaves = new Ends[tape.firstVarying];
    for (int node = 0; node < leaves.length; node++) {
      int k = 2 * (node - tape.variables);
      leaves[node] = k < 0 ? input(2 * node) : new Ends(graph.parameter(k), graph.parameter(k + 1));
    }
    for (int k = 0; k < perBox.length; k += 2) {
      leaves[tape.variables + perBox[k] / 2] = input(4 * tape.variables + k);
    }
    return leaves;
  }

  /** The rows' ranges. Those of equations are zero, and are not read. */
  List<Ends> allowed(boolean[] isEquation) {
    Ends zero = new Ends(graph.constant(0), graph.constant(0));
    List<Ends> allowed = new ArrayList<>();
    for (int i = 0; i < isEquation.length; i++) {
      allowed.add(isEquation[i] ? zero : input(2 * (tape.variables + i)));
    }
    return allowed;
  }

  private Ends input(int k) {
    return new Ends(graph.variable(first + k), graph.variable(first + k + 1));
  }
}
