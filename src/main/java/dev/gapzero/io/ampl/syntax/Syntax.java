package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parsed expression, with its names already resolved. */
public sealed interface Syntax {
  Place place();

  /** Stands for a number, a string, a truth value or a formula. */
  sealed interface Scalar extends Syntax
      permits Literal,
          Dummy,
          ParamEntry,
          VarEntry,
          Terms,
          Binary,
          Conditional,
          Iterated,
          Call,
          SetQuery,
          Within,
          Piecewise,
          SharedScalar,
          ScriptValue {}

  /** Stands for a set of tuples. */
  sealed interface SetOf extends Syntax {
    /** The length of its tuples, or 0 for an empty set that fits any. */
    int dimension();

    default void requireDimension(int wanted, Place place) {
      if (dimension() != 0 && dimension() != wanted) {
        throw new InputException(
            place,
            "the set has dimension "
                + dimension()
                + ", but "
                + wanted
                + " is needed here; correct the tuple, or declare the set with dimen or within");
      }
    }
  }

  /** {@code (a, b)}. */
  record Group(Place place, List<Scalar> parts) implements Syntax {}

  record Literal(Place place, Object value) implements Scalar {}

  /** An index, by its slot among the statement's indices, and the set that it runs over. */
  record Dummy(Place place, int slot, SetOf set) implements Scalar {}

  record ParamEntry(Place place, Entity.Param param, List<Scalar> subscripts) implements Scalar {}

  /** A variable, or with a suffix such as {@code lb} one of its attributes. */
  record VarEntry(Place place, Entity.Var variable, List<Scalar> subscripts, String suffix)
      implements Scalar {}

  /** A whole chain of additions and subtractions. */
  record Terms(Place place, List<Summand> terms) implements Scalar {}

  record Summand(double sign, Scalar operand) {}

  record Binary(Place place, Operator operator, Scalar left, Scalar right) implements Scalar {}

  record Conditional(Place place, Scalar condition, Scalar then, Scalar otherwise)
      implements Scalar {}

  /** An operator applied over an indexing: {@code sum}, {@code max}, {@code forall}. */
  record Iterated(Place place, Operator operator, Indexing over, Scalar body) implements Scalar {}

  record Call(Place place, String function, List<Scalar> arguments) implements Scalar {}

  /** A function that asks about a set, such as {@code card}, {@code next} or {@code in}. */
  record SetQuery(Place place, String function, SetOf set, List<Scalar> arguments)
      implements Scalar {}

  record Within(Place place, SetOf inner, SetOf outer) implements Scalar {}

  /** {@code <<breakpoints; slopes>> (argument, zero)}. */
  record Piecewise(
      Place place,
      List<Comprehension> breakpoints,
      List<Comprehension> slopes,
      Scalar argument,
      Scalar zero)
      implements Scalar {}

  /** A value for each member of an indexing, which may be {@link Indexing#NONE}. */
  record Comprehension(Indexing over, Scalar value) {}

  /**
   * A sum, another reduction or a call that depends on only some of the indices around it, or on
   * none, such as an hour's total output in the row of each firm and hour. It is computed once for
   * each of their values, and stays one node of the graph, just as if it were a defined variable.
   *
   * @param slots of the indices on which it depends
   */
  record SharedScalar(Place place, Scalar inner, int[] slots) implements Scalar {}

  /** A set that depends on no index around it, and so is computed once. */
  record SharedSet(Place place, int dimension, SetOf inner) implements SetOf {}

  record SetEntry(Place place, int dimension, Entity.Set set, List<Scalar> subscripts)
      implements SetOf {}

  record Progression(Place place, int dimension, Scalar from, Scalar to, Scalar step)
      implements SetOf {}

  /** A stretch of the real or the whole numbers, which can be asked but not listed. */
  record RealInterval(
      Place place, int dimension, Scalar from, Scalar to, String ends, boolean whole)
      implements SetOf {}

  record Listed(Place place, int dimension, List<Group> members) implements SetOf {}

  record Combination(Place place, int dimension, Operator operator, SetOf left, SetOf right)
      implements SetOf {}

  /** {@code union {i in I} S[i]}, or the same with {@code inter}. */
  record SetReduction(Place place, int dimension, Operator operator, Indexing over, SetOf body)
      implements SetOf {}

  /** {@code setof {i in I} (a, b)}. */
  record Image(Place place, int dimension, Indexing over, Group member) implements SetOf {}

  record SetConditional(Place place, int dimension, Scalar condition, SetOf then, SetOf otherwise)
      implements SetOf {}

  /**
   * {@code {i in I, (i, j) in A: condition}}.
   *
   * @param slots the slots of the indices that it brings in, which make up its members
   */
  record Indexing(Place place, List<Item> items, int[] slots, @Nullable Scalar condition)
      implements SetOf {
    /** Has one member, the empty tuple. */
    public static final Indexing NONE = new Indexing(Place.NOWHERE, List.of(), new int[0], null);

    @Override
    public int dimension() {
      return slots.length;
    }

    public boolean isAbsent() {
      return items.isEmpty() && condition == null;
    }
  }

  /**
   * One set of an indexing.
   *
   * @param slots for each component the slot of its index, or {@link #GIVEN}
   * @param given the values of the components that are given, which select a slice of the set
   */
  record Item(SetOf set, int[] slots, List<Scalar> given) {
    public static final int GIVEN = -1;
  }
}
