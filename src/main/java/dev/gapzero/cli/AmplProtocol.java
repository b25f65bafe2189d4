package dev.gapzero.cli;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Version;
import dev.gapzero.io.ampl.script.ScriptHost.SolveReply;
import dev.gapzero.io.driver.AmplOptions;
import dev.gapzero.io.driver.AmplSolver;
import dev.gapzero.io.format.Duals;
import dev.gapzero.io.nl.NlFormat;
import dev.gapzero.io.nl.NlModel;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Point;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * {@code gapzero STUB -AMPL [key=value...]}: reads STUB.nl and answers in STUB.sol.
 *
 * <p>Clients take any exit code but 0 for a crash, so it is 0 whenever an answer was written. The
 * outcome is in the answer's code.
 */
final class AmplProtocol {
  /** The launcher sets this variable to the name that it was called by. */
  private static final String CALLED_AS = "GAPZERO_CALLED_AS";

  private AmplProtocol() {}

  static boolean isRequested(String... args) {
    return (args.length > 0 && args[0].equals("-="))
        || (args.length > 1 && args[1].startsWith("-AMPL"));
  }

  static int run(Terminal terminal, Map<String, String> environment, String... args) {
    return Control.using(new AmplOptionNames(), () -> listOrAnswer(terminal, environment, args));
  }

  private static int listOrAnswer(
      Terminal terminal, Map<String, String> environment, String... args) {
    if (args[0].equals("-=")) {
      AmplOptions.list(terminal.out());
    } else {
      String variables =
          AmplOptions.variables(environment.getOrDefault(CALLED_AS, "gapzero"), environment);
      AmplOptions given = new AmplOptions(variables, List.of(args).subList(2, args.length));
      answer(Path.of(args[0]), given, terminal);
    }
    return ExitCode.SUCCESS;
  }

  private static void answer(Path stub, AmplOptions given, Terminal terminal) {
    Options base = Options.defaults().withCancellation(terminal.interrupted());
    AmplSolver solver = new AmplSolver(given, base, terminal::note, terminal.out()::println);
    NlModel model =
        NlModel.read(
            new NlFormat().accepts(stub) ? stub : NlModel.sibling(stub, ".nl"), solver.objective());
    OutputFile file = new OutputFile(NlModel.sibling(stub, ".sol"), true);
    SolveReply reply = solve(solver, model);
    String message = "gapzero " + Version.NUMBER + ": " + reply.message();
    Point point = reply.point();
    Map<String, Double> values = point == null ? Map.of() : point.values();
    Map<String, Double> duals =
        point == null ? Map.of() : Duals.of(model.model().declarations(), point);
    file.write(out -> model.writeAnswer(message, values, duals, reply.code(), out));
    if (given.flag("output", true) || reply.code() == AmplSolver.REFUSED) {
      terminal.out().println(message);
    }
  }

  private static SolveReply solve(AmplSolver solver, NlModel model) {
    try {
      return solver.solve(model.model());
    } catch (InputException refusal) {
      return new SolveReply(AmplSolver.REFUSED, String.valueOf(refusal.getMessage()), null);
    }
  }
}
