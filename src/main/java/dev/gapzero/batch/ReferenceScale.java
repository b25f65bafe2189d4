package dev.gapzero.batch;

/**
 * The numbers that a {@link ReferencePoint} gives each unknown and its row. They are run-time
 * parameters of the procedures, after the model's own, and they scale with the model's units.
 */
enum ReferenceScale {
  /** A point at which F is defined, to backtrack to from a start at which it is not. */
  BASE,
  /** The change in the variable that would move one of its rows by that row's size. */
  VARIABLE,
  /** The variable's own magnitude, or a share of {@link #VARIABLE} if it is near zero. */
  MAGNITUDE,
  /** One over the size of the row's terms. */
  INVERSE_ROW,
  /** The size of the row's terms as it is, and so perhaps zero. */
  TERMS,
  /** Turns a distance to a bound into the row's units. */
  DISTANCE_WEIGHT,
  /** What stands on the diagonal of a row that does not depend on its own variable. */
  REGULARIZATION,
  /** One if the reference point is a verified solution, so that the check may rely on its sizes. */
  VERIFIED;

  @SuppressWarnings("EnumOrdinal") // The parameters are laid out in this order.
  int parameter(int modelParameters, int unknowns, int i) {
    return modelParameters + ordinal() * unknowns + i;
  }
}
