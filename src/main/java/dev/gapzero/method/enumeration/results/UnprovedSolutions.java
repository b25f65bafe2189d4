package dev.gapzero.method.enumeration.results;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.method.enumeration.conditions.Regions;
import dev.gapzero.method.enumeration.conditions.SearchUnits;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Verified solutions that have no proof. Of two with only solutions between them, as near a
 * multiple root, the better one stays.
 */
final class UnprovedSolutions {
  /** Rounding leaves a fourfold root about this uncertain. */
  private static final double NEAR = 1e-4;

  /** A point stays where it is if it moves by less than this share of the way. */
  private static final double STAYS = 0.05;

  private final Run run;
  private final SearchUnits units;
  private final List<Candidate> candidates = new ArrayList<>();

  UnprovedSolutions(Run run, SearchUnits units) {
    this.run = run;
    this.units = units;
  }

  List<Candidate> candidates() {
    return candidates;
  }

  void add(Candidate candidate) {
    int nearest = nearest(units.toSearch(candidate.point()));
    if (nearest < 0 || !areJoined(candidates.get(nearest).point(), candidate.point())) {
      candidates.add(candidate);
    } else if (candidate.residual() < candidates.get(nearest).residual()) {
      candidates.set(nearest, candidate);
    }
  }

  /** Without the comparison, which takes a pass over all the others. */
  void addUnchecked(Candidate candidate) {
    candidates.add(candidate);
  }

  private int nearest(double[] point) {
    int size = run.problem().size();
    int nearest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < candidates.size(); k++) {
      double[] other = units.toSearch(candidates.get(k).point());
      double distance = 0;
      for (int j = 0; j < size && distance < least; j++) {
        distance += Math.abs(other[j] - point[j]);
      }
      if (distance < least) {
        nearest = k;
        least = distance;
      }
    }
    return nearest;
  }

  /**
   * The shares are uneven, so that they do not fall on evenly spaced roots. The verifier refines a
   * point, so one between two distinct roots may pass by moving to either.
   */
  private boolean areJoined(double[] a, double[] b) {
    double[] from = units.toSearch(Arrays.copyOf(a, run.problem().size()));
    double[] to = units.toSearch(Arrays.copyOf(b, from.length));
    double[] way = Vectors.difference(to, from);
    boolean near = Regions.meet(Regions.at(from), Regions.at(to), NEAR);
    for (double share : new double[] {0.5317, 0.2113, 0.8641}) {
      double[] between = Vectors.along(from, share, way);
      Candidate judged = run.judge(units.toModel(between));
      double[] refined = units.toSearch(Arrays.copyOf(judged.point(), from.length));
      double moved = Vectors.largest(Vectors.difference(refined, between));
      if (!judged.isSolution() || (!near && moved > STAYS * Vectors.largest(way))) {
        return false;
      }
    }
    return true;
  }
}
