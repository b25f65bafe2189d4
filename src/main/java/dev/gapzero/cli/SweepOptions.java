package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.sweep.ScenarioChoice;
import dev.gapzero.io.sweep.SweptModel;
import dev.gapzero.solve.Options;
import dev.gapzero.sweep.Grid;
import dev.gapzero.sweep.Request;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what to sweep and what to report, on one machine or on many. */
final class SweepOptions {
  @Mixin private ModelArguments model = new ModelArguments();

  @Option(
      names = "--grid",
      paramLabel = "NAME=FROM:TO:COUNT",
      description = "Evenly spaced values. Repeat it to cross grids; the last varies fastest.")
  private List<String> axes = new ArrayList<>();

  @Option(
      names = "--table",
      paramLabel = "FILE",
      description = "A scenario in each row, a parameter in each column.")
  private @Nullable String table;

  @Mixin private DrawOptions draws = new DrawOptions();

  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      description = "A column of the table that is only carried through.")
  private List<String> labels = new ArrayList<>();

  @Option(
      names = "--columns",
      paramLabel = "NAME",
      description =
          "Report the named variables, objectives, defined variables and parameters only.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--cold",
      description = "Start each row from the model's start, not from a neighbour.")
  private boolean cold;

  @Option(
      names = "--first-order",
      description = "In a game, do not search each row for a player's better choice.")
  private boolean firstOrder;

  @Option(
      names = "--sensitivity",
      paramLabel = "NAME",
      description = "Add the derivatives of each solution by a parameter.")
  private List<String> sensitivities = new ArrayList<>();

  @Mixin private MethodOptions method = new MethodOptions();

  /** The table's name, or null if the scenarios are {@link #generated}. */
  @Nullable String table() {
    if (Stream.of(!axes.isEmpty(), table != null, draws.isGiven()).filter(given -> given).count()
        != 1) {
      throw new InputException(
          "give the scenarios as either --grid NAME=FROM:TO:COUNT, --table FILE or --draw NAME=LAW");
    }
    return table;
  }

  List<String> labels() {
    return labels;
  }

  /** The grid or the draws. */
  ScenarioChoice generated() {
    return draws.isGiven()
        ? draws.scenarios()
        : new ScenarioChoice.OnGrid(new Grid(axes.stream().map(SweepOptions::axis).toList()));
  }

  private static Grid.GridAxis axis(String text) {
    String remedy =
        "--grid "
            + text
            + ": write it as NAME=FROM:TO:COUNT with a whole count, as in tax=0:0.5:11";
    if (text.lastIndexOf('=') < 1 || text.split(":", -1).length < 3) {
      throw new InputException(remedy);
    }
    Assignment axis = Assignment.parse("--grid", text);
    String[] parts = axis.value().split(":", -1);
    try {
      if (parts.length == 3) {
        return new Grid.GridAxis(
            axis.name(),
            new BigDecimal(parts[0].strip()).doubleValue(),
            new BigDecimal(parts[1].strip()).doubleValue(),
            new BigDecimal(parts[2].strip()).longValueExact());
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw new InputException(Place.NOWHERE, remedy, e);
    }
    throw new InputException(remedy);
  }

  SweptModel model(Options common) {
    List<String> names =
        columns.stream()
            .flatMap(list -> Stream.of(list.split(",(?![^\\[]*])", -1)))
            .map(String::strip)
            .toList();
    Request request = new Request(method.applyTo(common), cold, firstOrder, names, sensitivities);
    return new SweptModel(model.reader(), model.model(), model.data(), request);
  }
}
