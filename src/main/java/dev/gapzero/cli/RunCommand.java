package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.script.ScriptHost;
import dev.gapzero.io.ampl.script.ScriptHost.SolveReply;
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
  private final Set<String> said = new HashSet<>();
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
    String solver = given.getOrDefault("solver", "").replaceFirst(".*[/\\\\]", "");
    // The options of any other solver would mean nothing here.
    String name = solver.equals("path") || solver.equals("pathampl") ? solver : "gapzero";
    SolveReply ending;
    try {
      AmplSolver one =
          new AmplSolver(
              AmplOptions.variables(name, given), options, this::note, terminal.err()::println);
      if (one.objective() != 1) {
        throw new InputException("objno has no effect in a script; use the command objective");
      }
      ending = one.solve(model);
    } catch (InputException refusal) {
      throw new InputException(place, "cannot solve: " + refusal.getMessage(), refusal);
    }
    boolean solved = ending.code() == AmplSolver.SOLVED;
    hasSolved = true;
    failed |= !solved;
    if (!solved || !given.getOrDefault("solver_msg", "1").equals("0")) {
      terminal.err().println(place.says(ending.message().replace('\n', ' ')));
    }
    return ending;
  }

  @Override
  public void print(String text) {
    terminal.out().print(text);
  }

  /** A loop would else repeat each note on the model. */
  @Override
  public void note(String note) {
    if (said.add(note)) {
      terminal.note(note);
    }
  }

  @Override
  public boolean isInterrupted() {
    return terminal.interrupted().getAsBoolean();
  }
}
