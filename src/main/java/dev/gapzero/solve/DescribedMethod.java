package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.model.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A method whose name, summary, settings and needs are fixed when it is made. */
@Internal
public abstract class DescribedMethod implements Method {
  private final String name;
  private final String summary;
  private final List<Setting<?>> settings;
  private final Function<Problem, Optional<String>> needs;

  /** For a method that can be tried on any problem. */
  protected DescribedMethod(String name, String summary, List<Setting<?>> settings) {
    this(name, summary, settings, problem -> Optional.empty());
  }

  protected DescribedMethod(
      String name,
      String summary,
      List<Setting<?>> settings,
      Function<Problem, Optional<String>> needs) {
    this.name = name;
    this.summary = summary;
    this.settings = settings;
    this.needs = needs;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String summary() {
    return summary;
  }

  @Override
  public final List<Setting<?>> settings() {
    return settings;
  }

  @Override
  public final Optional<String> needs(Problem problem) {
    return needs.apply(problem);
  }
}
