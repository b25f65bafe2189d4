package dev.gapzero.method.partition;

import dev.gapzero.merit.Merit;
import dev.gapzero.method.search.Polish;
import dev.gapzero.method.search.RoundWidth;
import dev.gapzero.method.search.SamplingBox;
import dev.gapzero.model.Problem;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import dev.gapzero.solve.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/**
 * Lipschitzian branch and bound: Algorithm 5.3.1 of Majig (2009). It needs F to be Lipschitz
 * continuous, and never discards a box on which it cannot bound the slope.
 *
 * <p>The printed Step 5 raises the lower bound to the largest over the boxes, which stops at points
 * that are no solutions; since the least value is known to be zero, only the verifier ends the
 * search here. The priorities follow the text and not its formulas: diving takes the least lower
 * bound, and the most expansive bound the widest range. Many boxes are split at once. The bounds
 * are not rounded outward, so nothing is reported as proved.
 */
final class BranchAndBound implements Method {
  private static final Setting<String> PRIORITY =
      Setting.choice("priority", "which box is split next", "diving", "expansive");
  private static final Setting<String> LIPSCHITZ =
      Setting.choice("lipschitz", "a constant for each box, or one for all", "local", "global");
  private static final Setting<Integer> BATCH =
      RoundWidth.batch(
          "the halvings of a round; 0 for 96 at first, and more as the search goes on");

  private static final int FIRST_WIDTH = 96;

  /** A wider round halves each box several times over, and evaluates the smallest pieces only. */
  private static final int MOST_PLAIN_HALVINGS = 1024;

  /** A long has a bit for each of the pieces. */
  private static final int MOST_CUTS = 6;

  /** A halving takes about so many evaluations. */
  private static final int POINTS_OF_A_HALVING = 3;

  /** Newton's method starts from one in so many new boxes, drawn in at most so many tries each. */
  private static final int BOXES_FOR_A_START = 500;

  private static final int MOST_DRAWS = 8;

  private static final long EVALUATIONS_PER_UNKNOWN = 40_000;

  /** Boxes this close to a known solution, as a share of the window, are not searched further. */
  private static final double RESOLUTION = 1e-4;

  @Override
  public String name() {
    return "branch-and-bound";
  }

  @Override
  public String summary() {
    return "halves boxes and drops those that Lipschitz bounds rule out; global, for a few unknowns";
  }

  @Override
  public List<Setting<?>> settings() {
    return List.of(PRIORITY, LIPSCHITZ, BATCH, Polish.ENABLED);
  }

  @Override
  public List<String> merits() {
    return Merit.names(Merit.NATURAL, Merit.GAP, Merit.REGULARIZED_GAP);
  }

  @Override
  public Optional<String> needs(Problem problem) {
    return SamplingBox.needs(problem);
  }

  @Override
  public void solve(Run run) {
    BoundedSlopes bounded = BoundedSlopes.of(run, Merit.NATURAL);
    SamplingBox.search(
        bounded.run(),
        name(),
        bounded.merit().domain(),
        EVALUATIONS_PER_UNKNOWN * bounded.run().problem().size(),
        (stage, window) -> search(stage, window, bounded));
  }

  private void search(Run run, SamplingBox window, BoundedSlopes bounded) {
    Frontier frontier =
        new Frontier(
            bounded,
            window,
            run.setting(PRIORITY).equals("diving"),
            run.setting(LIPSCHITZ).equals("local"));
    RoundWidth rounds = new RoundWidth(run, BATCH);
    Polish polish = new Polish(run, bounded.merit());
    List<double[]> found = new ArrayList<>();
    double resolution = RESOLUTION * BoxShape.whole(window).diameter;
    while (true) {
      Rectangle best = frontier.best();
      run.iterated(best.bestPoint(window), best.upperBound());
      int samples = polish.isEnabled() ? 1 + frontier.freshPieces() / BOXES_FOR_A_START : 1;
      for (double[] start : starts(run, frontier, window, found, samples)) {
        if (run.mayContinue() && polish.from(start)) {
          found.add(polish.reached());
        }
      }
      if (!run.mayContinue() || frontier.isEmpty() || frontier.isFull()) {
        break;
      }
      int halvings =
          rounds.isChosenByUser()
              ? rounds.width()
              : Math.max(FIRST_WIDTH, rounds.width() / POINTS_OF_A_HALVING);
      boolean wide = halvings > (rounds.isChosenByUser() ? MOST_PLAIN_HALVINGS : FIRST_WIDTH);
      int cuts = wide ? Math.min(window.size(), MOST_CUTS) : 1;
      List<Rectangle> boxes = new ArrayList<>();
      while (boxes.size() < halvings / ((1 << cuts) - 1) && !frontier.isEmpty()) {
        Rectangle box = frontier.take();
        if (!box.liesNear(window, found, resolution)) {
          boxes.add(box);
        }
      }
      frontier.split(boxes, cuts, rounds.slice(window.size()));
    }
    bounded.merit().offer(frontier.best().bestPoint(window));
    if (frontier.isFull()) {
      run.note(name() + " stopped because its boxes fill the memory allowed for them");
    }
  }

  /**
   * The best new point, and random ones, since the best may stay in a valley without a zero. Boxes
   * beside a known solution are passed over.
   */
  private static List<double[]> starts(
      Run run, Frontier frontier, SamplingBox window, List<double[]> found, int samples) {
    IntPredicate isApart =
        piece -> {
          Rectangle box = frontier.box(piece);
          return !box.liesNear(window, found, 2 * box.shape().diameter);
        };
    OptionalInt best = frontier.freshByValue().filter(isApart).findFirst();
    List<double[]> starts = new ArrayList<>();
    if (best.isPresent()) {
      starts.add(frontier.box(best.getAsInt()).bestPoint(window));
      for (int draw = 0; draw < MOST_DRAWS * samples && starts.size() <= samples; draw++) {
        int any = frontier.drawFresh(run.random());
        if (any >= 0 && isApart.test(any)) {
          starts.add(frontier.box(any).point(window, 0.5));
        }
      }
    }
    return starts;
  }
}
