package dev.gapzero.method.evolution;

import dev.gapzero.linalg.LinearProgram;
import dev.gapzero.linalg.Optimum;
import dev.gapzero.linalg.Polyhedron;
import dev.gapzero.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * The relative interior of a bounded polyhedron, with its analytic centre. Equations, and
 * inequalities that hold with equality throughout, are met by moving only along them.
 */
final class Interior {
  private static final double NEGLIGIBLE = 1e-9;

  /** The Newton decrement below which a point is taken as the centre. */
  private static final double CENTRED = 1e-3;

  private static final int MOST_NEWTON_STEPS = 30;

  /** {@code normal · x <= limit}. */
  private record HalfSpace(double[] normal, double limit) {
    double slack(double[] x) {
      return limit - Vectors.dot(normal, x);
    }
  }

  private final Polyhedron set;
  private final List<HalfSpace> faces = new ArrayList<>();

  /** An orthonormal basis of the directions in which the set has no extent. */
  private final List<double[]> flatDirections = new ArrayList<>();

  private double[] centre;

  private Interior(Polyhedron set, double[] feasible) {
    this.set = set;
    centre = feasible;
  }

  /** If the time runs out, the centre is only approximate. */
  static Interior of(Polyhedron set, double[] feasible, BooleanSupplier outOfTime) {
    Interior interior = new Interior(set, feasible);
    interior.sortFaces(outOfTime);
    for (int step = 0; step < MOST_NEWTON_STEPS && !outOfTime.getAsBoolean(); step++) {
      if (interior.stepTowardsCentre() < CENTRED) {
        break;
      }
    }
    return interior;
  }

  double[] centre() {
    return centre;
  }

  /** Majig's P(aim, from): how far a point of the set can go towards another point. */
  double[] reach(double[] from, double[] aim) {
    double[] direction = Vectors.difference(aim, from);
    removeFlatDirections(direction);
    double share = 1;
    for (HalfSpace face : faces) {
      double approach = Vectors.dot(face.normal, direction);
      share = approach > 0 ? Math.min(share, Math.max(0, face.slack(from)) / approach) : share;
    }
    double[] point = new double[from.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = Math.max(set.lower()[i], Math.min(set.upper()[i], from[i] + share * direction[i]));
    }
    return point;
  }

  /** The mean of the points farthest from each face lies off all faces that any point does. */
  private void sortFaces(BooleanSupplier outOfTime) {
    int n = set.size();
    List<HalfSpace> all = new ArrayList<>();
    for (int row = 0; row < set.rows(); row++) {
      all.add(
          new HalfSpace(
              Arrays.copyOfRange(set.normals(), row * n, (row + 1) * n), set.limits()[row]));
    }
    for (int k = 0; k < 2 * n; k++) {
      double[] normal = new double[n];
      normal[k / 2] = k % 2 == 0 ? -1 : 1;
      all.add(new HalfSpace(normal, k % 2 == 0 ? -set.lower()[k / 2] : set.upper()[k / 2]));
    }
    LinearProgram program = new LinearProgram(set);
    double[] farthest = new double[n];
    for (HalfSpace face : all) {
      double length = Vectors.length(face.normal);
      if (!outOfTime.getAsBoolean()
          && program.minimize(face.normal, farthest) == Optimum.FOUND
          && face.slack(farthest) > NEGLIGIBLE * (length + Math.abs(face.limit))) {
        faces.add(face);
        centre = Breeding.between(centre, farthest, 1.0 / faces.size());
      } else {
        addFlatDirection(face.normal.clone(), length);
      }
    }
  }

  private void addFlatDirection(double[] normal, double length) {
    removeFlatDirections(normal);
    double rest = Vectors.length(normal);
    if (rest > NEGLIGIBLE * length) {
      flatDirections.add(Arrays.stream(normal).map(entry -> entry / rest).toArray());
    }
  }

  private void removeFlatDirections(double[] direction) {
    for (double[] unit : flatDirections) {
      double along = Vectors.dot(unit, direction);
      for (int i = 0; i < direction.length; i++) {
        direction[i] -= along * unit[i];
      }
    }
  }

  /**
   * A damped Newton step on -Σ log slack, which is the least-squares solution d of normal · d /
   * slack = -1 over the faces. Returns its length in the barrier's own norm.
   */
  private double stepTowardsCentre() {
    if (faces.isEmpty()) {
      return 0;
    }
    double[][] scaled = new double[faces.size()][];
    for (int k = 0; k < scaled.length; k++) {
      double slack = faces.get(k).slack(centre);
      scaled[k] = Arrays.stream(faces.get(k).normal).map(entry -> entry / slack).toArray();
      removeFlatDirections(scaled[k]);
    }
    DMatrixRMaj rows = new DMatrixRMaj(scaled);
    if (MatrixFeatures_DDRM.hasUncountable(rows)) {
      return 0;
    }
    DMatrixRMaj inverse = new DMatrixRMaj(centre.length, scaled.length);
    CommonOps_DDRM.pinv(rows, inverse);
    DMatrixRMaj back = CommonOps_DDRM.sumRows(inverse, null);
    double decrement = NormOps_DDRM.normF(CommonOps_DDRM.mult(rows, back, null));
    double[] aim = new double[centre.length];
    Arrays.setAll(aim, i -> centre[i] - back.get(i) / (1 + decrement));
    centre = reach(centre, aim);
    return decrement;
  }
}
