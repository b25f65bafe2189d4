package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.RowForm;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Item;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Bounds from below the steps that one entry of a row takes, from the sizes of the sets alone. A
 * model that is far too large is then refused before it has filled the memory.
 */
final class LeastWork {
  /** Deeper parts count as nothing, which is still a lower bound. */
  private static final int DEEPEST = 100;

  private final Workspace workspace;
  private final Set<Entity.Var> counted = new HashSet<>();

  LeastWork(Workspace workspace) {
    this.workspace = workspace;
  }

  /** The number of members where no condition and no other index bears on it, and else 0. */
  double size(Indexing indexing) {
    return indexing.condition() == null ? rounds(indexing) : 0;
  }

  double ofEntry(Entity.RowEntity row) {
    return total(formulas(row.form), row.indexing.slots(), 0);
  }

  private double rounds(Indexing indexing) {
    double rounds = 1;
    for (Item item : indexing.items()) {
      if (rounds == 0 || !item.given().isEmpty() || !Sets.isIndependent(item.set())) {
        return 0;
      }
      rounds *= (double) workspace.sets.members(item.set(), new Frame()).size();
    }
    return rounds;
  }

  private static List<Scalar> formulas(RowForm form) {
    if (form instanceof RowForm.Relation relation) {
      return relation.sides();
    } else if (form instanceof RowForm.ComplementsForm pair) {
      List<Scalar> sides = new ArrayList<>(pair.first().sides());
      sides.addAll(pair.second().sides());
      return sides;
    } else if (form instanceof RowForm.ComponentForm component) {
      return List.of(component.function());
    }
    return form instanceof RowForm.ObjectiveForm objective ? List.of(objective.value()) : List.of();
  }

  private double total(List<Scalar> parts, int[] slots, int depth) {
    double steps = 0;
    for (int k = 0; k < parts.size() && depth < DEEPEST; k++) {
      steps += steps(parts.get(k), slots, depth + 1);
    }
    return steps;
  }

  /**
   * @param slots of the indices that tell the row's entries apart
   */
  private double steps(Scalar node, int[] slots, int depth) {
    if (node instanceof Syntax.Terms chain) {
      return total(chain.terms().stream().map(Syntax.Summand::operand).toList(), slots, depth);
    } else if (node instanceof Syntax.Binary binary && !mayEndEarly(binary.operator())) {
      return total(List.of(binary.left(), binary.right()), slots, depth);
    } else if (node instanceof Syntax.Call call) {
      return 1 + total(call.arguments(), slots, depth);
    } else if (node instanceof Syntax.Iterated sum && !mayEndEarly(sum.operator())) {
      double rounds = rounds(sum.over());
      boolean everyRound = rounds > 0 && sum.over().condition() == null;
      double steps =
          rounds * (1 + (everyRound ? total(List.of(sum.body()), new int[0], depth) : 0));
      workspace.budget.requireSteps(steps, sum.over().place());
      return steps;
    } else if (node instanceof Syntax.VarEntry entry
        && entry.variable().isDefined
        && workspace.state.of(entry.variable()).memo.size() == 0
        && entry.variable().formula instanceof Scalar formula
        && differsInEachRow(entry, slots)
        && counted.add(entry.variable())) {
      return 1 + total(List.of(formula), entry.variable().indexing.slots(), depth);
    }
    return 1;
  }

  private static boolean mayEndEarly(Operator operator) {
    return operator == Operator.AND || operator == Operator.OR;
  }

  private static boolean differsInEachRow(Syntax.VarEntry entry, int[] slots) {
    int[] subscripts =
        entry.subscripts().stream()
            .mapToInt(subscript -> subscript instanceof Syntax.Dummy dummy ? dummy.slot() : -1)
            .sorted()
            .toArray();
    return slots.length > 0 && entry.suffix().isEmpty() && Arrays.equals(subscripts, slots);
  }
}
