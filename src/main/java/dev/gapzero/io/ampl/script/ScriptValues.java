package dev.gapzero.io.ampl.script;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.eval.Frame;
import dev.gapzero.io.ampl.eval.ScriptValueSource;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.script.Solves.Levels;
import dev.gapzero.io.ampl.script.Solves.RowValues;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.RowForm;
import dev.gapzero.io.ampl.syntax.ScriptValue;
import dev.gapzero.io.ampl.syntax.Token;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.List;

/** Evaluates the operands that speak of a script's options and of its last solve. */
final class ScriptValues implements ScriptValueSource {
  /** The values of {@code solve_result}, by the hundreds of {@code solve_result_num}. */
  private static final List<String> OUTCOMES =
      List.of("solved", "solved?", "infeasible", "unbounded", "limit", "failure");

  private final Execution execution;
  private final Solves solves;

  ScriptValues(Execution execution) {
    this.execution = execution;
    solves = execution.solves;
  }

  @Override
  public Object value(ScriptValue node, Workspace workspace, Frame frame) {
    Place place = node.place();
    if (node instanceof ScriptValue.OptionValue option) {
      return execution.option(option.name(), place);
    } else if (node instanceof ScriptValue.Sprintf call) {
      return Printing.formatted(call.arguments(), workspace, frame, place);
    } else if (node instanceof ScriptValue.RowAttribute entry) {
      return row(entry, workspace, frame);
    } else if (node instanceof ScriptValue.ReducedCost entry) {
      Tuple key = workspace.scalars.tuple(entry.subscripts(), frame);
      workspace.domains.enter(entry.variable(), key, place);
      return solves.reducedCost(key.after(entry.variable().name));
    } else if (node instanceof ScriptValue.GenericCount count) {
      return (double) levels(count.counted(), place).size();
    } else if (node instanceof ScriptValue.GenericEntry entry) {
      Token name = entry.name();
      double number = workspace.scalars.number(entry.number(), frame);
      return describe(name, entry.suffix(), numbered(name, levels(name.text(), place), number));
    }
    return statistic(((ScriptValue.SolveStatistic) node).name());
  }

  /** The values of all entries of a generic name. */
  List<Object> allEntries(Token name, String suffix) {
    return levels(name.text(), name.place()).stream()
        .map(one -> describe(name, suffix, one))
        .toList();
  }

  private Object row(ScriptValue.RowAttribute entry, Workspace workspace, Frame frame) {
    Entity.RowEntity row = entry.row();
    Tuple key = workspace.scalars.tuple(entry.subscripts(), frame);
    Frame own = workspace.domains.enter(row, key, entry.place());
    if (row.form instanceof RowForm.ObjectiveForm objective) {
      return workspace.scalars.value(objective.value(), own);
    }
    return row.form instanceof RowForm.ComponentForm component
        ? workspace.scalars.value(component.function(), own)
        : constraint(key.after(row.name), row.form, entry.suffix(), entry.place());
  }

  private Object statistic(String name) {
    int code = solves.last().code();
    return switch (name) {
      case "solve_result_num" -> (double) code;
      case "solve_result" -> code < 0 ? "?" : OUTCOMES.get(code / 100);
      case "solve_message" -> solves.last().message();
      case "solve_exitcode" -> code < 0 ? -1.0 : 0.0;
      default -> solves.seconds(name.startsWith("_total"));
    };
  }

  private List<RowValues> levels(String genericName, Place place) {
    Levels all = solves.levels(place);
    return switch (genericName) {
      case "_var", "_varname" -> all.variables();
      case "_con", "_conname" -> all.rows();
      default -> all.conditions();
    };
  }

  /** As in AMPL, a bare constraint is its dual, and a bare condition how far it is from holding. */
  private double constraint(String name, RowForm form, String suffix, Place place) {
    boolean isCondition = form instanceof RowForm.ComplementsForm;
    if (suffix.equals("dual") || (suffix.isEmpty() && !isCondition)) {
      return solves.dual(name);
    }
    RowValues level = solves.levels(place).byName().get(name);
    if (level == null) {
      throw new InputException(
          place,
          name + " is dropped, holds no variable or is no constraint; write out its formula here");
    }
    return isCondition && (suffix.isEmpty() || suffix.equals("slack"))
        ? level.gap()
        : attribute(level, suffix);
  }

  private double attribute(RowValues level, String suffix) {
    return switch (suffix) {
      case "lb" -> level.lower();
      case "ub" -> level.upper();
      case "lslack" -> level.body() - level.lower();
      case "uslack" -> level.upper() - level.body();
      case "slack" -> Math.min(attribute(level, "lslack"), attribute(level, "uslack"));
      case "dual" -> solves.dual(level.name());
      case "rc" -> solves.reducedCost(level.name());
      default -> level.body();
    };
  }

  private Object describe(Token name, String suffix, RowValues level) {
    if (name.text().endsWith("name")) {
      return level.name();
    }
    if (name.is("_ccon") && (suffix.isEmpty() || suffix.equals("slack"))) {
      return level.gap();
    }
    return attribute(level, name.is("_con") && suffix.isEmpty() ? "dual" : suffix);
  }

  private static RowValues numbered(Token name, List<RowValues> all, double number) {
    if (!(number >= 1 && number <= all.size() && number == Math.rint(number))) {
      throw new InputException(
          name.place(),
          new Tuple(number).after(name.text())
              + " is not defined; it is indexed over 1.."
              + all.size());
    }
    return all.get((int) number - 1);
  }
}
