package dev.gapzero.io.output;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes users' text as CSV fields that a spreadsheet will not run as formulas. */
public final class CsvText {
  private static final String STARTS_A_FORMULA = "=+-@";

  /** Semicolons and tabs end a field in some locales, and a formula could begin after them. */
  private static final String NEEDS_QUOTES = ",\"\r\n;\t";

  private static final Pattern SIGNED_NUMBER =
      Pattern.compile("[+-](\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  private CsvText() {}

  /** One field, quoted as in RFC 4180. Text that would be a formula gets a leading apostrophe. */
  public static String field(String text) {
    String safe = inert(text);
    for (int k = 0; k < safe.length(); k++) {
      if (NEEDS_QUOTES.indexOf(safe.charAt(k)) >= 0) {
        return '"' + safe.replace("\"", "\"\"") + '"';
      }
    }
    return safe;
  }

  /** Fields joined by commas, with a line feed at the end. */
  public static String line(List<String> texts) {
    return texts.stream().map(CsvText::field).collect(Collectors.joining(",", "", "\n"));
  }

  /** The text as a cell must hold it, for writers that do their own quoting. */
  public static String inert(String text) {
    String visible = text.stripLeading();
    boolean formula =
        !visible.isEmpty()
            && STARTS_A_FORMULA.indexOf(visible.charAt(0)) >= 0
            && !SIGNED_NUMBER.matcher(visible).matches();
    return formula ? "'" + text : text;
  }
}
