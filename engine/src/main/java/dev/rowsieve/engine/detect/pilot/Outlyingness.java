package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.stats.Quickselect;
import java.util.ArrayList;
import java.util.Arrays;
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

  /// For each of the `whitened` rows, within all their coordinates. Noise among those blurs the
  /// groups, so the first `narrowWidth` are tried by themselves too.
  static double[] of(PointCloud whitened, int narrowWidth, SplittableRandom random) {
    double[] worst = new double[whitened.size()];
    List<double[]> directions = directions(whitened, whitened.width(), random);
    if (narrowWidth < whitened.width()) {
      directions.addAll(directions(whitened, narrowWidth, random));
    }
    for (double[] direction : directions) {
      double[] along = whitened.along(direction);
      double spread = deviations(along);
      raise(worst, along, spread);
    }
    return worst;
  }

  /// Replaces `values` by their distances from their median, and returns their robust deviation.
  private static double deviations(double[] values) {
    double median = Quickselect.lowMedian(values.clone(), values.length);
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.abs(values[i] - median);
    }
    return Bulk.MAD_TO_DEVIATION * Quickselect.lowMedian(values.clone(), values.length);
  }

  /// The pivots find a large group. A small one is missed by them, but has an axis of its own, and
  /// that is among the weakest.
  private static List<double[]> directions(
      PointCloud whitened, int width, SplittableRandom random) {
    List<double[]> directions = new ArrayList<>();
    for (long pivot : Sample.stratified(whitened.size(), PIVOTS, random)) {
      directions.add(Arrays.copyOf(whitened.point((int) pivot), width));
    }
    for (int j = Math.max(0, width - AXES); j < width; j++) {
      double[] axis = new double[width];
      axis[j] = 1;
      directions.add(axis);
    }
    return directions;
  }

  private static void raise(double[] worst, double[] deviations, double spread) {
    for (int i = 0; i < worst.length; i++) {
      if (deviations[i] > worst[i] * spread) {
        worst[i] = Math.min(deviations[i] / spread, Double.MAX_VALUE);
      }
    }
  }
}
