package dev.gapzero.io.nfg;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Real;
import dev.gapzero.expr.exact.Rational;
import java.math.BigDecimal;

/** The words, numbers, braces and quoted labels of a game file. Commas count as blanks. */
final class NfgScanner {
  private static final int LONGEST_NUMBER = 200;
  private static final int LARGEST_EXPONENT = 150;
  private static final int LONGEST_SHOWN = 20;

  private final String file;
  private final String text;
  private int at;

  /** Where the last thing that was looked at starts. */
  private int start;

  NfgScanner(String file, String text) {
    this.file = file;
    this.text = text;
  }

  /** The next character that is no blank, or 0 at the end. */
  char peek() {
    while (at < text.length() && isBlank(text.charAt(at))) {
      at++;
    }
    start = at;
    return at < text.length() ? text.charAt(at) : 0;
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || c == ',' || Character.isSpaceChar(c);
  }

  boolean accept(char brace) {
    boolean found = peek() == brace;
    at += found ? 1 : 0;
    return found;
  }

  void expect(char brace, String what) {
    if (!accept(brace)) {
      throw needs("'" + brace + "' " + what);
    }
  }

  String word() {
    peek();
    while (at < text.length() && !isBlank(text.charAt(at)) && "{}\"".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(start, at);
  }

  String label(String what) {
    if (!accept('"')) {
      throw needs(what + " in double quotes");
    }
    StringBuilder label = new StringBuilder();
    for (; at < text.length() && text.charAt(at) != '"'; at++) {
      at += text.startsWith("\\\"", at) || text.startsWith("\\\\", at) ? 1 : 0;
      label.append(text.charAt(at));
    }
    if (at++ == text.length()) {
      throw error("this label never ends; close it with a double quote");
    }
    return label.toString();
  }

  int whole(String what, int least, int most) {
    String word = word();
    try {
      int number = Integer.parseInt(word);
      if (number >= least && number <= most) {
        return number;
      }
    } catch (NumberFormatException notWhole) {
      // It is refused below, as one out of range is.
    }
    throw needs(what + " from " + least + " to " + most);
  }

  /** A whole number, a decimal or a fraction, exactly. */
  Real payoff() {
    String word = word();
    int slash = word.indexOf('/');
    Rational value = decimal(slash < 0 ? word : word.substring(0, slash));
    Rational divisor = slash < 0 ? Rational.ONE : decimal(word.substring(slash + 1));
    if (divisor.signum() == 0) {
      throw error("this payoff divides by zero; correct it");
    }
    return Real.of(slash < 0 ? value : value.times(divisor.inverse()));
  }

  private Rational decimal(String digits) {
    try {
      if (digits.length() <= LONGEST_NUMBER) {
        BigDecimal number = new BigDecimal(digits);
        if (Math.abs((long) number.precision() - number.scale()) <= LARGEST_EXPONENT) {
          return Rational.of(number);
        }
        throw error("this payoff lies outside 1e-150 to 1e150 in size; rescale the payoffs");
      }
    } catch (NumberFormatException notANumber) {
      // It is refused below, as one that is too long is.
    }
    throw needs("a payoff such as 3, -0.5 or 2/7");
  }

  InputException needs(String what) {
    int end = start;
    while (end < Math.min(text.length(), start + LONGEST_SHOWN) && !isBlank(text.charAt(end))) {
      end++;
    }
    return error(
        what
            + " is needed here, "
            + (end == start ? "but the file ends" : "not '" + text.substring(start, end) + "'"));
  }

  InputException error(String message) {
    int line = 1;
    int lineStart = 0;
    for (int k = 0; k < start; k++) {
      if (text.charAt(k) == '\n' || (text.charAt(k) == '\r' && !text.startsWith("\n", k + 1))) {
        line++;
        lineStart = k + 1;
      }
    }
    return new InputException(new Place(file, line, start - lineStart + 1), message);
  }
}
