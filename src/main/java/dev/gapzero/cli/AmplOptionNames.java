package dev.gapzero.cli;

import dev.gapzero.base.Control;
import dev.gapzero.io.driver.AmplOptions;

/** The names that {@link AmplOptions} has for the controls that the library's messages mention. */
final class AmplOptionNames implements Control.Vocabulary {
  @Override
  public String name(Control control) {
    return switch (control) {
      case MAX_EVALUATIONS -> "max_evals";
      case MERIT -> "merit";
      case SETTING -> "the option";
      case TIME_LIMIT -> "time_limit";
      case CHECK_MODEL, LIST_AMPL_OPTIONS, LIST_DEVICES, LIST_METHODS ->
          new FlagNames().name(control);
      default -> control.neutralName();
    };
  }

  @Override
  public String withValue(Control control, String value) {
    return name(control) + (control == Control.SETTING ? " " : "=") + value;
  }
}
