package dev.gapzero.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The tree of commands. */
final class Commands {
  private Commands() {}

  static int execute(Terminal terminal, String... args) {
    ParseResult parsed = tree(terminal, args.length == 0 ? "" : args[0]).parseArgs(args);
    ParseResult last = parsed;
    while (last.hasSubcommand()) {
      last = last.subcommand();
    }
    if (!last.commandSpec().subcommands().isEmpty() && !last.isUsageHelpRequested()) {
      last.commandSpec().commandLine().usage(terminal.err());
      return ExitCode.BAD_INPUT;
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  /** Builds only the named command if there is one: describing all of them slows every start. */
  static CommandLine tree(Terminal terminal, String wanted) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("solve", () -> new SolveCommand(terminal));
    commands.put("run", () -> new RunCommand(terminal));
    commands.put("sweep", () -> new SweepCommand(terminal));
    commands.put("check", () -> new CheckCommand(terminal));
    commands.put("bench", () -> bench(terminal));
    commands.put("devices", () -> new DevicesCommand(terminal));
    commands.put("methods", () -> new MethodsCommand(terminal));

    CommandSpec root =
        group(
            "gapzero",
            "Solves variational inequalities, complementarity problems and equilibrium problems.");
    root.addOption(
        OptionSpec.builder("-h", "--help")
            .usageHelp(true)
            .scopeType(ScopeType.INHERIT)
            .description("Show this help.")
            .build());
    root.usageMessage()
        .footer(
            "",
            "gapzero STUB -AMPL [key=value...] answers AMPL, Pyomo and JuMP.",
            "gapzero -v prints the version.",
            "",
            "Exit codes: 0 a solution was returned, 1 none was, 2 bad input,",
            "3 a backend, the disk or the memory failed.");
    CommandLine tree = new CommandLine(root);
    commands.forEach(
        (name, command) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            tree.addSubcommand(name, command.get());
          }
        });
    return tree.setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28)
        .setOut(terminal.out())
        .setErr(terminal.err());
  }

  private static CommandLine bench(Terminal terminal) {
    return new CommandLine(group("bench", "Measure a backend's speed, or compare methods."))
        .addSubcommand(new BenchKernelCommand(terminal))
        .addSubcommand(new BenchMethodsCommand(terminal));
  }

  private static CommandSpec group(String name, String description) {
    CommandSpec spec = CommandSpec.create().name(name);
    spec.usageMessage().description(description);
    return spec;
  }
}
