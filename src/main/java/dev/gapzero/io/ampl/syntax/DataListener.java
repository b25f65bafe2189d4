package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.Place;

/** Takes the items of data statements as they are parsed, since a statement may hold millions. */
public interface DataListener {
  /** Begins the list of members of one entry of a set. */
  void beginSet(Entity.Set set, Tuple subscripts, Place place);

  /** Adds to the set that was begun last. */
  void member(Entity.Set set, Tuple member, Place place);

  /** An entry of a parameter, or a variable's start. */
  void value(Entity.Valued entity, Tuple key, Object value, Place place);

  void defaultValue(Entity.Valued entity, Object value, Place place);
}
