package dev.gapzero.method.auto;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.method.enumeration.AllSolutions;
import dev.gapzero.method.enumeration.Enumerator;
import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The default method. It runs its {@link Stage}s until one succeeds, or hands them to {@link
 * AllSolutions} to find the first solutions with.
 */
public final class Auto extends DescribedMethod implements Enumerator {
  private static final Setting<Integer> EFFORT =
      Setting.count("effort", 0, 0, "more rounds before giving up; each doubles the time");

  private static final Setting<Stages> STAGES =
      new Setting<>(
          "stages",
          new Stages(List.of(Stage.values())),
          "the stages to run, in order, with commas between",
          Stages::parse);

  /** Rounds of random starts in which to look for more than a stationary point. */
  private static final int ROUNDS_PAST_STATIONARY = 3;

  private record Stages(List<Stage> list) {
    static Stages parse(String text) {
      List<String> labels = Arrays.stream(Stage.values()).map(Stage::label).toList();
      List<String> names = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
      for (String name : names) {
        if (!labels.contains(name)) {
          throw new InputException(
              "auto has no stage "
                  + name
                  + "; it has "
                  + String.join(", ", labels)
                  + Spelling.didYouMean(name, labels));
        }
      }
      return new Stages(
          names.stream().map(name -> List.of(Stage.values()).get(labels.indexOf(name))).toList());
    }

    @Override
    public String toString() {
      return list.size() == Stage.values().length ? "all" : list.toString();
    }
  }

  public Auto() {
    super(
        "auto",
        "the default: Newton's method, and then global methods until one succeeds",
        List.of(EFFORT, STAGES));
  }

  @Override
  public void solve(Run run) {
    if (run.options().all()) {
      enumerate(run, null);
      return;
    }
    Portfolio portfolio = portfolio(run);
    if (!search(run, portfolio, stage -> true)
        && run.setting(STAGES).list.contains(Stage.INTERVAL)) {
      portfolio.refuteIfNotTried();
    }
    if (!run.findings().hasSolution()) {
      portfolio.explainFailure();
    }
  }

  @Override
  public void enumerate(Run run, @Nullable OpenSubtrees frontier) {
    AllSolutions.search(
        run,
        frontier,
        () -> search(run, portfolio(run), Stage::isLocal),
        () -> search(run, portfolio(run), stage -> stage.compareTo(Stage.INTERVAL) > 0));
  }

  @Override
  public void searchFurther(Run run) {
    portfolio(run).searchAtRandom(ROUNDS_PAST_STATIONARY + run.setting(EFFORT));
  }

  private static Portfolio portfolio(Run run) {
    return new Portfolio(run, run.setting(EFFORT));
  }

  private static boolean search(Run run, Portfolio portfolio, Predicate<Stage> wanted) {
    for (Stage stage : run.setting(STAGES).list) {
      if (wanted.test(stage) && run.mayContinue() && portfolio.run(stage)) {
        return true;
      }
    }
    return false;
  }
}
