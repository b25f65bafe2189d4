package dev.gapzero.io.ampl.script;

/** How a command ends. */
enum Flow {
  NEXT,
  CONTINUE,
  BREAK,
  /** No further command is to run. */
  STOP
}
