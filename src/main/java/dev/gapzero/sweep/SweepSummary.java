package dev.gapzero.sweep;

import dev.gapzero.model.Names;
import java.util.List;

/** How the rows of a sweep ended, and the distribution of each outcome over the solved ones. */
public final class SweepSummary {
  private final List<String> names;
  private final List<Distribution> distributions;
  final StatusCounts statuses;

  SweepSummary(List<String> names, List<Distribution> distributions, StatusCounts statuses) {
    this.names = Names.indexed(names);
    this.distributions = distributions;
    this.statuses = statuses;
  }

  /** The kept variables, objectives and defined variables, and then any derivatives. */
  public List<String> names() {
    return names;
  }

  /** One outcome, such as {@code price} or {@code q[1]}. */
  public Distribution of(String name) {
    int exact = names.indexOf(name);
    return distributions.get(exact >= 0 ? exact : Row.one(name, names, "outcome"));
  }

  /** How many rows it covers: all, unless the sweep was cancelled. */
  public long rows() {
    return statuses.rows();
  }

  public long count(RowStatus status) {
    return statuses.count(status);
  }
}
