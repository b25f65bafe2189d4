package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the caller says of parameters: values that beat the files, and which to keep variable. */
public final class Overrides {
  /** {@code c[3]}, or with an empty key all entries of {@code c}. */
  record Name(String written, String stem, Tuple key) {}

  /** What is said of one parameter. The empty key stands for all entries. */
  static final class OfParam {
    private final Map<Tuple, String> values = new HashMap<>();
    private final Set<Tuple> kept = new HashSet<>();

    @Nullable String value(Tuple key) {
      return values.getOrDefault(key, values.get(Tuple.EMPTY));
    }

    boolean keeps(Tuple key) {
      return kept.contains(key) || kept.contains(Tuple.EMPTY);
    }
  }

  private final Map<String, OfParam> byStem = new LinkedHashMap<>();
  private final List<Name> set = new ArrayList<>();
  private final List<Name> kept = new ArrayList<>();

  /**
   * Reads the names.
   *
   * @param values in order: a later one beats an earlier
   * @param keptNames the run-time parameters
   */
  public Overrides(List<Map.Entry<String, String>> values, List<String> keptNames) {
    for (Map.Entry<String, String> value : values) {
      Name name = parse(value.getKey());
      set.add(name);
      if (name.key.size() == 0) {
        of(name).values.clear();
      }
      of(name).values.put(name.key, value.getValue());
    }
    for (String written : keptNames) {
      Name name = parse(written);
      kept.add(name);
      of(name).kept.add(name.key);
    }
  }

  private OfParam of(Name name) {
    return byStem.computeIfAbsent(name.stem, unused -> new OfParam());
  }

  @Nullable OfParam of(Entity.Param param) {
    return byStem.get(param.name);
  }

  List<Name> set() {
    return set;
  }

  List<Name> kept() {
    return kept;
  }

  private static Name parse(String written) {
    String name = written.strip();
    int bracket = name.indexOf('[');
    if (bracket < 0) {
      return new Name(name, name, Tuple.EMPTY);
    }
    if (!name.endsWith("]")) {
      throw new InputException(name + " is not a name; write it as c, c[3] or p[C,1]");
    }
    List<Object> parts = new ArrayList<>();
    int start = bracket + 1;
    char quote = 0;
    for (int at = start; at < name.length(); at++) {
      char c = name.charAt(at);
      if (at == name.length() - 1 || (c == ',' && quote == 0)) {
        parts.add(atom(name.substring(start, at)));
        start = at + 1;
      } else if (c == quote || (quote == 0 && (c == '\'' || c == '"'))) {
        quote = c == quote ? 0 : c;
      }
    }
    return new Name(name, name.substring(0, bracket).strip(), new Tuple(parts.toArray()));
  }

  /** A number, a string in quotes, or any other text as it stands. */
  static Object atom(String written) {
    String text = written.strip();
    for (String quote : List.of("'", "\"")) {
      if (text.length() > 1 && text.startsWith(quote) && text.endsWith(quote)) {
        return text.substring(1, text.length() - 1).replace(quote + quote, quote);
      }
    }
    Double number = Numerals.parse(text);
    return number != null ? number : text;
  }
}
