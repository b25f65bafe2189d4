package dev.gapzero.io.ampl.script;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.eval.ModelState;
import dev.gapzero.io.ampl.eval.Notes;
import dev.gapzero.io.ampl.parse.CommandEffect;
import dev.gapzero.io.ampl.parse.ParsedStatement;
import dev.gapzero.io.ampl.parse.StatementParser;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Token;

/**
 * Goes through one file, a statement at a time. Declarations and data take effect at once, and
 * commands are handed to the {@link Execution}.
 */
final class Script {
  private final StatementParser parser;
  private final Sources sources;
  private final Execution execution;
  private final ModelState state;
  private final Notes notes;
  private final CommandInterpreter interpreter;

  Script(StatementParser parser, Sources sources, Execution execution) {
    this.parser = parser;
    this.sources = sources;
    this.execution = execution;
    state = execution.workspace.state;
    notes = execution.workspace.notes;
    interpreter = new CommandInterpreter(execution, sources);
  }

  void run() {
    boolean goesOn = true;
    while (goesOn && !execution.hasStopped()) {
      goesOn = accept(parser.next());
    }
  }

  /** Returns whether the file goes on. */
  private boolean accept(ParsedStatement statement) {
    if (statement instanceof ParsedStatement.Declared declared) {
      execution.declared(declared.keyword(), declared.entity());
    } else if (statement instanceof ParsedStatement.CheckDeclared check) {
      state.assertions.add(check.assertion());
    } else if (statement instanceof ParsedStatement.CheckCommanded check) {
      execution.submit(
          () -> interpreter.run(check.command()), () -> notes.passOver(check.keyword()));
    } else if (statement instanceof ParsedStatement.FileNamed file) {
      include(file);
    } else if (statement instanceof ParsedStatement.CommandAhead ahead) {
      return command(ahead.keyword(), ahead.startsAnew());
    }
    return !(statement instanceof ParsedStatement.EndOfFile);
  }

  private void include(ParsedStatement.FileNamed file) {
    Place place = file.keyword().place();
    if (execution.isPastSolve() && !file.asData()) {
      execution.submit(
          () -> sources.includeNow(file.name(), false, place),
          () -> notes.passOverChange(file.keyword()));
    } else {
      sources.include(file.name(), file.asData(), place);
    }
  }

  /** Returns whether the file goes on. */
  private boolean command(Token keyword, boolean startsAnew) {
    if (startsAnew && !execution.runsWhole() && execution.isPastSolve()) {
      execution.submit(
          () -> interpreter.run(StatementParser.unsupported(keyword)),
          () -> notes.passOverRest(keyword.place()));
      return false;
    }
    CommandEffect effect = parser.skipCommand();
    if (keyword.is("reset") && state.symbols.entities().isEmpty()) {
      if (!execution.runsWhole()) {
        notes.passOver(keyword);
      }
      return true;
    }
    if (effect.solves()) {
      execution.approachSolve();
    } else if (startsAnew) {
      execution.catchUp();
    }
    ScriptCommand command = parser.commandAt(keyword);
    Runnable passOver =
        effect.changes() ? () -> notes.passOverChange(keyword) : () -> notes.passOver(keyword);
    execution.submit(
        () -> {
          Flow flow = interpreter.run(command);
          if (flow == Flow.STOP && effect.changes() && !execution.runsWhole()) {
            passOver.run(); // the rest of the block
          }
          return flow;
        },
        passOver);
    return !keyword.is("quit") && !keyword.is("exit");
  }
}
