package dev.gapzero.io.ampl.script;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.eval.Cursor;
import dev.gapzero.io.ampl.eval.Frame;
import dev.gapzero.io.ampl.eval.Members;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.Map;

/** Carries out {@code display}, {@code print} and {@code printf}. */
final class ScriptOutput {
  private final Execution execution;
  private final Workspace workspace;

  ScriptOutput(Execution execution) {
    this.execution = execution;
    workspace = execution.workspace;
  }

  void print(ScriptCommand.PrintValues command, Frame frame) {
    for (Cursor cursor = workspace.over(command.over(), frame); cursor.next(); ) {
      execution.print(
          command.formatted()
              ? Printing.formatted(command.arguments(), workspace, frame, command.place())
              : Printing.line(command.arguments(), workspace, frame));
    }
  }

  void display(ScriptCommand.DisplayItems command, Frame frame) {
    for (Cursor cursor = workspace.over(command.over(), frame); cursor.next(); ) {
      Display display = new Display(execution, command.place());
      command.items().forEach(item -> add(item, display, frame));
      execution.print(display.finish());
    }
  }

  private void add(ScriptCommand.DisplayItem item, Display display, Frame frame) {
    if (item instanceof ScriptCommand.ShownExpression expression) {
      addExpression(expression, display, frame);
    } else if (item instanceof ScriptCommand.ShownEntity whole) {
      addEntries(whole, display);
    } else if (item instanceof ScriptCommand.ShownSets sets) {
      for (Tuple key : workspace.domains.keys(sets.set())) {
        Members members = workspace.sets.entry(sets.set(), key, sets.place());
        addSet(key.after(sets.set().name), members, sets.place(), display);
      }
    } else if (item instanceof ScriptCommand.ShownGeneric generic) {
      Map<Tuple, Object> column = display.column(generic.title(), 1);
      for (Object value : execution.values.allEntries(generic.name(), generic.suffix())) {
        column.put(new Tuple(column.size() + 1.0), value);
      }
    }
  }

  private void addExpression(ScriptCommand.ShownExpression item, Display display, Frame frame) {
    if (item.value() instanceof Syntax.SetOf set) {
      for (Cursor cursor = workspace.over(item.over(), frame); cursor.next(); ) {
        addSet(item.title(), workspace.sets.members(set, frame), set.place(), display);
      }
    } else {
      Map<Tuple, Object> column = display.column(item.title(), item.over().dimension());
      for (Cursor cursor = workspace.entries(item.over(), frame, "this list has");
          cursor.next(); ) {
        column.put(cursor.key(), Printing.value((Scalar) item.value(), workspace, frame));
      }
    }
  }

  /** A parameter's entries that have no value are left out. */
  private void addEntries(ScriptCommand.ShownEntity item, Display display) {
    Entity entity = item.entity();
    Map<Tuple, Object> column = display.column(item.title(), entity.indexing.dimension());
    Frame frame = new Frame();
    for (Tuple key : workspace.domains.keys(entity)) {
      if (!(entity instanceof Entity.Param param) || workspace.parameters.hasValue(param, key)) {
        frame.set(entity.indexing.slots(), key);
        column.put(key, Printing.value(item.entry(), workspace, frame));
      }
    }
  }

  private void addSet(String title, Members members, Place place, Display display) {
    workspace.budget.allow((double) members.size(), title + " has", place);
    display.set(title, members);
  }
}
