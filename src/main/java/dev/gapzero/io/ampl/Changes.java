package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.Entity.Given;
import dev.gapzero.io.ampl.RowForm.VariableSlice;
import dev.gapzero.io.ampl.Syntax.Scalar;
import dev.gapzero.io.ampl.Syntax.SetOf;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries out {@code let}, {@code fix}, {@code drop} and their kin. */
final class Changes {
  private final Workspace workspace;
  private final Solves solves;

  Changes(Workspace workspace, Solves solves) {
    this.workspace = workspace;
    this.solves = solves;
  }

  /** {@code reset}. */
  void forgetModel() {
    workspace.scope.clear();
    workspace.assertions.clear();
    solves.modelChanged();
  }

  /**
   * {@code reset data}, or {@code update data}, after which old values stay until new ones come.
   */
  void reopenData(Collection<Entity> entities, boolean keepValues) {
    for (Entity entity : entities) {
      if (entity instanceof Entity.Valued<?> valued && keepValues) {
        allowNewData(valued);
      } else if (entity instanceof Entity.Valued<?> valued) {
        valued.given.clear();
        valued.defaultInData = null;
        valued.memo.forget();
      }
    }
    solves.modelChanged();
  }

  private static <T> void allowNewData(Entity.Valued<T> entity) {
    entity.given.replaceAll((key, given) -> new Given<>(given.value(), given.place(), false));
  }

  /** As in AMPL, an indexed command computes all of its values before it assigns any. */
  void apply(String command, VariableSlice target, @Nullable Syntax value, Frame frame) {
    List<Tuple> keys = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    Entity entity = target.entity();
    for (Cursor cursor = workspace.entries(target.over(), frame, "the command has");
        cursor.next(); ) {
      for (Tuple key : workspace.domains.selected(target, frame)) {
        workspace.effort.store(1, target.place());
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
      variable.fixed.addAll(keys);
    } else if (entity instanceof Entity.Var variable && command.equals("unfix")) {
      keys.forEach(variable.fixed::remove);
    } else if (entity instanceof Entity.RowEntity row && command.equals("drop")) {
      row.dropped.addAll(keys);
    } else if (entity instanceof Entity.RowEntity row) {
      if (command.equals("objective")) {
        dropObjectives();
      }
      keys.forEach(row.dropped::remove);
    }
    // A parameter that nothing has read, such as a table of results, is no part of the model.
    if (!(entity instanceof Entity.Param param) || param.memo.size() > 0) {
      solves.modelChanged();
    }
    if (entity instanceof Entity.Valued<?> valued) {
      valued.memo.forget();
    }
  }

  private void assign(Entity entity, Tuple key, Object value, Place place) {
    if (entity instanceof Entity.Set set) {
      set.given.put(key, new Given<>((Members) value, place, false));
    } else if (entity instanceof Entity.Param param) {
      workspace.parameters.assign(param, key, value, place);
    } else if (value instanceof String) {
      throw new InputException(place, key.after(entity.name) + " needs a number, not a string");
    } else {
      ((Entity.Var) entity).given.put(key, new Given<>(value, place, false));
    }
  }

  private void dropObjectives() {
    for (Entity.RowEntity row : workspace.scope.all(Entity.RowEntity.class)) {
      if (row.form instanceof RowForm.ObjectiveForm) {
        row.dropped.addAll(workspace.domains.keys(row));
      }
    }
  }
}
