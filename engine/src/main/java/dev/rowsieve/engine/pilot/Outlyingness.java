package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.linalg.Vectors;
import java.util.SplittableRandom;

/// The Stahel-Donoho outlyingness: how many robust deviations a row lies from the median, along the
/// direction in which that is most.
///
/// The directions are those of whitened rows. Whitening makes independent subspaces orthogonal, so
/// along a row of a minority group every other row has nearly the same coordinate, and the whole
/// group stands out. That finds groups which a least-squares fit would absorb.
final class Outlyingness {
  private static final int DIRECTIONS = 48;

  private Outlyingness() {}

  /// For each of `rows`, within the first `width` coordinates.
  static double[] of(ReducedRows reduced, int width, RowSet rows, SplittableRandom random) {
    double[] worst = new double[reduced.coordinates().length];
    double[] along = new double[worst.length];
    for (int pivot : rows.spread(DIRECTIONS, random)) {
      double[] direction = new double[width];
      for (int j = 0; j < width && reduced.singularValues()[j] > 0; j++) {
        direction[j] =
            reduced.coordinates()[pivot][j]
                / reduced.singularValues()[j]
                / reduced.singularValues()[j];
      }
      project(reduced.coordinates(), direction, rows.rows(), along);
      deviations(along, rows.median(along), rows.rows());
      raise(worst, along, rows.median(along), rows.rows());
    }
    return worst;
  }

  private static void project(double[][] points, double[] direction, int[] rows, double[] along) {
    for (int row : rows) {
      along[row] = Vectors.dot(direction, points[row]);
    }
  }

  private static void deviations(double[] values, double median, int[] rows) {
    for (int row : rows) {
      values[row] = Math.abs(values[row] - median);
    }
  }

  private static void raise(double[] worst, double[] deviations, double spread, int[] rows) {
    for (int row : rows) {
      if (deviations[row] > worst[row] * spread) {
        worst[row] = Math.min(deviations[row] / spread, Double.MAX_VALUE);
      }
    }
  }
}
