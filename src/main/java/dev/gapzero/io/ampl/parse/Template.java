package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A slice in a data statement, such as {@code [a,*,*]}, with null for each star. */
record Template(List<@Nullable Object> parts) {
  /** All stars. */
  static Template open(int size) {
    return new Template(Collections.nCopies(size, null));
  }

  int size() {
    return parts.size();
  }

  int free() {
    return Collections.frequency(parts, null);
  }

  /** The tuple that has the labels in place of the stars. */
  Tuple filled(Tuple labels) {
    Object[] filled = new Object[parts.size()];
    for (int k = 0, next = 0; k < filled.length; k++) {
      Object part = parts.get(k);
      filled[k] = part != null ? part : labels.get(next++);
    }
    return new Tuple(filled);
  }

  /** This template, if it has the size that an entity's data needs. */
  Template fitted(int wanted, Entity entity, Place place) {
    if (size() != wanted) {
      throw new InputException(
          place,
          entity.name
              + " has dimension "
              + wanted
              + ", but this data has "
              + size()
              + "; see its declaration at "
              + entity.place);
    }
    return this;
  }
}
