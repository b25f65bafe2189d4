package dev.gapzero.io.table;

import dev.gapzero.io.table.TableEncoder.Cells;
import dev.gapzero.io.table.TableEncoder.Column;
import dev.gapzero.io.table.TableEncoder.Content;
import dev.gapzero.sweep.Chunk;
import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.RowStatus;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Lays a sweep's answers out as the rows of a table. Threads may share one. */
public final class ResultFormat {
  /** The lines of one chunk, and why its first few invalid rows are so. */
  public record FormattedRows(Cells cells, StatusCounts tally, List<String> faults) {}

  public static final int MOST_FAULTS = 5;

  private static final String SOLVED = RowStatus.SOLVED.toString();

  private final Plan plan;
  private final Columns columns;

  public ResultFormat(Plan plan) {
    this.plan = plan;
    columns = Columns.of(plan);
  }

  public List<Column> columns() {
    List<Content> contents = new ArrayList<>(List.of(Content.WHOLE));
    contents.addAll(Collections.nCopies(columns.labels().length, Content.TEXT));
    contents.addAll(Collections.nCopies(columns.parameters().length, Content.NUMBER));
    contents.addAll(List.of(Content.TEXT, Content.NUMBER));
    if (plan.findsAll()) {
      contents.addAll(List.of(Content.WHOLE, Content.FLAG, Content.FLAG));
    }
    if (columns.stationary()) {
      contents.add(Content.FLAG);
    }
    List<String> headings = columns.headings();
    return IntStream.range(0, headings.size())
        .mapToObj(
            k ->
                new Column(headings.get(k), k < contents.size() ? contents.get(k) : Content.NUMBER))
        .toList();
  }

  /** Fills empty cells with a line for each solution, and one for each row that has none. */
  public FormattedRows format(ChunkResults answers, Cells out) {
    Chunk chunk = answers.chunk();
    List<String> faults = new ArrayList<>();
    StatusCounts unsolved = StatusCounts.NONE;
    for (int row = 0; row < chunk.size(); row++) {
      for (int solution = 0; solution < answers.solutions(row); solution++) {
        writeScenario(chunk, row, out);
        writeSolution(answers, row, solution, out);
      }
      RowStatus status = answers.status(row);
      if (status != RowStatus.SOLVED) {
        writeScenario(chunk, row, out);
        writeFailure(answers, row, out);
        unsolved = unsolved.plus(StatusCounts.of(status, 1));
        if (status == RowStatus.INVALID && faults.size() < MOST_FAULTS) {
          faults.add("row " + (chunk.first() + row + 1) + " is invalid: " + answers.fault(row));
        }
      }
    }
    out.finish();
    StatusCounts solved = StatusCounts.of(RowStatus.SOLVED, chunk.size() - unsolved.rows());
    return new FormattedRows(out, unsolved.plus(solved), faults);
  }

  private void writeScenario(Chunk chunk, int row, Cells out) {
    out.whole(chunk.first() + row + 1);
    for (int label : columns.labels()) {
      out.text(chunk.labels().get(row).get(label));
    }
    for (int column : columns.parameters()) {
      writeIfKnown(chunk.values().get(column, row), out);
    }
  }

  private void writeSolution(ChunkResults answers, int row, int solution, Cells out) {
    out.text(SOLVED);
    writeIfKnown(answers.number(row, solution, 0), out);
    if (plan.findsAll()) {
      out.whole(solution + 1L);
      out.flag(answers.proved(row, solution));
      out.flag(answers.complete(row));
    }
    if (columns.stationary()) {
      out.flag(answers.onlyStationary(row, solution));
    }
    for (int k = 1; k < answers.width(); k++) {
      out.number(answers.number(row, solution, k));
    }
    out.endRow();
  }

  /** The variables stay empty, so that no point that is not a solution can pass for one. */
  private void writeFailure(ChunkResults answers, int row, Cells out) {
    out.text(answers.status(row).toString());
    writeIfKnown(answers.leastResidual(row), out);
    if (plan.findsAll()) {
      out.missing();
      out.missing();
      out.flag(answers.complete(row));
    }
    for (int k = columns.stationary() ? 0 : 1; k < answers.width(); k++) {
      out.missing();
    }
    out.endRow();
  }

  private static void writeIfKnown(double value, Cells out) {
    if (Double.isNaN(value)) {
      out.missing();
    } else {
      out.number(value);
    }
  }
}
