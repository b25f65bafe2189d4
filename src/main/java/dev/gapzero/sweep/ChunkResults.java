package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.kernel.Batch;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The results for one chunk. A solution's numbers are its residual, the plan's variables, and then
 * their derivatives by each parameter in turn.
 */
@Internal
public final class ChunkResults {
  /** What a single solve gave. A row without one has its solution in {@link #numbers}. */
  record SolutionListing(List<ListedSolution> solutions, boolean complete) {}

  record ListedSolution(double[] numbers, boolean proved, boolean onlyStationary) {}

  /** A sweep tells why so many of its rows are invalid, and only counts the rest. */
  public static final int MOST_FAULTS = 5;

  private final Chunk chunk;
  final RowStatus[] statuses;
  final Batch numbers;
  final @Nullable SolutionListing[] listings;
  final @Nullable String[] faults;

  ChunkResults(Chunk chunk, int width) {
    this.chunk = chunk;
    statuses = new RowStatus[chunk.size()];
    numbers = new Batch(width, chunk.size());
    listings = new SolutionListing[chunk.size()];
    faults = new String[chunk.size()];
  }

  public Chunk chunk() {
    return chunk;
  }

  /** How many numbers a solution has. */
  public int width() {
    return numbers.rows();
  }

  public RowStatus status(int row) {
    return statuses[row];
  }

  public int solutions(int row) {
    SolutionListing listing = listings[row];
    return listing != null ? listing.solutions.size() : statuses[row] == RowStatus.SOLVED ? 1 : 0;
  }

  public double number(int row, int solution, int k) {
    SolutionListing listing = listings[row];
    return (listing == null ? numbers.get(k, row) : listing.solutions.get(solution).numbers[k])
        + 0.0;
  }

  /** For a row without a solution, the least residual seen, or NaN if no point was tried. */
  public double leastResidual(int row) {
    return numbers.get(0, row);
  }

  public boolean proved(int row, int solution) {
    SolutionListing listing = listings[row];
    return listing != null && listing.solutions.get(solution).proved;
  }

  public boolean onlyStationary(int row, int solution) {
    SolutionListing listing = listings[row];
    return listing != null && listing.solutions.get(solution).onlyStationary;
  }

  public boolean complete(int row) {
    SolutionListing listing = listings[row];
    return listing != null && listing.complete;
  }

  /** Why a row is invalid. */
  public String fault(int row) {
    return Objects.requireNonNullElse(faults[row], "");
  }

  public StatusCounts counts() {
    StatusCounts unsolved = StatusCounts.NONE;
    for (RowStatus status : statuses) {
      if (status != RowStatus.SOLVED) {
        unsolved = unsolved.plus(StatusCounts.of(status, 1));
      }
    }
    return unsolved.plus(StatusCounts.of(RowStatus.SOLVED, statuses.length - unsolved.rows()));
  }

  /** A sentence for each of the first invalid rows. */
  public List<String> firstFaults() {
    return firstFaults(row -> chunk.first() + row);
  }

  /** The same for rows that are not consecutive, given their places in the sweep. */
  List<String> firstFaults(IntToLongFunction places) {
    List<String> sentences = new ArrayList<>();
    for (int row = 0; row < statuses.length && sentences.size() < MOST_FAULTS; row++) {
      if (statuses[row] == RowStatus.INVALID) {
        sentences.add("row " + (places.applyAsLong(row) + 1) + " is invalid: " + fault(row));
      }
    }
    return sentences;
  }

  void reject(int row, String fault) {
    statuses[row] = RowStatus.INVALID;
    faults[row] = fault;
    numbers.set(0, row, Double.NaN);
  }
}
