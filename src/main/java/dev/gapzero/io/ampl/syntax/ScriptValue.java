package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import java.util.List;
import java.util.Set;

/** An operand that only a running script can evaluate. A missing suffix is an empty text. */
public sealed interface ScriptValue extends Scalar {
  /** {@code $name}. */
  record OptionValue(Place place, String name) implements ScriptValue {}

  /** {@code sprintf(…)}. */
  record Sprintf(Place place, List<ScriptCommand.PrintArgument> arguments) implements ScriptValue {}

  /** An objective or a constraint, as in {@code balance[i].slack}. */
  record RowAttribute(Place place, Entity.RowEntity row, List<Scalar> subscripts, String suffix)
      implements ScriptValue {}

  /** {@code x[i].rc}. */
  record ReducedCost(Place place, Entity.Var variable, List<Scalar> subscripts)
      implements ScriptValue {}

  /** One of {@link #NAMES}, which tell of the last solve. */
  record SolveStatistic(Place place, String name) implements ScriptValue {
    public static final Set<String> NAMES =
        Set.of(
            "solve_result_num",
            "solve_result",
            "solve_message",
            "solve_exitcode",
            "_solve_time",
            "_solve_elapsed_time",
            "_total_solve_time",
            "_total_solve_elapsed_time");
  }

  /**
   * {@code _nvars}, {@code _ncons} or {@code _nccons}, by the name that it counts, such as {@code
   * _var}.
   */
  record GenericCount(Place place, String counted) implements ScriptValue {}

  /** An entry of a generic name, as in {@code _con[i].slack} or {@code _varname[j]}. */
  record GenericEntry(Token name, Scalar number, String suffix) implements ScriptValue {
    @Override
    public Place place() {
      return name.place();
    }
  }
}
