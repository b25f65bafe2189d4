package dev.gapzero.io.sweep;

import dev.gapzero.io.table.ScenarioTable;
import dev.gapzero.sweep.Draws;
import dev.gapzero.sweep.Grid;
import dev.gapzero.sweep.Sampling;
import java.nio.file.Path;
import java.util.List;

/** The scenarios that a user asks for, before the model is read. */
public sealed interface ScenarioChoice {
  record OnGrid(Grid grid) implements ScenarioChoice {}

  record Drawn(List<Draws.Draw> draws, long samples, Sampling sampling) implements ScenarioChoice {}

  record InTable(Path file, ScenarioTable.Hints hints) implements ScenarioChoice {}
}
