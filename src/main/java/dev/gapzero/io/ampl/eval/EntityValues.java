package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one set, parameter or variable: those that were given, and those computed so far.
 */
class EntityValues<T> {
  final Map<Tuple, Given<T>> given = new LinkedHashMap<>();
  final Memo<T> memo = new Memo<>();
  @Nullable Given<T> defaultInData;

  /** What data or {@code let} say of an entry, if anything. */
  final @Nullable Given<T> givenOrDefault(Tuple key) {
    return given.isEmpty() ? defaultInData : given.getOrDefault(key, defaultInData);
  }

  /** {@code reset data}. */
  final void clear() {
    given.clear();
    defaultInData = null;
    memo.forget();
  }

  /** {@code update data}: the values stay, but data may replace them. */
  final void allowNewData() {
    given.replaceAll((key, old) -> new Given<>(old.value(), old.place(), false));
  }
}
