package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.pass.Gaps;
import dev.rowsieve.engine.stats.Quickselect;
import java.util.Arrays;

/// What fills the gaps of each column: the mean of a sample's values, without those that are so far
/// out that they could be corrupted.
public final class ColumnCentres {
  /// In medians of the deviations from the median. Normal data reaches 15 at ten deviations.
  private static final double FAR = 15;

  private ColumnCentres() {}

  public static double[] of(Sample sample) {
    double[] centres = new double[sample.columnCount()];
    RobustFrame.forEachColumn(
        sample,
        RowSet.where(sample.size(), row -> true).rows(),
        (column, values) -> {
          double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
          if (finite.length == 0) {
            throw Gaps.refusal(-1, column);
          }
          centres[column] = centre(finite);
        });
    return centres;
  }

  private static double centre(double[] values) {
    double median = Quickselect.median(values, values.length);
    double reach = FAR * RobustFrame.typicalDeviation(values.clone(), median);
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
