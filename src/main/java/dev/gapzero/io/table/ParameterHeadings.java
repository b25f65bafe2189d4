package dev.gapzero.io.table;

import dev.gapzero.base.Spelling;
import dev.gapzero.model.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Tells which of a table's headings name a model's parameters. */
public final class ParameterHeadings {
  /** Numbered rows often have these headings, which a short parameter's name may resemble. */
  private static final Set<String> COUNTERS =
      Set.of("id", "no", "nr", "row", "run", "case", "index");

  private final Set<String> stems = new LinkedHashSet<>();

  /** By its lower case, each name that no other shares it with. */
  private final Map<String, String> byLowerCase = new HashMap<>();

  /** The names are those of the parameters, and of any of their entries. */
  public ParameterHeadings(Collection<String> names) {
    for (String name : names) {
      stems.add(stem(name));
      for (String form : List.of(name, stem(name))) {
        byLowerCase.merge(
            form.toLowerCase(Locale.ROOT), form, (one, other) -> one.equals(other) ? one : "");
      }
    }
  }

  Set<String> stems() {
    return stems;
  }

  static String stem(String heading) {
    return heading.endsWith("]") ? Names.stem(heading).strip() : heading;
  }

  boolean isExact(String heading) {
    return stems.contains(stem(heading));
  }

  /** The heading as the model spells it, or an empty text if it is no parameter in any case. */
  String parameter(String heading) {
    String whole = byLowerCase.getOrDefault(heading.toLowerCase(Locale.ROOT), "");
    if (isExact(heading)) {
      return whole.startsWith(stem(heading) + "[") ? whole : heading;
    }
    if (!whole.isEmpty()) {
      return whole;
    }
    String stem = byLowerCase.getOrDefault(stem(heading).toLowerCase(Locale.ROOT), "");
    return stem.isEmpty() ? "" : stem + heading.substring(stem(heading).length());
  }

  /**
   * For each heading the parameter that it names, or an empty text. One that differs in letter case
   * counts, unless another column is headed by that parameter already.
   */
  public List<String> parameters(List<String> headings, Collection<String> labels) {
    Set<String> taken = new LinkedHashSet<>(headings);
    List<String> names = new ArrayList<>();
    for (String heading : headings) {
      String name = labels.contains(heading) ? "" : parameter(heading);
      names.add(name.equals(heading) || taken.add(name) ? name : "");
    }
    return names;
  }

  /** For a heading that is no parameter: "; did you mean …?" if it is nearly one, else nothing. */
  public String misspelling(String heading) {
    return COUNTERS.contains(heading.toLowerCase(Locale.ROOT))
        ? ""
        : Spelling.didYouMean(heading.split("[\\[(]", -1)[0].strip(), stems);
  }

  /** Says which headings were taken for a parameter of another letter case. */
  public static void note(List<String> headings, List<String> parameters, Consumer<String> notes) {
    for (int k = 0; k < headings.size(); k++) {
      if (!parameters.get(k).isEmpty() && !parameters.get(k).equals(headings.get(k))) {
        notes.accept(
            "the column " + headings.get(k) + " is taken as the parameter " + parameters.get(k));
      }
    }
  }
}
