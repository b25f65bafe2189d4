package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Op;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The names of the built-in functions of numbers and strings, and how many arguments each takes.
 */
public final class BuiltIns {
  private record Arity(int least, int most) {}

  private static final Map<String, Arity> ARITIES = new HashMap<>();

  private static final Map<String, Op> ELEMENTARY = new HashMap<>();

  static {
    for (Op op : Op.values()) {
      if (op.isNamedFunction()) {
        ELEMENTARY.put(op.spelling(), op);
      }
    }
    define(0, 0, "Uniform01 Normal01 Exponential Irand224");
    define(1, 1, String.join(" ", ELEMENTARY.keySet()));
    define(1, 1, "ceil sign trial length num char ichar");
    define(1, 2, "round trunc");
    define(2, 2, "atan2 signpower precision Uniform Normal");
    define(2, 3, "substr");
    define(1, Integer.MAX_VALUE, "min max");
  }

  private BuiltIns() {}

  private static void define(int least, int most, String names) {
    for (String name : names.split(" ", -1)) {
      ARITIES.put(name, new Arity(least, most));
    }
  }

  public static Set<String> names() {
    return ARITIES.keySet();
  }

  public static boolean has(String name) {
    return ARITIES.containsKey(name);
  }

  /** The random functions are those that AMPL spells with a capital. */
  public static boolean isRandom(String name) {
    return Character.isUpperCase(name.charAt(0));
  }

  public static void checkCount(Token name, int count) {
    Arity arity = ARITIES.get(name.text());
    if (arity != null && (count < arity.least || count > arity.most)) {
      throw new InputException(
          name.place(),
          name.text()
              + " takes "
              + arity.least
              + (arity.most > arity.least ? " or " + arity.most : "")
              + (arity.most == 1 ? " argument" : " arguments")
              + ", not "
              + count);
    }
  }

  /** The graph's own function of one argument that has this name, if there is one. */
  public static @Nullable Op elementary(String name) {
    return ELEMENTARY.get(name);
  }
}
