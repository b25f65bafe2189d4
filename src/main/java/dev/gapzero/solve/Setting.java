package dev.gapzero.solve;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Numbers;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/**
 * A parameter of a method, which users set by its name.
 *
 * @param parser turns text into a value, or throws an {@link InputException}
 */
@Internal
public record Setting<T>(String name, T byDefault, String description, Function<String, T> parser) {

  /** A number that must pass a test; {@code allowed} completes "it must be …". */
  public static Setting<Double> number(
      String name, double byDefault, String description, DoublePredicate test, String allowed) {
    return new Setting<>(name, byDefault, description, text -> parse(name, text, test, allowed));
  }

  public static Setting<Double> positive(String name, double byDefault, String description) {
    return number(
        name, byDefault, description, v -> v > 0 && Double.isFinite(v), "a positive number");
  }

  public static Setting<Double> nonNegative(String name, double byDefault, String description) {
    return number(
        name, byDefault, description, v -> v >= 0 && Double.isFinite(v), "a number, at least 0");
  }

  public static Setting<Double> fraction(String name, double byDefault, String description) {
    return number(name, byDefault, description, v -> v > 0 && v < 1, "a number between 0 and 1");
  }

  public static Setting<Integer> count(String name, int byDefault, int least, String description) {
    DoublePredicate whole = v -> v >= least && v <= Integer.MAX_VALUE && v == Math.rint(v);
    return new Setting<>(
        name,
        byDefault,
        description,
        text -> (int) parse(name, text, whole, "a whole number, at least " + least));
  }

  /** One of some words, the first of which is the default. */
  public static Setting<String> choice(String name, String description, String... words) {
    List<String> allowed = List.of(words);
    return new Setting<>(
        name,
        words[0],
        description + " (" + String.join(", ", allowed) + ")",
        text -> {
          if (!allowed.contains(text)) {
            throw refusal(name, text, "one of " + String.join(", ", allowed));
          }
          return text;
        });
  }

  public static Setting<Boolean> flag(String name, boolean byDefault, String description) {
    return new Setting<>(
        name,
        byDefault,
        description,
        text ->
            switch (text) {
              case "true", "yes", "1" -> true;
              case "false", "no", "0" -> false;
              default -> throw refusal(name, text, "true or false");
            });
  }

  public String defaultText() {
    return byDefault instanceof Double number ? Numbers.show(number) : String.valueOf(byDefault);
  }

  private static double parse(String name, String text, DoublePredicate test, String allowed) {
    double value;
    try {
      value = Double.parseDouble(text);
    } catch (NumberFormatException e) {
      value = Double.NaN;
    }
    if (Double.isNaN(value) || !test.test(value)) {
      throw refusal(name, text, allowed);
    }
    return value;
  }

  private static InputException refusal(String name, String text, String allowed) {
    return new InputException("the setting " + name + " is '" + text + "'; it must be " + allowed);
  }
}
