package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Folding;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Combination;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Evaluates sets. */
public final class Sets {
  /** Up to here every position in a set is exact as a double. */
  private static final double LARGEST = 1e15;

  private static final int STEPS_PER_COPY = 4;
  private static final String SUBJECT = "this set has";

  private final Workspace workspace;

  Sets(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Whether a set is the same for all values of the indices around it. */
  static boolean isIndependent(SetOf set) {
    return set instanceof Syntax.SharedSet
        || (set instanceof Syntax.SetEntry entry && entry.subscripts().isEmpty());
  }

  public Members members(SetOf set, Frame frame) {
    workspace.budget.enter(set.place());
    Members members = compute(set, frame);
    workspace.budget.leave();
    return members;
  }

  boolean contains(SetOf set, Tuple member, Frame frame) {
    if (set instanceof Syntax.RealInterval interval) {
      double from = workspace.scalars.number(interval.from(), frame);
      double to = workspace.scalars.number(interval.to(), frame);
      return member.get(0) instanceof Double value
          && (interval.ends().startsWith("[") ? from <= value : from < value)
          && (interval.ends().endsWith("]") ? value <= to : value < to)
          && (!interval.whole() || value == Math.rint(value));
    }
    return set instanceof Indexing indexing
        ? workspace.domains.contains(indexing, member, frame)
        : members(set, frame).contains(member);
  }

  /** The position of the first member that another set lacks, or -1. */
  long firstOutside(Members members, SetOf outer, Frame frame) {
    workspace.budget.requireSteps((double) members.size(), outer.place());
    // A set that is only asked, as in "within {I, J}", need not be listed.
    SetOf asked =
        outer instanceof Syntax.SharedSet shared && shared.inner() instanceof Indexing indexing
            ? indexing
            : outer;
    for (long k = 0; k < members.size(); k++) {
      if (!contains(asked, members.get(k), frame)) {
        return k;
      }
    }
    return -1;
  }

  private Members compute(SetOf set, Frame frame) {
    if (set instanceof Syntax.SetEntry entry) {
      return entry(entry.set(), workspace.scalars.tuple(entry.subscripts(), frame), entry.place());
    } else if (set instanceof Syntax.SharedSet shared) {
      Memo<Members> memo = workspace.state.memo(shared);
      Members known = workspace.recall(memo, Tuple.EMPTY);
      if (known != null) {
        return known;
      }
      Memo<?> outer = workspace.begin(memo);
      return workspace.finish(memo, Tuple.EMPTY, members(shared.inner(), frame), outer);
    } else if (set instanceof Syntax.Progression range) {
      return range(range, frame);
    } else if (set instanceof Combination combination) {
      return combination(combination, frame);
    } else if (set instanceof Syntax.SetReduction reduction) {
      return reduction(reduction, frame);
    } else if (set instanceof Syntax.SetConditional choice) {
      boolean holds = workspace.scalars.holds(choice.condition(), frame);
      return members(holds ? choice.then() : choice.otherwise(), frame);
    }
    Members.Enumerated table = new Members.Enumerated();
    if (set instanceof Syntax.Listed listed) {
      for (Syntax.Group member : listed.members()) {
        table.add(workspace.scalars.tuple(member.parts(), frame));
      }
    } else if (set instanceof Indexing indexing) {
      for (Cursor cursor = workspace.entries(indexing, frame, SUBJECT); cursor.next(); ) {
        table.add(cursor.key());
      }
    } else if (set instanceof Syntax.Image image) {
      for (Cursor cursor = workspace.entries(image.over(), frame, SUBJECT); cursor.next(); ) {
        table.add(workspace.scalars.tuple(image.member().parts(), frame));
      }
    } else {
      throw new InputException(
          set.place(), "an interval has no list of members; write a range such as 1..n");
    }

    return table;
  }

  public Members entry(Entity.Set set, Tuple key, Place place) {
    EntityValues<Members> values = workspace.state.of(set);
    Members known = workspace.recall(values.memo, key);
    if (known != null) {
      return known;
    }
    Memo<?> outer = workspace.begin(set, values.memo, key, place);
    Frame frame = workspace.domains.enter(set, key, place);
    Given<Members> given = values.given.get(key);
    Members members;
    if (given != null) {
      members = given.value();
    } else if (set.formula instanceof SetOf formula) {
      members = members(formula, frame);
    } else {
      throw new InputException(
          place,
          "the set "
              + key.after(set.name)
              + " has no members yet; give them in a data file, and name that file after the model");
    }
    for (Entity.ValueCondition restriction : set.restrictions) {
      long outside = firstOutside(members, (SetOf) restriction.operand(), frame);
      if (outside >= 0) {
        throw new InputException(
            given != null ? given.place() : set.place,
            key.after(set.name)
                + " holds "
                + members.get(outside)
                + ", which is not within the set at "
                + restriction.operand().place()
                + "; correct the one or the other");
      }
    }
    if (given == null) {
      keep(members, place);
    }
    return workspace.finish(values.memo, key, ordered(set, members, frame), outer);
  }

  /** Charges for the memory that a set takes from now on. */
  void keep(Members members, Place place) {
    workspace.budget.store(members instanceof Members.Enumerated ? members.size() : 1, place);
  }

  private Members ordered(Entity.Set set, Members members, Frame frame) {
    if (set.order == null) {
      return members;
    }
    workspace.budget.allow((double) members.size(), SUBJECT, set.place);
    List<Tuple> tuples = new ArrayList<>();
    for (long k = 0; k < members.size(); k++) {
      tuples.add(members.get(k));
    }
    Comparator<Tuple> order =
        set.order instanceof Syntax.RealInterval
            ? (a, b) -> Operations.order(a.get(0), b.get(0))
            : Comparator.comparingLong(members(set.order, frame)::positionOf);
    tuples.sort(set.reversed ? order.reversed() : order);
    Members.Enumerated sorted = new Members.Enumerated();
    tuples.forEach(sorted::add);
    workspace.budget.spend(sorted.size(), set.place);
    return sorted;
  }

  private Members range(Syntax.Progression range, Frame frame) {
    Folding folding = workspace.graph.folding();
    Real from = workspace.scalars.exactNumber(range.from(), frame);
    Real to = workspace.scalars.exactNumber(range.to(), frame);
    Real exactStep = workspace.scalars.exactNumber(range.step(), frame);
    Real steps = folding.apply(Op.DIV, folding.plus(to, from.negate()), exactStep);
    double step = exactStep.doubleValue();
    double size = Math.max(0, folding.apply(Op.FLOOR, steps).doubleValue() + 1);
    if (step == 0 || Double.isInfinite(step) || !(size <= LARGEST)) {
      throw new InputException(
          range.place(),
          "this range has no end, or more members than the limit; check its ends and its step");
    }
    if (from.enclosure().isPoint() && exactStep.enclosure().isPoint()) {
      return new Members.NumberRange(from.doubleValue(), step, (long) size);
    }
    // Fractional members are computed as subscripts are, so that 3 * 0.1 is in 0..1 by 0.1.
    workspace.budget.allow(size, SUBJECT, range.place());
    workspace.budget.spend((long) size, range.place());
    Members.Enumerated table = new Members.Enumerated();
    for (int k = 0; k < size; k++) {
      table.add(new Tuple(folding.plus(from, folding.times(Real.of(k), exactStep)).doubleValue()));
    }
    return table;
  }

  private Members combination(Combination combination, Frame frame) {
    Members left = members(combination.left(), frame);
    Members right = members(combination.right(), frame);
    Place place = combination.place();
    Operator operator = combination.operator();
    if (operator == Operator.CROSS) {
      double size = (double) left.size() * (double) right.size();
      workspace.budget.allow(size > LARGEST ? size : 0, SUBJECT, place);
      return new Members.CartesianProduct(left, combination.left().dimension(), right);
    }
    Members.Enumerated table = new Members.Enumerated();
    Members none = new Members.Enumerated();
    copy(left, operator == Operator.UNION ? none : right, operator == Operator.INTER, table, place);
    if (operator == Operator.UNION || operator == Operator.SYMDIFF) {
      copy(right, left, false, table, place);
    }
    return table;
  }

  private Members reduction(Syntax.SetReduction reduction, Frame frame) {
    Members.Enumerated result = new Members.Enumerated();
    boolean first = true;
    for (Cursor cursor = workspace.over(reduction.over(), frame); cursor.next(); first = false) {
      Members next = members(reduction.body(), frame);
      if (first || reduction.operator() == Operator.UNION) {
        copy(next, result, false, result, reduction.place());
      } else {
        Members before = result;
        result = new Members.Enumerated();
        copy(before, next, true, result, reduction.place());
      }
    }
    return result;
  }

  /** Adds those members that are in a filter, or those that are not. */
  private void copy(
      Members from, Members filter, boolean inside, Members.Enumerated to, Place place) {
    workspace.budget.allow((double) from.size(), SUBJECT, place);
    workspace.budget.spend(STEPS_PER_COPY * from.size(), place);

    for (long k = 0; k < from.size(); k++) {
      Tuple member = from.get(k);
      if (filter.contains(member) == inside) {
        to.add(member);
      }
    }
    workspace.budget.allow((double) to.size(), SUBJECT, place);
  }
}
