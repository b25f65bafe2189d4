package dev.gapzero.merit;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The merit functions. Π projects on the feasible set S, and d stands for x - y. */
public enum Merit {
  /** ‖x - Π(x - F)‖. */
  NATURAL,
  /** The maximum of ⟨F, d⟩ over y in S. */
  GAP,
  /** The maximum of ⟨F, d⟩ - (α/2) ‖d‖² over y in S. */
  REGULARIZED_GAP,
  /** The regularised gap at α, less that at β. */
  D_GAP,
  /** The regularised gap with the constraints linearised at x. */
  LINEARIZED_GAP,
  /** The D-gap with the constraints linearised at x. */
  LINEARIZED_D_GAP,
  /** Half the squared norm of the Fischer–Burmeister system of the KKT form. */
  FISCHER_BURMEISTER,
  /** ‖F(Π z) + z - Π z‖, whose zeros z project on the solutions. */
  NORMAL_MAP,
  /** The regularised gap, plus ρ times the largest violation of a constraint. */
  PENALTY;

  public static Merit named(String name) {
    for (Merit merit : values()) {
      if (merit.toString().equals(name)) {
        return merit;
      }
    }
    List<String> names = names(values());
    throw new InputException(
        "there is no merit function "
            + name
            + "; there are "
            + String.join(", ", names)
            + Spelling.didYouMean(name, names));
  }

  public static List<String> names(Merit... merits) {
    return Stream.of(merits).map(Merit::toString).toList();
  }

  /** Whether it means nothing outside the feasible set, where it may be zero or negative. */
  public boolean needsFeasiblePoints() {
    return this == GAP || this == REGULARIZED_GAP || this == LINEARIZED_GAP;
  }

  /** Whether it is the difference of two regularised gaps. */
  public boolean isDifference() {
    return this == D_GAP || this == LINEARIZED_D_GAP;
  }

  /** The name by which users choose it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
