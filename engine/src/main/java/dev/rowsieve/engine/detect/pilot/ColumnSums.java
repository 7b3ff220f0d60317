package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import java.io.IOException;

/// Sums over some rows of each column's distance d from its median, in typical distances.
@SuppressWarnings("ArrayRecordComponent")
record ColumnSums(
    ColumnProfile profile, int rowCount, double[] sums, double[] absolute, double[] squares) {
  static ColumnSums of(Workers workers, Sample sample, RowSet rows, ColumnProfile profile)
      throws IOException {
    Standardizer toTypical = new Standardizer(profile.medians(), profile.typical(), 1);
    double[][] sums =
        sample.sum(
            workers,
            rows,
            3,
            sample.columnCount(),
            () -> {
              Sample.RowLoader loader = sample.newLoader(toTypical);
              return (row, lines) -> add(loader.standardized(row), lines[0], lines[1], lines[2]);
            });
    return new ColumnSums(profile, rows.size(), sums[0], sums[1], sums[2]);
  }

  private static void add(double[] d, double[] sums, double[] absolute, double[] squares) {
    for (int j = 0; j < d.length; j++) {
      sums[j] += d[j];
      absolute[j] += Math.abs(d[j]);
      squares[j] += d[j] * d[j];
    }
  }

  double mean(int column) {
    return profile.medians()[column] + sums[column] / rowCount * profile.typical()[column];
  }

  double deviation(int column) {
    double meanSquare = squares[column] / rowCount;
    double variance = meanSquare - Math.pow(sums[column] / rowCount, 2);
    return variance > 1e-13 * meanSquare ? Math.sqrt(variance) * profile.typical()[column] : 0;
  }

  /// The size of a distance that is not 0. It is 1 for an indicator, however rare.
  double step(int column) {
    return absolute[column] == 0
        ? 0
        : squares[column] / absolute[column] * profile.typical()[column];
  }
}
