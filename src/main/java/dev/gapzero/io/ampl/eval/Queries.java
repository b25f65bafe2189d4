package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Sum;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Syntax.SetQuery;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.Formulas;

/**
 * Evaluates the functions that ask about a set. Every set keeps the order in which it was given.
 */
final class Queries {
  private final Workspace workspace;

  Queries(Workspace workspace) {
    this.workspace = workspace;
  }

  Object answer(SetQuery query, Frame frame) {
    if (query.function().equals("in")) {
      return query.arguments().size() == 1
          ? isIn(workspace.scalars.value(query.arguments().get(0), frame), query.set(), frame)
          : Operations.truth(
              workspace.sets.contains(
                  query.set(), workspace.scalars.tuple(query.arguments(), frame), frame));
    }
    if (query.function().equals("arity")) {
      return (double) query.set().dimension();
    }
    Members members = workspace.sets.members(query.set(), frame);
    return switch (query.function()) {
      case "card" -> (double) members.size();
      case "first" -> member(query, members, 0);
      case "last" -> member(query, members, members.size() - 1.0);
      case "member" ->
          member(query, members, workspace.scalars.number(query.arguments().get(0), frame) - 1);
      case "ord", "ord0" -> position(query, members, frame) + 1;
      default -> neighbour(query, members, frame);
    };
  }

  /** Whether a value is in a set. For a formula the answer is a formula too. */
  Object isIn(Object value, SetOf set, Frame frame) {
    if (!(value instanceof Expr formula)) {
      return Operations.truth(
          workspace.sets.contains(set, new Tuple(Scalars.asMember(value)), frame));
    }
    Expr whole = Formulas.isWhole(formula);
    if (set instanceof Syntax.RealInterval interval) {
      Expr from = workspace.scalars.formula(interval.from(), frame);
      Expr to = workspace.scalars.formula(interval.to(), frame);
      Expr above = interval.ends().startsWith("[") ? from.atMost(formula) : from.lessThan(formula);
      Expr below = interval.ends().endsWith("]") ? formula.atMost(to) : formula.lessThan(to);
      return interval.whole() ? above.times(below).times(whole) : above.times(below);
    }
    Members members = workspace.sets.members(set, frame);
    workspace.budget.store(members.size(), set.place());
    Sum matches = workspace.graph.sum();
    for (long k = 0; k < members.size(); k++) {
      if (members.get(k).get(0) instanceof Double number) {
        matches.add(Formulas.equal(formula, workspace.graph.constant(number)));
      }
    }
    return Scalars.plain(matches.build());
  }

  private double position(SetQuery query, Members members, Frame frame) {
    Tuple member = workspace.scalars.tuple(query.arguments().subList(0, 1), frame);
    long position = members.positionOf(member);
    if (position < 0 && !query.function().equals("ord0")) {
      throw new InputException(
          query.place(),
          query.function() + " needs a member of " + members + ", which " + member + " is not");
    }
    return (double) position;
  }

  private Object neighbour(SetQuery query, Members members, Frame frame) {
    double distance =
        query.arguments().size() > 1
            ? workspace.scalars.number(query.arguments().get(1), frame)
            : 1;
    double position =
        position(query, members, frame) + (query.function().startsWith("next") ? 1 : -1) * distance;
    boolean wraps =
        query.function().endsWith("w")
            || (query.set() instanceof Syntax.SetEntry entry && entry.set().circular);
    double size = (double) members.size();
    return member(query, members, wraps ? position - size * Math.floor(position / size) : position);
  }

  private static Object member(SetQuery query, Members members, double position) {
    query.set().requireDimension(1, query.place());
    if (!(position >= 0 && position < (double) members.size() && position == Math.rint(position))) {
      throw new InputException(
          query.place(),
          query.function()
              + " asks for member number "
              + Tuple.text(position + 1)
              + " of "
              + members
              + ", which has none; guard it with a condition, or declare the set circular");
    }
    return members.get((long) position).get(0);
  }
}
