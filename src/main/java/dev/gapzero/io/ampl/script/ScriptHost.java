package dev.gapzero.io.ampl.script;

import dev.gapzero.base.Place;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Point;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a running script needs from the program that runs it. */
public interface ScriptHost {
  /**
   * How a solve ended.
   *
   * @param code AMPL's {@code solve_result_num}
   * @param point the solution or the best point, if there is one
   */
  record SolveReply(int code, String message, @Nullable Point point) {}

  /** Solves the model of the {@code solve} at a place, under the script's options. */
  SolveReply solve(Model model, Map<String, String> options, Place place);

  /** Takes the output of {@code display}, {@code print} and {@code printf}. */
  void print(String text);

  void note(String note);

  /** Once this is true, the script stops before its next command. */
  boolean isInterrupted();
}
