package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.model.Problem;
import java.util.List;
import java.util.Optional;

/** A way to look for solutions. It holds no state, so that threads can share it. */
@Internal
public interface Method {
  /** The name by which users choose it. */
  String name();

  /** One line for {@code gapzero methods}: what it is, and when to choose it. */
  String summary();

  default List<Setting<?>> settings() {
    return List.of();
  }

  /**
   * The names of the merit functions that it accepts, its default first; empty if it has no choice.
   */
  default List<String> merits() {
    return List.of();
  }

  /** What it needs that this problem lacks, such as "finite bounds"; empty if it can be tried. */
  default Optional<String> needs(Problem problem) {
    return Optional.empty();
  }

  /** Searches while the run may continue, offering it candidates. */
  void solve(Run run);

  /**
   * Looks elsewhere, after every point found has proved to be only stationary. The run now passes
   * over such points. A local method does nothing.
   */
  default void searchFurther(Run run) {}
}
