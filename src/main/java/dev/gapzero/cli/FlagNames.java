package dev.gapzero.cli;

import dev.gapzero.base.Control;

/** The command line's names for the controls that the library's messages mention. */
public final class FlagNames implements Control.Vocabulary {
  @Override
  public String name(Control control) {
    return switch (control) {
      case ALL -> "--all";
      case BACKEND -> "--backend";
      case DEVICE -> "--device";
      case MAX_EVALUATIONS -> "--max-evals";
      case MERIT -> "--merit";
      case METHOD -> "--method";
      case SEED -> "--seed";
      case SETTING -> "-o";
      case START -> "--start";
      case TIME_LIMIT -> "--time-limit";
      case VALUE -> "--set";
      case COLUMNS -> "--columns";
      case DECIMAL_MARK -> "--decimal";
      case ENCODING -> "--encoding";
      case FIRST_ORDER -> "--first-order";
      case LABEL -> "--label";
      case SHEET -> "--sheet";
      case FORCE -> "--force";
      case JSON -> "--json";
      case OUT -> "--out";
      case REPORT -> "--report";
      case RESUME -> "--resume";
      case SUMMARY -> "--summary";
      case CHECK_MODEL -> "gapzero check";
      case LIST_AMPL_OPTIONS -> "gapzero -=";
      case LIST_DEVICES -> "gapzero devices";
      case LIST_METHODS -> "gapzero methods";
      case RUN_SCRIPT -> "gapzero run";
    };
  }
}
