package dev.gapzero.io.ampl.eval;

import dev.gapzero.io.ampl.syntax.ScriptValue;

/** The running script, as far as the evaluators need it. */
public interface ScriptValueSource {
  Object value(ScriptValue node, Workspace workspace, Frame frame);
}
