package dev.gapzero.io.ampl.script;

import dev.gapzero.base.InputException;
import dev.gapzero.io.ampl.eval.Changes;
import dev.gapzero.io.ampl.eval.Cursor;
import dev.gapzero.io.ampl.eval.Frame;
import dev.gapzero.io.ampl.eval.Members;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Carries out commands. */
final class CommandInterpreter {
  private final Execution execution;
  private final Sources sources;
  private final Workspace workspace;
  private final Changes changes;
  private final ScriptOutput output;

  /** During a break or a continue, how many loops are to be left before the one that it names. */
  private int loopsToLeave;

  CommandInterpreter(Execution execution, Sources sources) {
    this.execution = execution;
    this.sources = sources;
    workspace = execution.workspace;
    changes = new Changes(workspace);
    output = new ScriptOutput(execution);
  }

  Flow run(ScriptCommand command) {
    return run(command, new Frame());
  }

  private Flow run(ScriptCommand command, Frame frame) {
    if (command instanceof ScriptCommand.CommandList list) {
      Flow flow = Flow.NEXT;
      for (int k = 0; k < list.commands().size() && flow == Flow.NEXT; k++) {
        flow = run(list.commands().get(k), frame);
      }
      return flow;
    } else if (command instanceof ScriptCommand.IfThenElse choice) {
      return run(
          workspace.scalars.holds(choice.condition(), frame) ? choice.then() : choice.otherwise(),
          frame);
    } else if (command instanceof ScriptCommand.ForLoop loop) {
      return forLoop(loop, frame);
    } else if (command instanceof ScriptCommand.RepeatLoop loop) {
      return repeatLoop(loop, frame);
    } else if (command instanceof ScriptCommand.LoopJump jump) {
      loopsToLeave = jump.innerLoops();
      return jump.isBreak() ? Flow.BREAK : Flow.CONTINUE;
    } else if (command instanceof ScriptCommand.SolveModel solve) {
      return execution.solve(solve.keyword());
    } else if (command instanceof ScriptCommand.ReadFile file) {
      return sources.includeNow(text(file.name(), frame), file.asData(), file.place());
    } else if (command instanceof ScriptCommand.Quit) {
      return Flow.STOP;
    }
    runSimple(command, frame);
    return Flow.NEXT;
  }

  /** The commands after which the script always goes on with the next. */
  private void runSimple(ScriptCommand command, Frame frame) {
    if (command instanceof ScriptCommand.EntryChange change) {
      changes.apply(change.keyword(), change.target(), change.value(), frame);
    } else if (command instanceof ScriptCommand.PrintValues print) {
      output.print(print, frame);
    } else if (command instanceof ScriptCommand.DisplayItems display) {
      output.display(display, frame);
    } else if (command instanceof ScriptCommand.PrintToFile print) {
      workspace.notes.add(print.place(), "a script writes no file, so this output is passed over");
    } else if (command instanceof ScriptCommand.SetOptions options) {
      setOptions(options, frame);
    } else if (command instanceof ScriptCommand.RunCheck check) {
      check(check.assertion(), frame);
    } else if (command instanceof ScriptCommand.ResetData reset) {
      changes.reopenData(
          reset.named().isEmpty() ? workspace.state.symbols.entities() : reset.named(),
          reset.keepValues());
    } else if (command instanceof ScriptCommand.ResetModel) {
      workspace.state.clear();
    } else if (command instanceof ScriptCommand.ResetOptions) {
      execution.options.clear();
    } else if (command instanceof ScriptCommand.PassedOver passed) {
      workspace.notes.passOver(passed.keyword());
    } else {
      throw ((ScriptCommand.Unparsed) command).mistake();
    }
  }

  private Flow forLoop(ScriptCommand.ForLoop loop, Frame frame) {
    // The members are listed first, as the body may change the sets.
    Members members = workspace.sets.members(loop.over(), frame);
    long stepsAtDoubling = 0;
    for (long k = 0; k < members.size(); k++) {
      stepsAtDoubling =
          workspace.budget.round(k, members.size(), stepsAtDoubling, loop.over().place());
      frame.set(loop.over().slots(), members.get(k));
      Flow ending = round(loop.body(), frame);
      if (ending != null) {
        return ending;
      }
    }
    return Flow.NEXT;
  }

  private Flow repeatLoop(ScriptCommand.RepeatLoop loop, Frame frame) {
    for (int round = 1; workspace.scalars.holds(loop.before(), frame); round++) {
      workspace.budget.allow(round, "this loop has", loop.place());
      Flow ending = round(loop.body(), frame);
      if (ending != null || !workspace.scalars.holds(loop.after(), frame)) {
        return ending == null ? Flow.NEXT : ending;
      }
    }
    return Flow.NEXT;
  }

  /** Runs one round of a loop. Returns how the loop ends, or null if it goes on. */
  private @Nullable Flow round(ScriptCommand body, Frame frame) {
    Flow flow = execution.hasStopped() ? Flow.STOP : run(body, frame);
    if (flow == Flow.NEXT || flow == Flow.STOP) {
      return flow == Flow.NEXT ? null : flow;
    }
    if (loopsToLeave > 0) {
      loopsToLeave--;
      return flow;
    }
    return flow == Flow.BREAK ? Flow.NEXT : null;
  }

  private void setOptions(ScriptCommand.SetOptions command, Frame frame) {
    for (Map.Entry<String, List<Scalar>> option : command.values().entrySet()) {
      StringBuilder value = new StringBuilder();
      option.getValue().forEach(part -> value.append(text(part, frame)));
      workspace.budget.store(value.length(), command.keyword().place());
      execution.options.put(option.getKey(), value.toString());
    }
    if (!execution.runsWhole()) {
      workspace.notes.passOver(command.keyword());
    }
  }

  private void check(Entity.Assertion check, Frame frame) {
    for (Cursor cursor = workspace.over(check.indexing(), frame); cursor.next(); ) {
      if (!workspace.scalars.holds(check.condition(), frame)) {
        throw new InputException(
            check.place(), cursor.key().after("the check") + " fails, so the script stops here");
      }
    }
  }

  private String text(Scalar scalar, Frame frame) {
    return Tuple.text(Printing.value(scalar, workspace, frame));
  }
}
