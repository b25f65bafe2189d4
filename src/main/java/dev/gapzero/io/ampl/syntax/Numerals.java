package dev.gapzero.io.ampl.syntax;

import org.jspecify.annotations.Nullable;

/** AMPL's spelling of numbers, in which the exponent may be marked with d as well as e. */
public final class Numerals {
  private Numerals() {}

  /** Where the unsigned number that starts at a position ends; the position itself if none does. */
  public static int end(String text, int start) {
    int at = afterDigits(text, start);
    boolean digits = at > start;
    if (text.startsWith(".", at) && !text.startsWith("..", at)) {
      int fraction = at + 1;
      at = afterDigits(text, fraction);
      digits |= at > fraction;
    }
    if (!digits) {
      return start;
    }
    if (at < text.length() && "eEdD".indexOf(text.charAt(at)) >= 0) {
      int exponent = afterSign(text, at + 1);
      int end = afterDigits(text, exponent);
      return end > exponent ? end : at;
    }
    return at;
  }

  /** The number that a whole word spells, with its sign, if it spells one. */
  public static @Nullable Double parse(String word) {
    int start = afterSign(word, 0);
    if (word.length() == start + 8 && word.regionMatches(true, start, "Infinity", 0, 8)) {
      return word.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return word.length() > start && end(word, start) == word.length() ? value(word) : null;
  }

  public static double value(String numeral) {
    return Double.parseDouble(numeral.replace('d', 'e').replace('D', 'e')) + 0.0;
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static int afterDigits(String text, int start) {
    int at = start;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
