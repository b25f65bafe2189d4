package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.RowForm.VariableSlice;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Item;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Knows which subscripts an entity has. */
public final class Domains {
  private static final int MOST_SPELLINGS = 10_000;

  private final Workspace workspace;

  Domains(Workspace workspace) {
    this.workspace = workspace;
  }

  public List<Tuple> keys(Entity entity) {
    List<Tuple> keys = new ArrayList<>();
    for (Cursor cursor = workspace.entries(entity.indexing, new Frame(), entity.name + " has");
        cursor.next(); ) {
      keys.add(cursor.key());
    }
    return keys;
  }

  /** The entries that a selection names for the present values of its indices. */
  List<Tuple> selected(VariableSlice selection, Frame frame) {
    if (selection.subscripts().isEmpty()) {
      return keys(selection.entity());
    }
    Tuple key = workspace.scalars.tuple(selection.subscripts(), frame);
    enter(selection.entity(), key, selection.place());
    return List.of(key);
  }

  /** The frame in which an entry's formulas are evaluated. The entry must exist. */
  public Frame enter(Entity entity, Tuple key, Place place) {
    Frame frame = new Frame();
    if (!contains(entity.indexing, key, frame)) {
      throw new InputException(
          place, key.after(entity.name) + " is not defined; " + reason(entity, key, frame));
    }
    return frame;
  }

  /** Tests a tuple without listing the members, and sets the indices to its parts. */
  boolean contains(Indexing indexing, Tuple key, Frame frame) {
    frame.set(indexing.slots(), key);
    return firstViolated(indexing, frame) == null
        && (indexing.condition() == null || workspace.scalars.holds(indexing.condition(), frame));
  }

  private @Nullable Item firstViolated(Indexing indexing, Frame frame) {
    for (Item item : indexing.items()) {
      if (!workspace.sets.contains(item.set(), memberOf(item, frame), frame)) {
        return item;
      }
    }
    return null;
  }

  private Tuple memberOf(Item item, Frame frame) {
    if (item.given().isEmpty()) {
      return frame.tuple(item.slots());
    }
    Tuple given = workspace.scalars.tuple(item.given(), frame);
    Object[] parts = new Object[item.slots().length];
    for (int k = 0, next = 0; k < parts.length; k++) {
      parts[k] = item.slots()[k] == Item.GIVEN ? given.get(next++) : frame.get(item.slots()[k]);
    }
    return new Tuple(parts);
  }

  private String reason(Entity entity, Tuple key, Frame frame) {
    Item item = firstViolated(entity.indexing, frame);
    if (item == null) {
      return "the condition in the declaration at " + entity.place + " leaves it out";
    }
    if (item.set() instanceof Syntax.RealInterval) {
      return "it lies outside the interval in the declaration at " + entity.place;
    }
    Members members = workspace.sets.members(item.set(), frame);
    Tuple member = memberOf(item, frame);
    List<String> spellings = new ArrayList<>();
    if (member.size() == 1 && member.get(0) instanceof String) {
      for (int k = 0; k < Math.min(members.size(), MOST_SPELLINGS); k++) {
        spellings.add(members.get(k).toString());
      }
    }
    return (member.equals(key) ? entity.name + " is indexed over " : member + " is not in ")
        + members
        + Spelling.didYouMean(member.toString(), spellings);
  }
}
