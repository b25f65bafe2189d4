package dev.gapzero.cli;

import dev.gapzero.io.sweep.ScenarioChoice;
import dev.gapzero.io.sweep.SweepDefinition;
import dev.gapzero.io.sweep.SweepFiles;
import dev.gapzero.io.sweep.SweepRun;
import dev.gapzero.io.sweep.SweptModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "sweep",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Solve a model for many values of its parameters.",
    footer = {"", "--time-limit and --max-evals hold for each row by itself."})
final class SweepCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private SweepOptions sweep = new SweepOptions();
  @Mixin private TableOptions tableOptions = new TableOptions();
  @Mixin private SweepOutputOptions outputs = new SweepOutputOptions();
  @Mixin private CommonOptions common = new CommonOptions();

  SweepCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    SweptModel model = sweep.model(common.toOptions(terminal));
    String table = sweep.table();
    SweepFiles files = outputs.files();
    ScenarioChoice scenarios =
        table == null
            ? sweep.generated()
            : new ScenarioChoice.InTable(Path.of(table), tableOptions.hints(sweep.labels()));
    try (SweepProgress progress = new SweepProgress(terminal)) {
      boolean solved =
          SweepRun.run(
              new SweepDefinition(model, scenarios), files, progress, terminal.outAsBytes());
      return solved ? ExitCode.SUCCESS : ExitCode.NO_SOLUTION_RETURNED;
    }
  }
}
