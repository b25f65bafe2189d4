package dev.gapzero.io.sweep;

import dev.gapzero.io.output.TableEncoder.Cells;
import dev.gapzero.io.output.TableEncoder.Column;
import dev.gapzero.io.output.TableEncoder.Content;
import dev.gapzero.sweep.Chunk;
import dev.gapzero.sweep.ChunkResults;
import dev.gapzero.sweep.Columns;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.RowStatus;
import dev.gapzero.sweep.StatusCounts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Lays a sweep's results out as the rows of a table. Threads may share one. */
public final class ResultFormat {
  /** The lines of one chunk, and why its first few invalid rows are so. */
  public record FormattedRows(Cells cells, StatusCounts counts, List<String> faults) {}

  private static final String SOLVED = RowStatus.SOLVED.toString();

  private final Plan plan;
  private final Columns columns;

  public ResultFormat(Plan plan) {
    this.plan = plan;
    columns = Columns.of(plan);
  }

  /** Notes why rows are invalid, but only for the first few of a whole sweep. */
  public static void noteFaults(List<String> faults, long invalidBefore, Consumer<String> notes) {
    faults.stream().limit(Math.max(0, ChunkResults.MOST_FAULTS - invalidBefore)).forEach(notes);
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
  public FormattedRows format(ChunkResults results, Cells out) {
    Chunk chunk = results.chunk();
    for (int row = 0; row < chunk.size(); row++) {
      for (int solution = 0; solution < results.solutions(row); solution++) {
        writeScenario(chunk, row, out);
        writeSolution(results, row, solution, out);
      }
      if (results.status(row) != RowStatus.SOLVED) {
        writeScenario(chunk, row, out);
        writeFailure(results, row, out);
      }
    }
    out.finish();
    return new FormattedRows(out, results.counts(), results.firstFaults());
  }

  private void writeScenario(Chunk chunk, int row, Cells out) {
    out.whole(chunk.first() + row + 1);
    for (int label : columns.labels()) {
      out.text(chunk.labels().get(row).get(label));
    }
    for (int column : columns.parameters()) {
      out.numberIfKnown(chunk.values().get(column, row));
    }
  }

  private void writeSolution(ChunkResults results, int row, int solution, Cells out) {
    out.text(SOLVED);
    out.numberIfKnown(results.number(row, solution, 0));
    if (plan.findsAll()) {
      out.whole(solution + 1L);
      out.flag(results.proved(row, solution));
      out.flag(results.complete(row));
    }
    if (columns.stationary()) {
      out.flag(results.onlyStationary(row, solution));
    }
    for (int k = 1; k < results.width(); k++) {
      out.number(results.number(row, solution, k));
    }
    out.endRow();
  }

  /** The variables stay empty, so that no point that is not a solution can pass for one. */
  private void writeFailure(ChunkResults results, int row, Cells out) {
    out.text(results.status(row).toString());
    out.numberIfKnown(results.leastResidual(row));
    if (plan.findsAll()) {
      out.missing();
      out.missing();
      out.flag(results.complete(row));
    }
    for (int k = columns.stationary() ? 0 : 1; k < results.width(); k++) {
      out.missing();
    }
    out.endRow();
  }
}
