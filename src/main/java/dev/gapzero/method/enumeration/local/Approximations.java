package dev.gapzero.method.enumeration.local;

import dev.gapzero.method.enumeration.conditions.BoxIndex;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.List;

/**
 * The verified solutions that a search has met, before any proof: each once, in order of meeting.
 * Points are given in the search's units, and candidates hold them in the model's.
 */
public final class Approximations {
  public static final double SAME = 1e-6;

  /** One point of each continuum is listed in the end, and there are seldom many continua. */
  private static final int MOST_ON_CONTINUA = 256;

  private final Run run;
  private final SearchUnits units;
  private final List<Candidate> isolated = new ArrayList<>();
  private final List<Candidate> onContinua = new ArrayList<>();
  private final BoxIndex<Candidate> index;

  public Approximations(Run run, SearchUnits units) {
    this.run = run;
    this.units = units;
    index = new BoxIndex<>(run.problem().size());
  }

  public void add(Approximation approximation) {
    double[] point = approximation.point();
    if ((!approximation.isIsolated() && onContinua.size() == MOST_ON_CONTINUA) || isKnown(point)) {
      return;
    }
    Candidate candidate = run.judge(units.toModel(point));
    if (candidate.isSolution()) {
      (approximation.isIsolated() ? isolated : onContinua).add(candidate);
      index.add(Regions.at(point), candidate);
    }
  }

  /** Adds an isolated solution that has been judged already. */
  public void addProved(double[] point, Candidate solution) {
    if (!isKnown(point)) {
      isolated.add(solution);
      index.add(Regions.at(point), solution);
    }
  }

  boolean isKnown(double[] point) {
    return index.meeting(Regions.at(point), SAME).findAny().isPresent();
  }

  public List<Candidate> isolated() {
    return isolated;
  }

  public List<Candidate> onContinua() {
    return onContinua;
  }

  /** Whether the search should go on: one solution is enough unless all were asked for. */
  public boolean wantsMore() {
    return run.mayContinue() && (run.options().all() || count() == 0);
  }

  /** There must be one. */
  public Candidate first() {
    return isolated.isEmpty() ? onContinua.get(0) : isolated.get(0);
  }

  /** All continua together count as one. */
  public int count() {
    return isolated.size() + Math.min(1, onContinua.size());
  }
}
