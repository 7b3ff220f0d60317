package dev.rowsieve.engine.subspace.pilot;

import dev.rowsieve.engine.linalg.Roundoff;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Quickselect;
import java.io.IOException;

/// A first centre and scale for a sample, which bad rows cannot move far.
final class RobustScaling {
  /// Rows that the centre's medians look at. A mean of the good rows replaces it later.
  private static final int CENTRE_ROWS = 255;

  /// A row this many times the median length takes no part in a column's standard deviation.
  private static final double GROSS = 6;

  private RobustScaling() {}

  /// The columns' medians, and their standard deviations without the grossest rows. The deviation
  /// serves where a MAD would be 0, as in a column that is mostly one value.
  static Standardizer of(SampleFits fits, RowSet usable, boolean scale) throws IOException {
    Sample sample = fits.sample();
    boolean center = fits.center();
    Standardizer standardizer = Standardizer.identity(sample.columnCount());
    if (center) {
      int[] rows = usable.spread(CENTRE_ROWS, fits.random());
      sample.forEachColumn(
          fits.workers(),
          rows,
          (column, values) ->
              standardizer.centre()[column] = Quickselect.median(values, values.length));
    }
    if (scale) {
      sample.forEachColumn(
          fits.workers(),
          usable.rows(),
          (column, values) ->
              standardizer.divisor()[column] =
                  typicalDeviation(values, standardizer.centre()[column]));
      double[] lengths = fits.norms(standardizer);
      double median = usable.median(lengths);
      RowSet ordinary = median > 0 ? usable.atMost(lengths, GROSS * median) : usable;
      sample.forEachColumn(
          fits.workers(),
          ordinary.rows(),
          (column, values) -> {
            double deviation = deviation(values, standardizer.centre()[column], center);
            if (deviation
                    > 2 * Roundoff.of(sample.precision()) * Math.abs(standardizer.centre()[column])
                && Double.isFinite(deviation)) {
              standardizer.divisor()[column] = deviation;
            }
          });
    }
    return standardizer;
  }

  /// The median of the deviations that are not 0. A constant column is measured against its value.
  static double typicalDeviation(double[] values, double centre) {
    int count = 0;
    for (double value : values) {
      if (value != centre) {
        values[count++] = Math.min(Math.abs(value - centre), Double.MAX_VALUE);
      }
    }
    double least = Math.abs(centre) * 0x1p-16;
    return count == 0
        ? Math.max(1, Math.abs(centre))
        : Math.max(least, Quickselect.median(values, count));
  }

  private static double deviation(double[] values, double centre, boolean aboutMean) {
    double mean = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] -= centre;
      mean += aboutMean ? values[i] / values.length : 0;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] -= mean;
    }
    return Vectors.norm(values) / Math.sqrt(values.length);
  }
}
