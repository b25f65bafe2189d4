package dev.gapzero.model;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Looks up names as users write them: {@code x[3]}, {@code p[C, 1]}, or {@code x} for all entries.
 */
@Internal
public final class Names {
  private Names() {}

  /** An immutable copy that {@link #find} and {@code indexOf} search in constant time. */
  public static List<String> indexed(List<String> names) {
    return NameList.of(names);
  }

  /** The positions that a name selects, which may be none. */
  public static int[] find(String name, List<String> known) {
    int exact = known.indexOf(name);
    if (exact >= 0) {
      return new int[] {exact};
    }
    return NameList.of(known).matching(plain(name)).stream().mapToInt(k -> k).toArray();
  }

  /**
   * The positions that a name selects, at least one.
   *
   * @param what what the names are, for the message: {@code variable}, say
   */
  public static int[] select(String name, List<String> known, String what) {
    int[] found = find(name, known);
    if (found.length == 0) {
      Set<String> stems = new LinkedHashSet<>();
      known.forEach(other -> stems.add(stem(other)));
      String hint =
          stems.contains(stem(name))
              ? "; there are "
                  + few(known.stream().filter(other -> stem(other).equals(stem(name))).toList())
              : Spelling.didYouMean(stem(name), stems);
      throw new InputException(
          "the model has no "
              + what
              + " "
              + name
              + (hint.isEmpty() && !known.isEmpty()
                  ? "; there are " + few(List.copyOf(stems))
                  : hint));
    }
    return found;
  }

  /** Lists a few names in a message. */
  public static String few(List<String> names) {
    int shown = Math.min(names.size(), 5);
    return String.join(", ", names.subList(0, shown))
        + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
  }

  /** A name without its subscripts. */
  public static String stem(String name) {
    int bracket = name.indexOf('[');
    return bracket < 0 ? name : name.substring(0, bracket);
  }

  /** Drops quotes, and the blanks around subscripts. */
  static String plain(String name) {
    return name.replace("'", "")
        .replace("\"", "")
        .replace(", ", ",")
        .replace("[ ", "[")
        .replace(" ]", "]")
        .strip();
  }
}
