package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;

/** Turns the entities that a script has declared into a model with one row for each entry. */
public final class ModelGeneration {
  /** The nodes of so many entries, after as many that fill the memos, predict those of the rest. */
  private static final int SAMPLED_ROWS = 4;

  private static final int LONG_ROW = 1000;

  private final Workspace workspace;

  public ModelGeneration(Workspace workspace) {
    this.workspace = workspace;
  }

  /**
   * The model as it stands, while a script goes on. Each gets a graph of its own, so that a long
   * loop does not pile up formulas.
   */
  public static Model snapshot(Workspace script, Place place) {
    ModelState state = script.state;
    state.symbols.all(Entity.Var.class).forEach(variable -> state.of(variable).numbers.clear());
    Model model =
        new ModelGeneration(new Workspace(state, script.limits, script.overrides)).run(place);
    state.forgetFormulas();
    return model;
  }

  public Model run(Place model) {
    workspace.parameters.settle();
    for (Entity entity : workspace.state.symbols.entities()) {
      if (entity instanceof Entity.Valued valued) {
        validate(valued);
      }
    }
    for (Entity.Assertion assertion : workspace.state.assertions) {
      check(assertion);
    }
    workspace.variables.declare();
    if (workspace.declarations.variables().isEmpty()) {
      throw new InputException(
          model, "the model has no variables; declare one with var, and name the model file first");
    }
    Rows rows = new Rows(workspace);
    for (Entity entity : workspace.state.symbols.entities()) {
      if (entity instanceof Entity.RowEntity
          || (entity instanceof Entity.Var v && v.isDefined && !v.restrictions.isEmpty())) {
        expand(entity, rows);
      }
    }
    rows.addIdentities();
    workspace.variables.fixUnused();
    // Parameters that only a report reads put no condition on the problem.
    workspace.parameters.checks().forEach(workspace.declarations::add);
    for (Entity.Var variable : workspace.state.symbols.all(Entity.Var.class)) {
      if (variable.isDefined) {
        report(variable);
      }
    }
    for (String note : workspace.notes.all()) {
      workspace.declarations.note(note);
    }
    return new Model(workspace.declarations);
  }

  /** Has a defined variable reported. An entry that no row uses may lack data, and is left out. */
  private void report(Entity.Var defined) {
    try {
      for (Cursor cursor = workspace.entries(defined.indexing, new Frame(), defined.name + " has");
          cursor.next(); ) {
        Tuple key = cursor.key();
        Object value = workspace.variables.computed(defined, key, defined.place);
        workspace.declarations.add(
            new Declarations.Definition(
                key.after(defined.name),
                workspace.scalars.operations.formula(value, defined.place),
                Declarations.Role.DEFINED_VARIABLE));
      }
    } catch (InputException e) {
      workspace.notes.add(
          defined.place, defined.name + " is not reported in full: " + e.getMessage());
    }
  }

  /** Tests every given entry, used or not, since a misspelt label would else go unnoticed. */
  private void validate(Entity.Valued entity) {
    for (var entry : workspace.state.ofAny(entity).given.entrySet()) {
      Tuple key = entry.getKey();
      Place place = entry.getValue().place();
      // A command may have shrunk a set after another assigned to its members.
      if (!entry.getValue().isData()
          && !workspace.domains.contains(entity.indexing, key, new Frame())) {
        continue;
      }
      if (entity instanceof Entity.Param param) {
        workspace.parameters.value(param, key, place);
      } else if (entity instanceof Entity.Set set) {
        workspace.sets.entry(set, key, place);
      } else {
        workspace.domains.enter(entity, key, place);
      }
    }
  }

  private void check(Entity.Assertion assertion) {
    Frame frame = new Frame();
    for (Cursor cursor = workspace.over(assertion.indexing(), frame); cursor.next(); ) {
      Object holds = workspace.scalars.value(assertion.condition(), frame);
      if (!holds.equals(1.0)) {
        workspace.parameters.require(
            holds,
            assertion.place(),
            cursor.key().after("the check") + " on line " + assertion.place().line() + " fails");
      }
    }
  }

  /**
   * Refuses a row whose entries are sure to take too many steps.
   *
   * @return the number of its entries if each has a long sum, so that they cost alike; else 0
   */
  private double requireStepsOfRow(Entity.RowEntity row) {
    LeastWork work = new LeastWork(workspace);
    double entries = work.size(row.indexing) - workspace.state.dropped(row).size();
    double steps = entries > 0 ? work.ofEntry(row) : 0;
    workspace.budget.requireSteps(entries * steps, row.place);
    return steps >= LONG_ROW ? entries : 0;
  }

  private void expand(Entity entity, Rows rows) {
    Frame frame = new Frame();
    long done = 0;
    double longRows = 0;
    int nodes = 0;
    for (Cursor cursor = workspace.entries(entity.indexing, frame, entity.name + " has");
        cursor.next();
        done++) {
      if (done == 0 && entity instanceof Entity.RowEntity row) {
        longRows = requireStepsOfRow(row);
      } else if (done == SAMPLED_ROWS) {
        nodes = workspace.graph.size();
      } else if (done == 2 * SAMPLED_ROWS) {
        double perRow = (workspace.graph.size() - nodes) / (double) SAMPLED_ROWS;
        workspace.budget.requireNodes(perRow * (longRows - (double) done), entity.place);
      }
      Tuple key = cursor.key();
      if (entity instanceof Entity.Var defined) {
        rows.addBounds(defined, key, frame);
      } else if (entity instanceof Entity.RowEntity row
          && !workspace.state.dropped(row).contains(key)) {
        rows.add(key.after(row.name), row.place, row.form, frame);
      }
      workspace.budget.allow(
          workspace.declarations.statements().size(), "the list of rows has", entity.place);
    }
  }
}
