package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.RowForm;
import dev.gapzero.io.ampl.syntax.RowForm.VariableSlice;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries out {@code let}, {@code fix}, {@code drop} and the other commands that change entries.
 */
public final class Changes {
  private final Workspace workspace;
  private final ModelState state;

  public Changes(Workspace workspace) {
    this.workspace = workspace;
    state = workspace.state;
  }

  /**
   * {@code reset data}, or {@code update data}, after which old values stay until new ones come.
   */
  public void reopenData(Collection<Entity> entities, boolean keepValues) {
    for (Entity entity : entities) {
      if (entity instanceof Entity.Valued valued && keepValues) {
        state.ofAny(valued).allowNewData();
      } else if (entity instanceof Entity.Valued valued) {
        state.ofAny(valued).clear();
      }
    }
    state.markChanged();
  }

  /** As in AMPL, an indexed command computes all of its values before it assigns any. */
  public void apply(String command, VariableSlice target, @Nullable Syntax value, Frame frame) {
    List<Tuple> keys = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    Entity entity = target.entity();
    for (Cursor cursor = workspace.entries(target.over(), frame, "the command has");
        cursor.next(); ) {
      for (Tuple key : workspace.domains.selected(target, frame)) {
        workspace.budget.store(1, target.place());
        keys.add(key);
        if (value instanceof SetOf set) {
          Members members = workspace.sets.members(set, frame);
          if (key.size() > 0) {
            workspace.sets.keep(members, set.place());
          }
          values.add(members);
        } else if (value instanceof Scalar scalar) {
          values.add(workspace.scalars.value(scalar, frame));
        }
      }
    }
    for (int k = 0; k < values.size(); k++) {
      assign(entity, keys.get(k), values.get(k), target.place());
    }
    if (entity instanceof Entity.Var variable && command.equals("fix")) {
      state.of(variable).fixed.addAll(keys);
    } else if (entity instanceof Entity.Var variable && command.equals("unfix")) {
      keys.forEach(state.of(variable).fixed::remove);
    } else if (entity instanceof Entity.RowEntity row && command.equals("drop")) {
      state.dropped(row).addAll(keys);
    } else if (entity instanceof Entity.RowEntity row) {
      if (command.equals("objective")) {
        dropObjectives();
      }
      keys.forEach(state.dropped(row)::remove);
    }
    // A parameter that nothing has read, such as a table of results, is no part of the model.
    if (!(entity instanceof Entity.Param param) || state.of(param).memo.size() > 0) {
      state.markChanged();
    }
    if (entity instanceof Entity.Valued valued) {
      state.ofAny(valued).memo.forget();
    }
  }

  private void assign(Entity entity, Tuple key, Object value, Place place) {
    if (entity instanceof Entity.Set set) {
      state.of(set).given.put(key, new Given<>((Members) value, place, false));
    } else if (entity instanceof Entity.Param param) {
      workspace.parameters.assign(param, key, value, place);
    } else if (value instanceof String) {
      throw new InputException(place, key.after(entity.name) + " needs a number, not a string");
    } else {
      state.of((Entity.Var) entity).given.put(key, new Given<>(value, place, false));
    }
  }

  private void dropObjectives() {
    for (Entity.RowEntity row : state.symbols.all(Entity.RowEntity.class)) {
      if (row.form instanceof RowForm.ObjectiveForm) {
        state.dropped(row).addAll(workspace.domains.keys(row));
      }
    }
  }
}
