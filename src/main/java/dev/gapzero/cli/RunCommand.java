package dev.gapzero.cli;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.script.ScriptHost;
import dev.gapzero.io.ampl.script.ScriptHost.SolveReply;
import dev.gapzero.io.driver.AmplSolver;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Carry out an AMPL script, with all its solves and its output.",
    footer = {"", "The exit code is 1 if any solve ends without a solution."})
final class RunCommand implements Callable<Integer>, ScriptHost {
  private final Terminal terminal;
  private final Set<String> notesShown = new HashSet<>();
  private Options options = Options.defaults();
  private boolean hasSolved;
  private boolean failed;

  @Mixin private ModelArguments script = new ModelArguments();
  @Mixin private CommonOptions common = new CommonOptions();

  RunCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    options = common.toOptions(terminal);
    script.reader().run(script.model(), script.data(), this);
    if (!hasSolved && !isInterrupted()) {
      note("the script reached no solve; add one, or use gapzero solve");
    }
    return failed || isInterrupted() ? ExitCode.NO_SOLUTION_RETURNED : ExitCode.SUCCESS;
  }

  @Override
  public SolveReply solve(Model model, Map<String, String> given, Place place) {
    terminal.out().flush();
    SolveReply reply =
        AmplSolver.solveInScript(model, given, place, options, this::note, terminal.err()::println);
    boolean solved = reply.code() == AmplSolver.SOLVED;
    hasSolved = true;
    failed |= !solved;
    if (!solved || !given.getOrDefault("solver_msg", "1").equals("0")) {
      terminal.err().println(place.says(reply.message().replace('\n', ' ')));
    }
    return reply;
  }

  @Override
  public void print(String text) {
    terminal.out().print(text);
  }

  /** A loop would else repeat each note on the model. */
  @Override
  public void note(String note) {
    if (notesShown.add(note)) {
      terminal.note(note);
    }
  }

  @Override
  public boolean isInterrupted() {
    return terminal.interrupted().getAsBoolean();
  }
}
