package dev.gapzero.sweep;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.expr.Expr;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The probability distribution from which a parameter is drawn. */
public final class Law implements Serializable {
  private static final Pattern CALL = Pattern.compile("\\s*(\\w+)\\s*\\(([^()]*)\\)\\s*");

  private enum LawType {
    UNIFORM("A,B", "A at most B"),
    NORMAL("MEAN,SD", "an SD of at least 0"),
    LOGNORMAL("MU,SIGMA", "a SIGMA of at least 0"),
    TRIANGULAR("A,MODE,B", "A at most MODE, and MODE at most B");

    final String arguments;
    final String condition;

    LawType(String arguments, String condition) {
      this.arguments = arguments;
      this.condition = condition;
    }

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    String form() {
      return word() + "(" + arguments + ")";
    }
  }

  private final LawType kind;
  private final double[] numbers;

  private Law(LawType kind, double... numbers) {
    this.kind = kind;
    this.numbers = numbers;
    int count = kind == LawType.TRIANGULAR ? 3 : 2;
    if (numbers.length != count || !Double.isFinite(numbers[count - 1] - numbers[0])) {
      throw new InputException("write the law as " + kind.form() + ", with finite numbers");
    }
    boolean ordered =
        switch (kind) {
          case UNIFORM -> numbers[0] <= numbers[1];
          case NORMAL, LOGNORMAL -> numbers[1] >= 0;
          case TRIANGULAR -> numbers[0] <= numbers[1] && numbers[1] <= numbers[2];
        };
    if (!ordered) {
      throw new InputException(kind.form() + " needs " + kind.condition);
    }
  }

  public static Law uniform(double low, double high) {
    return new Law(LawType.UNIFORM, low, high);
  }

  public static Law normal(double mean, double standardDeviation) {
    return new Law(LawType.NORMAL, mean, standardDeviation);
  }

  /** The law of exp(x), where x is normal with the given mean and standard deviation. */
  public static Law lognormal(double mu, double sigma) {
    return new Law(LawType.LOGNORMAL, mu, sigma);
  }

  public static Law triangular(double low, double mode, double high) {
    return new Law(LawType.TRIANGULAR, low, mode, high);
  }

  /** Reads a law as {@link #toString} writes it, such as {@code uniform(0.1,0.2)}. */
  public static Law parse(String text) {
    Matcher call = CALL.matcher(text);
    String word = call.matches() ? call.group(1).toLowerCase(Locale.ROOT) : "";
    for (LawType kind : LawType.values()) {
      if (kind.word().equals(word)) {
        return new Law(kind, numbers(call.group(2), kind));
      }
    }
    List<String> words = Stream.of(LawType.values()).map(LawType::word).toList();
    throw new InputException(
        "a law is one of "
            + Stream.of(LawType.values()).map(LawType::form).collect(Collectors.joining(", "))
            + (word.isEmpty() ? "" : Spelling.didYouMean(word, words)));
  }

  private static double[] numbers(String list, LawType kind) {
    try {
      return Stream.of(list.split(",", -1))
          .mapToDouble(number -> new BigDecimal(number.strip()).doubleValue())
          .toArray();
    } catch (NumberFormatException e) {
      throw new InputException(
          Place.NOWHERE, "write the law as " + kind.form() + ", with plain numbers", e);
    }
  }

  /** The value below which the law puts the probability p, which is strictly between 0 and 1. */
  Expr quantile(Expr p) {
    double first = numbers[0];
    double last = numbers[numbers.length - 1];
    return switch (kind) {
      case UNIFORM -> p.times(last - first).plus(first).min(last);
      case NORMAL -> NormalQuantile.of(p).times(last).plus(first);
      case LOGNORMAL -> NormalQuantile.of(p).times(last).plus(first).exp();
      case TRIANGULAR -> {
        double width = last - first;
        double below = width == 0 ? 0 : (numbers[1] - first) / width;
        Expr rising = p.times(below).sqrt().times(width).plus(first);
        Expr falling = p.negate().plus(1).times(1 - below).sqrt().times(-width).plus(last);
        yield p.lessThan(below).choose(rising, falling);
      }
    };
  }

  @Override
  public String toString() {
    return Arrays.stream(numbers)
        .mapToObj(number -> BigDecimal.valueOf(number).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(",", kind.word() + "(", ")"));
  }
}
