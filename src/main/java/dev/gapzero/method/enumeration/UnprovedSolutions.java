package dev.gapzero.method.enumeration;

import dev.gapzero.linalg.Vectors;
import dev.gapzero.solve.Candidate;
import dev.gapzero.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Verified solutions that have no proof. Of two with only solutions between them, as near a
 * multiple root, the better one stays.
 */
final class UnprovedSolutions {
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

  /** The shares are uneven, so that they do not fall on evenly spaced roots. */
  private boolean areJoined(double[] a, double[] b) {
    double[] from = Arrays.copyOf(a, run.problem().size());
    double[] way = Vectors.difference(Arrays.copyOf(b, from.length), from);
    return DoubleStream.of(0.5317, 0.2113, 0.8641)
        .allMatch(share -> run.judge(Vectors.along(from, share, way)).isSolution());
  }
}
