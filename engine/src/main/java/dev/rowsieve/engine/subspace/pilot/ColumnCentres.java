package dev.rowsieve.engine.subspace.pilot;

import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Quickselect;
import java.io.IOException;
import java.util.Arrays;

/// What fills the gaps of each column: the mean of a sample's values, without those that are so far
/// out that they could be corrupted.
public final class ColumnCentres {
  /// In medians of the deviations from the median. Normal data reaches 15 at ten deviations.
  private static final double FAR = 15;

  private ColumnCentres() {}

  public static double[] of(Workers workers, Sample sample) throws IOException {
    double[] centres = new double[sample.columnCount()];
    sample.forEachColumn(
        workers,
        RowSet.where(sample.size(), row -> true).rows(),
        (column, values) -> {
          double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
          centres[column] = finite.length == 0 ? Double.NaN : centre(finite);
        });
    for (int column = 0; column < centres.length; column++) {
      if (Double.isNaN(centres[column])) {
        throw GapRule.refusal(-1, column);
      }
    }
    return centres;
  }

  private static double centre(double[] values) {
    double median = Quickselect.median(values, values.length);
    double reach = FAR * RobustScaling.typicalDeviation(values.clone(), median);
    double shift = 0;
    int count = 0;
    for (double value : values) {
      if (Math.abs(value - median) <= reach) {
        shift += (value - median - shift) / ++count;
      }
    }
    return Double.isFinite(shift) ? median + shift : median;
  }
}
