package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.Syntax.Indexing;
import dev.gapzero.io.ampl.Syntax.Scalar;
import dev.gapzero.io.ampl.Syntax.SetOf;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something declared, with what data and commands have said of it so far. Its attributes are set
 * after it gets its name, as they may refer to it.
 */
abstract sealed class Entity {
  final String name;
  final Place place;
  final Indexing indexing;

  Entity(Token name, Indexing indexing) {
    this.name = name.text();
    this.place = name.place();
    this.indexing = indexing;
  }

  /** What it is, as in "x is a variable". */
  abstract String kind();

  /** A value from data or from {@code let}. */
  record Given<T>(T value, Place place, boolean isData) {}

  /** A condition of a declaration, such as {@code >= 0}. */
  record ValueCondition(Operator operator, Syntax operand) {}

  /** An entity whose entries are given, or else computed from a formula in its indices. */
  abstract static sealed class Valued<T> extends Entity {
    final Map<Tuple, Given<T>> given = new LinkedHashMap<>();
    final Memo<T> memo = new Memo<>();
    final List<ValueCondition> restrictions = new ArrayList<>();
    @Nullable Syntax formula;

    /** Whether the formula is a definition, which nothing may replace, and not a default. */
    boolean isDefined;

    @Nullable Given<T> defaultInData;

    Valued(Token name, Indexing indexing) {
      super(name, indexing);
    }

    void requireAssignable(Place where) {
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

  static final class Set extends Valued<Members> {
    int dimension;

    /** Whether an expression has relied on its dimension. */
    boolean isUsed;

    boolean circular;
    boolean reversed;

    /** A set whose order this one takes. */
    @Nullable SetOf order;

    Set(Token name, Indexing indexing) {
      super(name, indexing);
    }

    @Override
    String kind() {
      return "set";
    }
  }

  static final class Param extends Valued<Object> {
    boolean symbolic;
    boolean integer;
    boolean binary;

    Param(Token name, Indexing indexing) {
      super(name, indexing);
    }

    @Override
    String kind() {
      return "parameter";
    }
  }

  /** A variable. Its values are its starts, or the formulas of a defined variable. */
  static final class Var extends Valued<Object> {
    final java.util.Set<Tuple> fixed = new HashSet<>();

    /** Each entry's number among the model's variables, once they are counted. */
    final Map<Tuple, Integer> numbers = new LinkedHashMap<>();

    Var(Token name, Indexing indexing) {
      super(name, indexing);
    }

    @Override
    String kind() {
      return "variable";
    }
  }

  static final class RowEntity extends Entity {
    final RowForm form;
    final java.util.Set<Tuple> dropped = new HashSet<>();

    RowEntity(Token name, Indexing indexing, RowForm form) {
      super(name, indexing);
      this.form = form;
    }

    @Override
    String kind() {
      return form instanceof RowForm.ObjectiveForm ? "objective" : "constraint";
    }
  }

  /** A {@code check} statement. */
  record Assertion(Place place, Indexing indexing, Scalar condition) {}
}
