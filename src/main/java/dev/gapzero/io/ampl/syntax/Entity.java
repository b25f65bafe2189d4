package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something declared. Its parser sets its attributes after it gets its name, as they may refer to
 * it. Nothing changes them later.
 */
public abstract sealed class Entity {
  public final String name;
  public final Place place;
  public final Indexing indexing;

  Entity(Token name, Indexing indexing) {
    this.name = name.text();
    this.place = name.place();
    this.indexing = indexing;
  }

  /** What it is, as in "x is a variable". */
  public abstract String kind();

  /** A condition of a declaration, such as {@code >= 0}. */
  public record ValueCondition(Operator operator, Syntax operand) {}

  /** An entity whose entries are given, or else computed from a formula in its indices. */
  public abstract static sealed class Valued extends Entity {
    public final List<ValueCondition> restrictions = new ArrayList<>();
    public @Nullable Syntax formula;

    /** Whether the formula is a definition, which nothing may replace, and not a default. */
    public boolean isDefined;

    Valued(Token name, Indexing indexing) {
      super(name, indexing);
    }

    public void requireAssignable(Place where) {
      if (isDefined) {
        throw new InputException(
            where,
            name
                + " is defined by a formula at "
                + place
                + ", so it cannot be given a value; write default there in place of := or =");
      }
    }
  }

  public static final class Set extends Valued {
    public int dimension;

    /** Whether an expression has relied on its dimension. */
    public boolean isUsed;

    public boolean circular;
    public boolean reversed;

    /** A set whose order this one takes. */
    public @Nullable SetOf order;

    public Set(Token name, Indexing indexing) {
      super(name, indexing);
    }

    @Override
    public String kind() {
      return "set";
    }
  }

  public static final class Param extends Valued {
    public boolean symbolic;
    public boolean integer;
    public boolean binary;

    public Param(Token name, Indexing indexing) {
      super(name, indexing);
    }

    @Override
    public String kind() {
      return "parameter";
    }
  }

  /** A variable. Its values are its starts, or the formulas of a defined variable. */
  public static final class Var extends Valued {

    public Var(Token name, Indexing indexing) {
      super(name, indexing);
    }

    @Override
    public String kind() {
      return "variable";
    }
  }

  public static final class RowEntity extends Entity {
    public final RowForm form;

    public RowEntity(Token name, Indexing indexing, RowForm form) {
      super(name, indexing);
      this.form = form;
    }

    @Override
    public String kind() {
      return form instanceof RowForm.ObjectiveForm ? "objective" : "constraint";
    }
  }

  /** A {@code check} statement. */
  public record Assertion(Place place, Indexing indexing, Scalar condition) {}
}
