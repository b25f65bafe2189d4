package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.sweep.ScenarioChoice;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.Law;
import dev.gapzero.sweep.Sampling;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options of a Monte Carlo sweep. */
final class DrawOptions {
  @Option(
      names = "--draw",
      arity = "1..*",
      paramLabel = "NAME=LAW",
      parameterConsumer = AssignmentsOnly.class,
      description =
          "Draw a parameter from uniform(A,B), normal(MEAN,SD), lognormal(MU,SIGMA) or"
              + " triangular(A,MODE,B).")
  private List<String> draws = new ArrayList<>();

  @Option(names = "--samples", paramLabel = "N", description = "How many rows to draw.")
  private @Nullable String samples;

  @Option(
      names = "--sampling",
      paramLabel = "KIND",
      description = "How the draws are spread: random (the default) or sobol.")
  private @Nullable String sampling;

  /** Takes the option's first word, and those after it that are assignments and so no files. */
  static final class AssignmentsOnly implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli's interface has a Stack.
    public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
      List<String> draws = option.getValue();
      do {
        draws.add(words.isEmpty() ? "" : words.pop());
      } while (!words.isEmpty() && words.peek().matches("[^-].*=.*\\)\\s*"));
    }
  }

  boolean isGiven() {
    if (draws.isEmpty() && (samples != null || sampling != null)) {
      throw new InputException("--samples and --sampling go with --draw NAME=LAW");
    }
    return !draws.isEmpty();
  }

  ScenarioChoice scenarios() {
    return new ScenarioChoice.Drawn(
        draws.stream().map(DrawOptions::draw).toList(), samples(), sampling());
  }

  private static Draws.Draw draw(String text) {
    if (text.lastIndexOf('=') < 1) {
      throw new InputException(
          "--draw " + text + ": write it as NAME=LAW, as in 'tax=uniform(0,0.5)'");
    }
    Assignment draw = Assignment.parse("--draw", text);
    try {
      return new Draws.Draw(draw.name(), Law.parse(draw.value()));
    } catch (InputException e) {
      throw new InputException(Place.NOWHERE, "--draw " + text + ": " + e.getMessage(), e);
    }
  }

  private long samples() {
    String remedy = "--draw needs --samples with a whole number of rows, such as 100000 or 1e9";
    if (samples == null) {
      throw new InputException(remedy);
    }
    try {
      return new BigDecimal(samples.strip()).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new InputException(Place.NOWHERE, remedy, e);
    }
  }

  private Sampling sampling() {
    for (Sampling kind : Sampling.values()) {
      if (kind.name().equalsIgnoreCase(sampling == null ? "random" : sampling)) {
        return kind;
      }
    }
    throw new InputException("--sampling takes random or sobol, not " + sampling);
  }
}
