package dev.gapzero.solve;

import dev.gapzero.base.Internal;
import dev.gapzero.model.Formulation;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.stream.Stream;

/** What a solve found, what it proved, and what it left undecided. */
public final class Result {
  private final Formulation formulation;
  private final Solve.Ending outcome;
  private final List<Point> solutions;

  @Internal
  public Result(Formulation formulation, Solve.Ending outcome) {
    this.formulation = formulation;
    this.outcome = outcome;
    this.solutions = outcome.findings().solutions().stream().map(this::point).toList();
  }

  public Status status() {
    return outcome.status();
  }

  /** The verified solutions: at most one, unless all were asked for. */
  public List<Point> solutions() {
    return solutions;
  }

  /**
   * The first solution.
   *
   * @throws NoSuchElementException unless the status is {@link Status#SOLVED}
   */
  public Point solution() {
    if (solutions.isEmpty()) {
      throw new NoSuchElementException("there is no solution to return; the status is " + status());
    }
    return solutions.get(0);
  }

  /** Where no solution was found, the point that came closest. It is not a solution. */
  public Optional<Point> best() {
    return solutions.isEmpty()
        ? Optional.ofNullable(outcome.findings().best())
            .map(best -> point(new Findings.Found(best, false)))
        : Optional.empty();
  }

  /** Whether every solution is listed and proved, and the rest of the set is proved empty. */
  public boolean complete() {
    return outcome.findings().isComplete();
  }

  /**
   * Each maximal convex set of solutions, as the indices into {@link #solutions()} of its extreme
   * points. It is empty unless all solutions of an affine model or a two-player game were listed.
   */
  public List<List<Integer>> sets() {
    return outcome.findings().sets();
  }

  /** Whether {@link #solutions()} and {@link #sets()} are proved to describe all solutions. */
  public boolean exhaustive() {
    return outcome.findings().isExhaustive();
  }

  /** The boxes that a search for all solutions neither excluded nor proved. */
  public List<Box> undecided() {
    double[] parameters = outcome.problem().parameters();
    List<String> names = formulation.variableNames().subList(0, formulation.declared());
    return outcome.findings().undecided().stream()
        .map(
            region ->
                new Box(
                    Point.named(names, formulation.values(region.lower(), parameters)),
                    Point.named(names, formulation.values(region.upper(), parameters))))
        .toList();
  }

  public String method() {
    return outcome.method();
  }

  /** The backend that ran the batches; {@code java} if there were none. */
  public String backend() {
    return outcome.backend();
  }

  public long iterations() {
    return outcome.iterations();
  }

  /** The points at which the map or a merit function was evaluated. */
  public long evaluations() {
    return outcome.evaluations();
  }

  public double seconds() {
    return outcome.seconds();
  }

  /** What the user should know about the model and the solve, a sentence each. */
  public List<String> notes() {
    return Stream.concat(formulation.notes().stream(), outcome.notes().stream()).toList();
  }

  @Internal
  public Solve.Ending outcome() {
    return outcome;
  }

  @Internal
  public Formulation formulation() {
    return formulation;
  }

  private Point point(Findings.Found found) {
    return new Point(formulation, outcome.problem(), found);
  }

  @Override
  public String toString() {
    return status() + " " + solutions;
  }
}
