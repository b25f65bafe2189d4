package dev.gapzero.io.sweep;

import dev.gapzero.io.table.ScenarioTable;
import dev.gapzero.model.Model;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.Request;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** What is to be swept over what. */
public record SweepDefinition(SweptModel model, ScenarioChoice scenarios) {
  /** Reads the model and opens the scenarios. The notes are those on a table. */
  public OpenSweep open(Consumer<String> notes) {
    Request request = model.request();
    if (scenarios instanceof ScenarioChoice.OnGrid on) {
      return new OpenSweep(model.read(on.grid().names()), on.grid(), request);
    }
    if (scenarios instanceof ScenarioChoice.Drawn drawn) {
      Model read = model.read(drawn.draws().stream().map(Draws.Draw::name).toList());
      Draws draws =
          new Draws(
              drawn.draws(),
              read.formulation().parameterNames(),
              drawn.samples(),
              drawn.sampling(),
              request.options().seed());
      return new OpenSweep(read, draws, request);
    }
    ScenarioChoice.InTable in = (ScenarioChoice.InTable) scenarios;
    ScenarioTable table = new ScenarioTable(in.file(), model.parameterNames(), in.hints(), notes);
    try {
      return new OpenSweep(model.read(table.names()), table, request);
    } catch (RuntimeException refusal) {
      table.close();
      throw refusal;
    }
  }

  /** The files that it reads. */
  List<Path> inputs() {
    List<Path> inputs = new ArrayList<>(model.data());
    inputs.add(model.file());
    if (scenarios instanceof ScenarioChoice.InTable table) {
      inputs.add(table.file());
    }
    return inputs;
  }
}
