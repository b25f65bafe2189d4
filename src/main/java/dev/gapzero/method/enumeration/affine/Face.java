package dev.gapzero.method.enumeration.affine;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The face of a polyhedron on which some variables are zero. It may be empty, though it is not
 * known to be. Its exact dictionary is computed only when doubles cannot answer a question.
 */
final class Face {
  private final @Nullable Face parent;
  private final int zero;
  private final PivotBudget budget;
  private RoundedDictionary rounded;
  private @Nullable ExactDictionary exact;
  private boolean empty;
  private boolean seemsToExist = true;
  private boolean missedNarrowly;

  Face(ExactDictionary whole, PivotBudget budget) {
    this(null, -1, new RoundedDictionary(whole, budget), budget);
    exact = whole;
  }

  private Face(@Nullable Face parent, int zero, RoundedDictionary rounded, PivotBudget budget) {
    this.parent = parent;
    this.zero = zero;
    this.rounded = rounded;
    this.budget = budget;
  }

  Face where(int variable) {
    Face face = new Face(this, variable, new RoundedDictionary(rounded), budget);
    RoundedDictionary.Feasibility outcome = face.rounded.fixAtZero(variable);
    if (outcome == RoundedDictionary.Feasibility.PROVED_EMPTY) {
      face.empty = true;
    } else if (outcome != RoundedDictionary.Feasibility.SEEMS_FEASIBLE) {
      face.seemsToExist = outcome == RoundedDictionary.Feasibility.NEAR_TIE;
      ExactDictionary dictionary = face.exact();
      face.rounded = dictionary == null ? face.rounded : new RoundedDictionary(dictionary, budget);
    }
    return face;
  }

  boolean isKnownEmpty() {
    return empty;
  }

  /** Whether a face of this one was empty by about as little as rounding the data could explain. */
  boolean hasNearMiss() {
    return missedNarrowly;
  }

  RoundedDictionary rounded() {
    return rounded;
  }

  /** Null if the face is empty. */
  @Nullable ExactDictionary exact() {
    if (exact == null && !empty) {
      ExactDictionary wider = Objects.requireNonNull(parent).exact();
      ExactDictionary own = wider == null ? null : new ExactDictionary(wider);
      exact = own != null && own.fixAtZero(zero) ? own : null;
      empty = exact == null;
      for (Face face = this; empty && seemsToExist && face != null; face = face.parent) {
        face.missedNarrowly = true;
      }
    }
    return exact;
  }

  /** True only if a variable is certainly zero all over the face. */
  boolean forcesZero(int variable) {
    if (!rounded.isFixed(variable)
        && (!rounded.isDegenerate() || rounded.seemsPositive(variable))) {
      return false;
    }
    ExactDictionary dictionary = exact();
    return dictionary == null || !dictionary.canBePositive(variable);
  }
}
