package dev.gapzero.io.ampl.script;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.text.Labels;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** C's formats, as AMPL's {@code printf} has them. Java's own differ in %g and in rounding. */
final class Printf {
  private static final Pattern PART =
      Pattern.compile(
          "\\\\(?<escape>[nrt\\\\])|%(?<flags>[-+ 0#]*+)(?<width>\\*|\\d++)?"
              + "(?:\\.(?<precision>\\*|\\d*+))?l?(?<kind>(?s:.)?)");
  private static final int WIDEST = 1000;

  private final Iterator<Object> arguments;
  private final Place place;

  private Printf(Iterator<Object> arguments, Place place) {
    this.arguments = arguments;
    this.place = place;
  }

  /** The format is used again for as long as there are arguments left that it takes. */
  static String format(String format, List<Object> arguments, Place place) {
    Printf printf = new Printf(arguments.iterator(), place);
    boolean takes = PART.matcher(format).results().anyMatch(Printf::takesArgument);
    StringBuilder text = new StringBuilder();
    do {
      Matcher part = PART.matcher(format);
      while (part.find()) {
        part.appendReplacement(text, Matcher.quoteReplacement(printf.convert(part)));
      }
      part.appendTail(text);
    } while (takes && printf.arguments.hasNext());
    return text.toString();
  }

  private static boolean takesArgument(MatchResult part) {
    return part.group().startsWith("%") && !part.group().endsWith("%");
  }

  /** As {@code %.Ng} shows a number. With 0 digits it gets as many as tell it from all others. */
  static String general(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        digits > 0
            ? new BigDecimal(value).round(new MathContext(digits, RoundingMode.HALF_EVEN))
            : new BigDecimal(Tuple.text(value));
    rounded = rounded.stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < (digits > 0 ? digits : 16)
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + exponent(exponent);
  }

  static String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal size = new BigDecimal(Math.abs(value)).setScale(decimals, RoundingMode.HALF_EVEN);
    return (value < 0 && size.signum() > 0 ? "-" : "") + size.toPlainString();
  }

  private static String scientific(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        new BigDecimal(value).round(new MathContext(decimals + 1, RoundingMode.HALF_EVEN));
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded
            .scaleByPowerOfTen(-exponent)
            .setScale(decimals, RoundingMode.UNNECESSARY)
            .toPlainString()
        + exponent(exponent);
  }

  private static String exponent(int exponent) {
    return (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
  }

  private String convert(Matcher part) {
    String escape = part.group("escape");
    if (escape != null) {
      return ("\\" + escape).translateEscapes();
    }
    String kind = part.group("kind");
    if (kind.equals("%")) {
      return "%";
    }
    int width = count(part.group("width"), 0);
    int precision = count(part.group("precision"), -1);
    String flags = part.group("flags") + (width < 0 ? "-" : "");
    int decimals = precision < 0 ? 6 : precision;
    String text =
        switch (kind) {
          case "s", "q", "Q" -> text(kind, precision);
          case "d", "i", "u" -> whole(number());
          case "f", "F" -> fixed(number(), decimals);
          case "e", "E" -> scientific(number(), decimals);
          case "g", "G" -> general(number(), decimals);
          default ->
              throw new InputException(
                  place, "the format has '" + part.group() + "'; use %d, %e, %f, %g, %s, %q or %%");
        };
    boolean numeric = !"sqQ".contains(kind);
    if (numeric && !text.startsWith("-")) {
      text = (flags.contains("+") ? "+" : flags.contains(" ") ? " " : "") + text;
    }
    text = "EG".contains(kind) ? text.toUpperCase(Locale.ROOT) : text;
    return padded(text, Math.abs(width), flags, numeric);
  }

  private static String whole(double value) {
    return fixed(Math.copySign(Math.floor(Math.abs(value) + 0.5), value), 0);
  }

  private String text(String kind, int longest) {
    Object value = next();
    String text = Tuple.text(value);
    if (value instanceof String && !kind.equals("s")) {
      return kind.equals("q") ? Printing.label(value) : Labels.quoted(text);
    }
    return longest >= 0 && longest < text.length() ? text.substring(0, longest) : text;
  }

  private static String padded(String text, int width, String flags, boolean numeric) {
    int missing = Math.max(0, width - text.length());
    if (flags.contains("-")) {
      return text + " ".repeat(missing);
    }
    if (numeric && flags.contains("0")) {
      int sign = "+- ".indexOf(text.charAt(0)) >= 0 ? 1 : 0;
      return text.substring(0, sign) + "0".repeat(missing) + text.substring(sign);
    }
    return " ".repeat(missing) + text;
  }

  private int count(@Nullable String written, int absent) {
    if (written == null) {
      return absent;
    }
    double count = written.equals("*") ? number() : Double.parseDouble("0" + written);
    if (!(Math.abs(count) <= WIDEST)) {
      throw new InputException(place, "a width or a precision may be at most " + WIDEST);
    }
    return (int) count;
  }

  private double number() {
    Object value = next();
    if (value instanceof Double number) {
      return number;
    }
    throw new InputException(place, "the format wants a number for '" + value + "'; use %s there");
  }

  private Object next() {
    if (!arguments.hasNext()) {
      throw new InputException(place, "the format wants more values than it is given; add some");
    }
    return arguments.next();
  }
}
