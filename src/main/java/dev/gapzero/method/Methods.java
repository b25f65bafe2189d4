package dev.gapzero.method;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.method.auto.Auto;
import dev.gapzero.method.descent.DescentMethods;
import dev.gapzero.method.enumeration.EnumerationMethods;
import dev.gapzero.method.evolution.EvolutionMethods;
import dev.gapzero.method.newton.NewtonMethods;
import dev.gapzero.method.partition.PartitionMethods;
import dev.gapzero.method.simplicial.SimplicialMethods;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Setting;
import java.util.List;
import java.util.stream.Stream;

/** Finds methods by name, and checks that one fits its options and its problem. */
public final class Methods {
  private static final List<Method> ALL =
      Stream.of(
              List.<Method>of(new Auto()),
              NewtonMethods.all(),
              DescentMethods.all(),
              PartitionMethods.all(),
              EvolutionMethods.all(),
              SimplicialMethods.all(),
              EnumerationMethods.all())
          .flatMap(List::stream)
          .toList();

  private Methods() {}

  public static List<Method> all() {
    return ALL;
  }

  public static Method named(String name) {
    for (Method method : ALL) {
      if (method.name().equals(name)) {
        return method;
      }
    }
    String hint = Spelling.didYouMean(name, ALL.stream().map(Method::name).toList());
    throw new InputException(
        "there is no method "
            + name
            + (hint.isEmpty() ? "; " + Control.LIST_METHODS + " lists them" : hint));
  }

  /** The methods that can be tried on a problem. */
  public static List<String> namesFor(Problem problem) {
    return ALL.stream()
        .filter(method -> method.needs(problem).isEmpty())
        .map(Method::name)
        .toList();
  }

  /** The method that the options name, once it is known to fit. */
  public static Method choose(Options options, Problem problem) {
    Method method = named(options.method());
    options.settings().forEach((name, text) -> checkSetting(method, name, text));
    String merit = options.merit();
    if (merit != null && !method.merits().contains(merit)) {
      throw new InputException(
          method.merits().isEmpty()
              ? method.name()
                  + " has no choice of merit function; name no "
                  + Control.MERIT
                  + ", or choose one of "
                  + String.join(
                      ", ",
                      ALL.stream().filter(m -> !m.merits().isEmpty()).map(Method::name).toList())
              : method.name()
                  + " cannot use the merit function "
                  + merit
                  + "; it takes "
                  + String.join(", ", method.merits())
                  + Spelling.didYouMean(merit, method.merits()));
    }
    method
        .needs(problem)
        .ifPresent(
            need -> {
              throw new InputException(
                  method.name()
                      + " needs "
                      + need
                      + ", and this is "
                      + problem.structure().kind().description()
                      + "; methods that can take it: "
                      + String.join(", ", namesFor(problem)));
            });
    return method;
  }

  private static void checkSetting(Method method, String name, String text) {
    for (Setting<?> setting : method.settings()) {
      if (setting.name().equals(name)) {
        var unused = setting.parser().apply(text);
        return;
      }
    }
    List<String> names = method.settings().stream().map(Setting::name).toList();
    throw new InputException(
        method.name()
            + " has no setting "
            + name
            + (names.isEmpty()
                ? "; it has none"
                : "; it has " + String.join(", ", names) + Spelling.didYouMean(name, names)));
  }
}
