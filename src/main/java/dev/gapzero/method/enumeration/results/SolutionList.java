package dev.gapzero.method.enumeration.results;

import dev.gapzero.method.enumeration.conditions.BoxIndex;
import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.method.enumeration.existence.Proof;
import dev.gapzero.method.enumeration.existence.Prover;
import dev.gapzero.method.enumeration.local.Approximation;
import dev.gapzero.method.enumeration.local.Approximations;
import dev.gapzero.method.enumeration.local.MinimumNormNewton;
import dev.gapzero.model.Problem;
import dev.gapzero.model.soundness.Verdict;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Findings.Found;
import dev.gapzero.solve.Findings.Region;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns what a search has left into the answer: each solution once, and a few undecided boxes. */
public final class SolutionList {
  /** Leaves this close are one cluster; contraction leaves such gaps around a multiple root. */
  private static final double CLUSTER = 1e-9;

  private static final double UNDECIDED_GAP = 1e-5;
  private static final int MOST_UNEXPLORED = 16;

  private static final int MOST_FAILURES = 16;

  /** A coordinate below this counts as zero when solutions are sorted. */
  private static final double NOISE = 1e-12;

  private static final double STEP_COST = 4000;
  private static final double MOST_WORK_PAST_LIMIT = 5e6;

  private record Proved(Proof proof, Region primal, Candidate candidate) {}

  private final Run run;
  private final SearchUnits units;
  private final Approximations approximations;
  private final int primal;
  private final @Nullable Prover prover;
  private final List<Proved> proved = new ArrayList<>();
  private final BoxIndex<Proof> proofs;
  private final UnprovedSolutions unproved;
  private final List<Region> waiting = new ArrayList<>();
  private List<Region> undecided = new ArrayList<>();
  private int followed;
  private double workPastLimit;

  /** Without a prover, nothing is proved. */
  public SolutionList(
      Run run, SearchUnits units, Approximations approximations, @Nullable Prover prover) {
    this.approximations = approximations;
    this.units = units;
    this.run = run;
    this.prover = prover;
    primal = run.problem().size();
    proofs = new BoxIndex<>(primal);
    unproved = new UnprovedSolutions(run, units);
  }

  /**
   * Proves the leaves that have appeared since the last call, so that little is left to do when the
   * time is up. It stops trying once most attempts fail, as they do around a multiple root. Each
   * small leaf gives an approximation: its proved solution, or else its centre.
   */
  public void follow(List<Region> leaves) {
    for (Region leaf : leaves.subList(followed, leaves.size())) {
      if (Regions.isSmall(leaf)
          && !isCovered(leaf)
          && (waiting.size() > MOST_FAILURES + proved.size() || !prove(leaf))) {
        waiting.add(leaf);
        approximations.add(new Approximation(Regions.middle(leaf), true));
      }
    }
    followed = leaves.size();
  }

  /** Tries the leaves that are still unproved again, in clusters. What fails stays undecided. */
  public void finish(List<Region> leaves) {
    follow(leaves);
    leaves.stream().filter(leaf -> !Regions.isSmall(leaf)).forEach(this::addUndecided);
    waiting.removeIf(this::isCovered);
    for (Region cluster : Regions.merge(waiting, CLUSTER)) {
      if (!prove(cluster)) {
        addUndecided(cluster);
      }
    }
  }

  private boolean isCovered(Region leaf) {
    return proofs.meeting(leaf, 0).anyMatch(proof -> Regions.holds(proof.box(), leaf));
  }

  public void addUnexplored(List<Region> cells) {
    Regions.coarsen(cells, MOST_UNEXPLORED).forEach(this::addUndecided);
  }

  public void addUndecided(Region region) {
    Region inside = Regions.project(region, primal);
    for (double[] corner : List.of(inside.lower(), inside.upper())) {
      Arrays.setAll(
          corner, j -> Math.max(units.box.lower()[j], Math.min(units.box.upper()[j], corner[j])));
    }
    undecided.add(inside);
  }

  /** Whether a box is proved to hold one solution, which is then listed. */
  private boolean prove(Region region) {
    Proof proof =
        prover == null || !Regions.isSmall(region) || !hasTime() ? null : prover.prove(region);
    return proof != null && add(proof);
  }

  /** Whether the solution is listed, now or from before. */
  public boolean add(Proof proof) {
    Region enclosure = Regions.project(proof.enclosure(), primal);
    Proof known = proofs.meeting(enclosure, 0).findFirst().orElse(null);
    if (known != null) {
      return known.agreesWith(proof);
    }
    Candidate candidate = run.judgeProved(units.toModel(proof.point()), proof.error(primal));
    if (candidate.isSolution()) {
      proved.add(new Proved(proof, enclosure, candidate));
      proofs.add(enclosure, proof);
      approximations.addProved(proof.point(), candidate);
      if (isUnconfirmed(candidate)) {
        addUndecided(enclosure);
      }
    } else if (candidate.verdict().kind() == Verdict.Optimality.REFUTED) {
      run.note(candidate.verdict().note());
    }
    return candidate.isSolution();
  }

  /**
   * Whether the first-order conditions, which are all that a proof covers, may not suffice. For a
   * game they are the problem itself.
   */
  private boolean isUnconfirmed(Candidate candidate) {
    return candidate.verdict().kind() == Verdict.Optimality.UNCHALLENGED
        && run.problem().structure().players().isEmpty();
  }

  /**
   * Lists the approximations that lie in undecided boxes: the others are listed or refuted already.
   * Each box gets one point of its continua.
   */
  public void addApproximations() {
    undecided = Regions.merge(undecided, UNDECIDED_GAP);
    addRoundPoints();
    Map<Integer, Candidate> continua = new TreeMap<>();
    for (Candidate candidate : approximations.onContinua()) {
      int box = undecidedAt(candidate);
      if (box >= 0 && !isProved(candidate)) {
        continua.putIfAbsent(box, candidate);
      }
    }
    for (Candidate candidate : List.copyOf(approximations.isolated())) {
      int box = isProved(candidate) ? -1 : undecidedAt(candidate);
      if (box < 0 || prove(at(candidate))) {
        continue;
      }
      if (!hasTime()) {
        unproved.addUnchecked(candidate);
      } else if (standsAlone(candidate, continua.containsKey(box))) {
        unproved.add(candidate);
      } else {
        continua.putIfAbsent(box, candidate);
      }
    }
    continua.values().forEach(unproved::add);
  }

  /** Multiple roots, and solutions at jumps, are often at round numbers that no iteration hits. */
  private void addRoundPoints() {
    for (Region box : undecided) {
      if (Regions.isSmall(box) && hasTime()) {
        Candidate candidate = run.judge(units.toModel(Regions.roundest(box, units)));
        if (candidate.isSolution() && !isProved(candidate)) {
          unproved.add(candidate);
        }
      }
    }
  }

  /**
   * A second test of an approximation, which may seem isolated only because its cell ends there.
   * Beside a continuum it takes more evidence.
   */
  private boolean standsAlone(Candidate candidate, boolean besideContinuum) {
    Problem box = units.box;
    if (box.size() > Conditions.LARGEST) {
      return true;
    }
    MinimumNormNewton newton = new MinimumNormNewton(box);
    return besideContinuum
        ? newton.attracts(at(candidate).lower(), primal)
        : !newton.hasNeighbours(at(candidate).lower(), primal);
  }

  /**
   * Once the time is up, work is done only until its cost, a Jacobian and its factors at each step,
   * comes to some tenths of a second.
   */
  private boolean hasTime() {
    if (run.isOutOfTime()) {
      Problem box = units.box;
      double n = box.size();
      workPastLimit += STEP_COST + n * (n * n + box.structure().mapTape().cost());
    }
    return workPastLimit <= MOST_WORK_PAST_LIMIT;
  }

  private Region at(Candidate candidate) {
    return Regions.at(units.toSearch(candidate.point()));
  }

  private int undecidedAt(Candidate candidate) {
    for (int k = 0; k < undecided.size(); k++) {
      if (Regions.meet(undecided.get(k), at(candidate), UNDECIDED_GAP)) {
        return k;
      }
    }
    return -1;
  }

  private boolean isProved(Candidate candidate) {
    return proofs.meeting(at(candidate), Approximations.SAME).findAny().isPresent();
  }

  /** A box that holds a proved solution, if there is one. */
  public @Nullable Region someEnclosure() {
    return proved.isEmpty() ? null : proved.get(0).primal;
  }

  /** In the model's units. */
  public List<Region> undecided() {
    return undecided.stream().map(units::toModel).toList();
  }

  /** In ascending order of their coordinates, which are rounded so that noise cannot change it. */
  public List<Found> solutions() {
    List<Found> solutions = new ArrayList<>();
    for (Proved known : proved) {
      boolean alone = !known.proof.basicOnly() || undecidedAt(known.candidate) < 0;
      solutions.add(new Found(known.candidate, alone && !isUnconfirmed(known.candidate)));
    }
    unproved.candidates().forEach(candidate -> solutions.add(new Found(candidate, false)));
    solutions.sort(
        Comparator.<Found, float[]>comparing(this::rounded, Arrays::compare)
            .thenComparing(found -> found.candidate().point(), Arrays::compare));
    return solutions;
  }

  private float[] rounded(Found found) {
    double[] point = units.toSearch(found.candidate().point());
    float[] rounded = new float[point.length];
    for (int j = 0; j < point.length; j++) {
      rounded[j] = Math.abs(point[j]) < NOISE ? 0 : (float) point[j];
    }
    return rounded;
  }
}
