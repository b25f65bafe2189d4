package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import java.util.List;

/** What a row says, before its indices have values. */
public sealed interface RowForm {
  /**
   * One, two or three expressions, joined by the same operator: {@code <=}, {@code >=} or {@code
   * =}.
   */
  record Relation(Place place, Operator operator, List<Scalar> sides) implements RowForm {
    public boolean isBare() {
      return sides.size() == 1;
    }

    public boolean isSingleInequality() {
      return sides.size() == 2 && operator != Operator.EQUAL;
    }
  }

  /** Two single inequalities, or a double inequality or an equation and then a bare expression. */
  record ComplementsForm(Relation first, Relation second) implements RowForm {}

  record ComponentForm(Scalar variable, Scalar function) implements RowForm {}

  record EquilibriumForm(Scalar bifunction) implements RowForm {}

  record ObjectiveForm(boolean maximize, List<VariableSlice> over, Scalar value)
      implements RowForm {}

  /**
   * Some entries of an entity, as in {@code {j in J} x[i,j]}. Without subscripts it selects all.
   */
  record VariableSlice(Place place, Indexing over, Entity entity, List<Scalar> subscripts) {}
}
