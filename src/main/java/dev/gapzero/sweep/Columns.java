package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns of a table of results.
 *
 * @param labels which of the plan's labels follow the row's number
 * @param parameters which of its swept names follow those
 * @param stationary whether {@code only_stationary} stands just before the variables
 */
@Internal
public record Columns(
    List<String> headings, int[] labels, int[] parameters, boolean stationary, int firstVariable) {
  /** A label that has the name of another column is told apart from it. */
  public static Columns of(Plan plan) {
    int[] labels = shown(plan, plan.labels());
    int[] parameters = shown(plan, plan.names());
    List<String> headings = new ArrayList<>(List.of("row"));
    IntStream.of(parameters).forEach(k -> headings.add(plan.names().get(k)));
    headings.addAll(List.of("status", "residual"));
    if (plan.findsAll()) {
      headings.addAll(List.of("solution", "proved", "complete"));
    }
    if (plan.mayBeStationary()) {
      headings.add("only_stationary");
    }
    int firstVariable = headings.size() + labels.length;
    headings.addAll(plan.summaryNames());
    for (int k = 0; k < labels.length; k++) {
      String name = plan.labels().get(labels[k]);
      while (headings.contains(name)) {
        name = "label " + name;
      }
      headings.add(1 + k, name);
    }
    return new Columns(
        List.copyOf(headings), labels, parameters, plan.mayBeStationary(), firstVariable);
  }

  private static int[] shown(Plan plan, List<String> names) {
    return IntStream.range(0, names.size()).filter(k -> plan.shows(names.get(k))).toArray();
  }
}
