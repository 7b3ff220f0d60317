package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.stats.Bulk;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/// The Stahel-Donoho outlyingness: how many robust deviations a row lies from the median, along the
/// direction in which that is most.
///
/// The directions are those of whitened rows. Whitening makes independent subspaces orthogonal, so
/// along a row of a minority group every other row has nearly the same coordinate, and the whole
/// group stands out. That finds groups which a least-squares fit would absorb.
final class Outlyingness {
  private static final int PIVOTS = 40;
  private static final int AXES = 20;

  private Outlyingness() {}

  /// For each of `rows`, within the first `width` coordinates. Noise among those blurs the groups,
  /// so the first `narrowWidth` are tried by themselves too.
  static double[] of(
      ReducedRows reduced, int narrowWidth, int width, RowSet rows, SplittableRandom random) {
    double[] worst = new double[reduced.coordinates().length];
    double[] along = new double[worst.length];
    List<double[]> directions = directions(reduced, width, rows.spread(PIVOTS, random));
    if (narrowWidth < width) {
      directions.addAll(directions(reduced, narrowWidth, rows.spread(PIVOTS, random)));
    }
    for (double[] direction : directions) {
      project(reduced.coordinates(), direction, rows.rows(), along);
      deviations(along, rows.median(along), rows.rows());
      raise(worst, along, Bulk.MAD_TO_DEVIATION * rows.median(along), rows.rows());
    }
    return worst;
  }

  /// The pivots find a large group. A small one is missed by them, but has an axis of its own, and
  /// that is among the weakest.
  private static List<double[]> directions(ReducedRows reduced, int width, int[] pivots) {
    double[] values = reduced.singularValues();
    List<double[]> directions = new ArrayList<>();
    for (int pivot : pivots) {
      double[] direction = new double[width];
      for (int j = 0; j < width && values[j] > 0; j++) {
        direction[j] = reduced.coordinates()[pivot][j] / values[j] / values[j];
      }
      directions.add(direction);
    }
    for (int j = Math.max(0, width - AXES); j < width && values[j] > 0; j++) {
      double[] axis = new double[width];
      axis[j] = 1;
      directions.add(axis);
    }
    return directions;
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
