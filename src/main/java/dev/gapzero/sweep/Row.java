package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.model.Names;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;

/** The result for one scenario. */
public final class Row {
  private final Plan plan;
  private final ChunkResults results;
  private final int index;

  Row(Plan plan, ChunkResults results, int index) {
    this.plan = plan;
    this.results = results;
    this.index = index;
  }

  /** Its place in the sweep, from 1. */
  public long number() {
    return results.chunk().first() + index + 1;
  }

  /** The value of a swept parameter, by its name in the scenarios. */
  public double parameter(String name) {
    return results.chunk().values().get(one(name, plan.names(), "swept parameter"), index);
  }

  public RowStatus status() {
    return results.status(index);
  }

  /** The verified solutions: at most one, unless all were asked for. */
  public List<Solution> solutions() {
    return IntStream.range(0, results.solutions(index))
        .mapToObj(k -> new Solution(this, k))
        .toList();
  }

  /**
   * The first solution.
   *
   * @throws NoSuchElementException unless the status is {@link RowStatus#SOLVED}
   */
  public Solution solution() {
    if (status() != RowStatus.SOLVED) {
      throw new NoSuchElementException(this + " has no solution to return");
    }
    return new Solution(this, 0);
  }

  /** Whether every solution is listed and proved, and the rest of the set is proved empty. */
  public boolean complete() {
    return results.complete(index);
  }

  /** The number and the status, with the reason if the row is invalid. */
  @Override
  public String toString() {
    String fault = results.fault(index);
    return "row " + number() + " (" + status() + (fault.isEmpty() ? "" : ": " + fault) + ")";
  }

  static int one(String name, List<String> known, String what) {
    int[] found = Names.select(name, known, what);
    if (found.length > 1) {
      throw new InputException(
          name + " has several entries; name one, such as " + known.get(found[0]));
    }
    return found[0];
  }

  /** One verified solution of a row. */
  public static final class Solution {
    private final Row row;
    private final int which;

    private Solution(Row row, int which) {
      this.row = row;
      this.which = which;
    }

    /** The natural residual's largest entry. */
    public double residual() {
      return number(0);
    }

    /**
     * One variable, such as {@code x} or {@code p[C,1]}, or an objective or a defined variable that
     * was given to {@link Sweep#withColumns}.
     */
    public double value(String variable) {
      return number(1 + one(variable, row.plan.variableNames(), "variable"));
    }

    /**
     * The derivative of a variable by a parameter that was given to {@link Sweep#withSensitivity},
     * or NaN where it does not exist.
     */
    public double derivative(String variable, String parameter) {
      List<String> variables = row.plan.variableNames();
      int by = one(parameter, row.plan.sensitivityNames(), "sensitivity to");
      return number(1 + (1 + by) * variables.size() + one(variable, variables, "variable"));
    }

    /** Whether interval arithmetic shows that a small box around it holds exactly one solution. */
    public boolean proved() {
      return row.results.proved(row.index, which);
    }

    /** Whether a player was found to have a better choice, so that this is no equilibrium. */
    public boolean onlyStationary() {
      return row.results.onlyStationary(row.index, which);
    }

    private double number(int k) {
      return row.results.number(row.index, which, k);
    }
  }
}
