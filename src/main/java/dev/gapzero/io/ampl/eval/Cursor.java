package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Item;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps through the members of an indexing, and sets its indices in the frame. */
public final class Cursor {

  private final Workspace workspace;
  private final Indexing indexing;
  private final Frame frame;
  private final @Nullable String subject;
  private final ItemPosition[] positions;
  private int level = -1;
  private boolean started;
  private long count;

  /** Where one item of the indexing stands. */
  private static final class ItemPosition {
    final Members members;
    final @Nullable List<Tuple> slice;
    final long size;
    long next;
    long stepsAtDoubling;

    ItemPosition(Members members, @Nullable List<Tuple> slice) {
      this.members = members;
      this.slice = slice;
      size = slice == null ? members.size() : slice.size();
    }
  }

  Cursor(Workspace workspace, Indexing indexing, Frame frame, @Nullable String subject) {
    this.workspace = workspace;
    this.indexing = indexing;
    this.frame = frame;
    this.subject = subject;
    positions = new ItemPosition[indexing.items().size()];
  }

  public Tuple key() {
    return frame.tuple(indexing.slots());
  }

  public boolean next() {
    if (!started) {
      started = true;
      if (positions.length == 0) {
        return admits();
      }
      open();
    }
    while (level >= 0) {
      ItemPosition current = positions[level];
      if (current.next == current.size) {
        level--;
        continue;
      }
      advance(current);
      if (level < positions.length - 1) {
        open();
      } else if (admits()) {
        return true;
      }
    }
    return false;
  }

  private boolean admits() {
    if (indexing.condition() != null && !workspace.scalars.holds(indexing.condition(), frame)) {
      return false;
    }
    if (subject != null) {
      workspace.budget.allow((double) ++count, subject, indexing.place());
    }
    return true;
  }

  private void open() {
    Item item = indexing.items().get(++level);
    Members members = workspace.sets.members(item.set(), frame);
    positions[level] =
        new ItemPosition(members, item.given().isEmpty() ? null : slice(item, members));
    if (count == 0 && level == positions.length - 1) {
      requireRounds();
    }
  }

  private List<Tuple> slice(Item item, Members members) {
    BitSet components = new BitSet();
    for (int k = 0; k < item.slots().length; k++) {
      components.set(k, item.slots()[k] == Item.GIVEN);
    }
    workspace.budget.allow((double) members.size(), "a set that is sliced has", indexing.place());
    return members.slice(components, workspace.scalars.tuple(item.given(), frame));
  }

  /** Refuses at once where the sets do not depend on one another, and multiply to too many. */
  private void requireRounds() {
    double rounds = 1;
    boolean certain = true;
    for (int k = 0; k < positions.length; k++) {
      Item item = indexing.items().get(k);
      rounds *= (double) (positions[k].size - Math.max(0, positions[k].next - 1));
      certain &= k == 0 || (item.given().isEmpty() && Sets.isIndependent(item.set()));
    }
    if (certain && subject != null && indexing.condition() == null) {
      workspace.budget.allow(rounds, subject, indexing.place());
    }
    workspace.budget.requireSteps(
        certain ? rounds : (double) positions[level].size, indexing.place());
  }

  private void advance(ItemPosition current) {
    long done = current.next++;
    current.stepsAtDoubling =
        workspace.budget.round(done, current.size, current.stepsAtDoubling, indexing.place());
    Tuple member =
        current.slice == null ? current.members.get(done) : current.slice.get((int) done);
    int[] slots = indexing.items().get(level).slots();
    for (int k = 0; k < slots.length; k++) {
      if (slots[k] != Item.GIVEN) {
        frame.set(slots[k], member.get(k));
      }
    }
  }
}
