package dev.gapzero.io.report;

import dev.gapzero.io.output.TableEncoder;
import dev.gapzero.io.output.TableEncoder.Cells;
import dev.gapzero.io.output.TableEncoder.Column;
import dev.gapzero.io.output.TableEncoder.Content;
import dev.gapzero.io.output.TableFormat;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.sweep.Sensitivity;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A result as a table: a line for each solution, or one line with the status and no values. */
public final class ResultTable {
  private static final List<Column> FIRST_COLUMNS =
      List.of(
          new Column("solution", Content.WHOLE),
          new Column("status", Content.TEXT),
          new Column("residual", Content.NUMBER),
          new Column("proved", Content.FLAG),
          new Column("complete", Content.FLAG),
          new Column("only_stationary", Content.FLAG));

  private ResultTable() {}

  public static void write(
      Result result, Sensitivities sensitivities, TableFormat format, WritableByteChannel out)
      throws IOException {
    List<String> variables = result.formulation().variableNames();
    List<String> numbers = new ArrayList<>(variables);
    sensitivities
        .of(0)
        .forEach(
            (parameter, slopes) ->
                slopes.keySet().forEach(name -> numbers.add(Sensitivity.heading(name, parameter))));
    List<Column> columns = new ArrayList<>(FIRST_COLUMNS);
    numbers.forEach(name -> columns.add(new Column(name, Content.NUMBER)));
    TableEncoder encoder = format.encoder(columns);
    Cells cells = encoder.newCells(Math.max(1, result.solutions().size()));
    for (int k = 0; k < result.solutions().size(); k++) {
      addSolution(result, k, sensitivities.of(k), cells);
    }
    if (result.solutions().isEmpty()) {
      addFailure(result, numbers.size(), cells);
    }
    encoder.writeWhole(cells, out);
  }

  private static void addSolution(
      Result result, int k, Map<String, Map<String, Double>> derivatives, Cells cells) {
    Point solution = result.solutions().get(k);
    cells.whole(k + 1L);
    cells.text(result.status().toString());
    cells.number(solution.residual());
    cells.flag(solution.proved());
    cells.flag(result.complete());
    cells.flag(solution.onlyStationary());
    solution.values().values().forEach(cells::number);
    derivatives.values().forEach(slopes -> slopes.values().forEach(cells::number));
    cells.endRow();
  }

  private static void addFailure(Result result, int numbers, Cells cells) {
    cells.missing();
    cells.text(result.status().toString());
    cells.missing();
    cells.missing();
    cells.flag(result.complete());
    for (int k = 0; k <= numbers; k++) {
      cells.missing();
    }
    cells.endRow();
  }
}
