package dev.gapzero.python;

import dev.gapzero.base.Control;
import dev.gapzero.cli.FlagNames;

/** Python's names for the controls that the library's messages mention. */
public final class Keywords implements Control.Vocabulary {
  @Override
  public String name(Control control) {
    return switch (control) {
      case ALL -> "all=True";
      case COLUMNS -> "columns=[...]";
      case FIRST_ORDER -> "first_order=True";
      case JSON -> "to_json()";
      case MAX_EVALUATIONS -> "max_evals";
      case MERIT -> "merit";
      case TIME_LIMIT -> "time_limit";
      case VALUE -> "set={...}";
      // The package installs the command line too.
      case CHECK_MODEL, LIST_AMPL_OPTIONS, LIST_DEVICES, LIST_METHODS, RUN_SCRIPT ->
          new FlagNames().name(control);
      default -> control.neutralName();
    };
  }

  @Override
  public String withValue(Control control, String value) {
    return switch (control) {
      case START -> "start={...}";
      case BACKEND, METHOD -> name(control) + "='" + value + "'";
      default -> Control.Vocabulary.super.withValue(control, value);
    };
  }
}
