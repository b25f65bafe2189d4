package dev.gapzero.io.text;

/** Shows users' labels in the names of entries and in messages. */
public final class Labels {
  private static final int LONGEST_SHOWN = 40;

  private Labels() {}

  /** Whether a label could be mistaken for several subscripts, or for their end. */
  public static boolean hasPunctuation(String label) {
    for (int k = 0; k < label.length(); k++) {
      if (",[]'\"".indexOf(label.charAt(k)) >= 0) {
        return true;
      }
    }
    return false;
  }

  /** In single quotes, as AMPL writes a string. */
  public static String quoted(String label) {
    return "'" + label.replace("'", "''") + "'";
  }

  /** Replaces each control character, so that a label cannot steer a terminal. */
  public static String printable(String label, char replacement) {
    char[] letters = label.toCharArray();
    for (int k = 0; k < letters.length; k++) {
      letters[k] = Character.isISOControl(letters[k]) ? replacement : letters[k];
    }
    return new String(letters);
  }

  public static String shortened(String label) {
    return label.length() > LONGEST_SHOWN ? label.substring(0, LONGEST_SHOWN) + "..." : label;
  }
}
