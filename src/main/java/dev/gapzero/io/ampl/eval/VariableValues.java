package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** A variable's values are its starts, or the formulas of a defined variable. */
final class VariableValues extends EntityValues<Object> {
  final Set<Tuple> fixed = new HashSet<>();

  /** Each entry's number among the model's variables, once they are counted. */
  final Map<Tuple, Integer> numbers = new LinkedHashMap<>();
}
