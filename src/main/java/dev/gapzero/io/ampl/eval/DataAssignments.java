package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.DataListener;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.function.Consumer;

/** Stores the items of data statements, and refuses any that is given twice. */
public final class DataAssignments implements DataListener {
  private final ModelState state;
  private final Consumer<Runnable> undoLog;
  private Members.Enumerated members = new Members.Enumerated();

  /** The log is told how to take back each value. */
  public DataAssignments(ModelState state, Consumer<Runnable> undoLog) {
    this.state = state;
    this.undoLog = undoLog;
  }

  @Override
  public void beginSet(Entity.Set set, Tuple subscripts, Place place) {
    members = new Members.Enumerated();
    give(set, state.of(set), subscripts, new Given<>(members, place, true));
  }

  @Override
  public void member(Entity.Set set, Tuple member, Place place) {
    if (!members.add(member)) {
      throw new InputException(
          place,
          member + " is listed twice in " + set.name + "; remove one, or check its dimension");
    }
  }

  @Override
  public void value(Entity.Valued entity, Tuple key, Object value, Place place) {
    give(entity, state.ofScalars(entity), key, new Given<>(value, place, true));
  }

  @Override
  public void defaultValue(Entity.Valued entity, Object value, Place place) {
    EntityValues<Object> values = state.ofScalars(entity);
    values.defaultInData = new Given<>(value, place, true);
    changed(values, () -> values.defaultInData = null);
  }

  private <T> void give(Entity entity, EntityValues<T> values, Tuple key, Given<T> given) {
    Given<T> earlier = values.given.put(key, given);
    changed(values, () -> values.given.remove(key, given));
    if (earlier != null && earlier.isData()) {
      throw new InputException(
          given.place(),
          key.after(entity.name)
              + " is already given, at "
              + earlier.place()
              + "; remove one, or change the value with let");
    }
  }

  /** A command may have read the entity before. */
  private void changed(EntityValues<?> values, Runnable undo) {
    if (values.memo.size() > 0) {
      values.memo.forget();
    }
    state.markChanged();
    undoLog.accept(
        () -> {
          undo.run();
          values.memo.forget();
        });
  }
}
