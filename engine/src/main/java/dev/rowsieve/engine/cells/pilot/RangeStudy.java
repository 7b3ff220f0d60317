package dev.rowsieve.engine.cells.pilot;

import dev.rowsieve.engine.cells.ColumnRanges;
import dev.rowsieve.engine.cells.GapRule;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Quickselect;
import java.io.IOException;
import java.util.Arrays;

/// A first look at each column of a sample, which tells its ordinary values from gross ones.
///
/// @param medians of the values in range
/// @param deviations about those, which are 0 for a constant column
/// @param modeReaches how far the range goes if the column's far values prove to be a mode; or 0
@SuppressWarnings("ArrayRecordComponent")
record RangeStudy(
    ColumnRanges ranges, double[] medians, double[] deviations, double[] modeReaches) {
  /// In medians of the distances from the median: where the range starts before it follows the
  /// column's tail, and how far it goes if there is a second mode.
  private static final double FIRST_REACH = 6;

  private static final double MODE_REACH = 45;

  /// The range ends this many times further out than 99% of the values in it.
  private static final double TAIL_REACH = 1.5;

  /// Values beyond the tail are a second mode if they are this share of the column. They are in
  /// range only if their rows stand apart in another column too, where this many more of them lie
  /// on one side of its median than on the other.
  private static final double MODE_SHARE = 0.012;

  private static final double APART = 0.5;
  private static final int COMPARED_COLUMNS = 256;

  /// In a column of more distinct values, one far value that keeps recurring is a filler.
  private static final int FEW_VALUES = 32;

  /// A column moves in steps if this share of its values occur so many times.
  private static final double STEPPED_SHARE = 0.9;

  private static final int RECURRING = 3;
  private static final double STEPS_ALLOWED = 1.5;

  /// Throws if a column has no value in the sample.
  static RangeStudy of(Workers workers, Sample sample, RowSet rows) throws IOException {
    int n = sample.columnCount();
    RangeStudy study =
        new RangeStudy(ColumnRanges.zeros(n), new double[n], new double[n], new double[n]);
    sample.forEachColumn(workers, rows.rows(), study::study);
    for (int column = 0; column < n; column++) {
      if (Double.isNaN(study.medians[column])) {
        throw GapRule.refusal(-1, column);
      }
    }
    boolean[] isMode = new boolean[n];
    sample.forEachColumn(
        workers,
        rows.rows(),
        (column, values) ->
            isMode[column] =
                study.modeReaches[column] > 0
                    && (study.ranges.isMostlyTied(column)
                        || study.standApart(sample, rows, column, values, 1)
                        || study.standApart(sample, rows, column, values, -1)));
    sample.forEachColumn(
        workers,
        rows.rows(),
        (column, values) -> {
          if (isMode[column]) {
            study.setRange(column, values, study.modeReaches[column]);
          }
        });
    return study;
  }

  /// Whether the rows in which a column is far out on one side differ elsewhere, beyond chance.
  private boolean standApart(Sample sample, RowSet rows, int column, double[] values, int side) {
    int n = medians.length;
    int stride = Math.ceilDiv(n, COMPARED_COLUMNS);
    double edge = side > 0 ? ranges.high()[column] : ranges.low()[column];
    int[] above = new int[n];
    int[] below = new int[n];
    for (int i = 0; i < values.length; i++) {
      for (int other = column % stride;
          side * (values[i] - edge) > 0 && other < n;
          other += stride) {
        double value = sample.precision().get(sample.values(), (long) rows.rows()[i] * n + other);
        above[other] += value > medians[other] ? 1 : 0;
        below[other] += value < medians[other] ? 1 : 0;
      }
    }
    int count = above[column] + below[column];
    for (int other = 0; other < n; other++) {
      if (other != column
          && Math.abs(above[other] - below[other])
              > Math.max(APART * count, 4 * Math.sqrt(count))) {
        return true;
      }
    }
    return false;
  }

  private void study(int column, double[] all) {
    int count = 0;
    for (double value : all) {
      all[count] = value;
      count += Double.isFinite(value) ? 1 : 0;
    }
    if (count == 0) {
      medians[column] = Double.NaN;
      return;
    }
    double[] values = Arrays.copyOf(all, count);
    Arrays.sort(values);
    double median = values[(count - 1) / 2];
    int distinct = countRepeats(column, values);
    medians[column] = median;
    setRange(column, values, reach(column, values, distinct));
  }

  /// Changes `values`.
  private void setRange(int column, double[] values, double least) {
    double median = medians[column];
    double reach = Math.max(least, ranges.steps()[column]);
    double low = Vectors.saturated(median - reach);
    // A concentration or a count must not be mended to less than nothing.
    ranges.low()[column] =
        low < 0 && Arrays.stream(values).noneMatch(value -> value >= low && value < 0) ? 0 : low;
    ranges.high()[column] = Vectors.saturated(median + reach);
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      count += Double.isFinite(values[i]) ? 1 : 0;
      values[i] = Math.abs(values[i] - median) <= reach ? values[i] - median : 0;
    }
    Vectors.scale(values, 1 / Math.sqrt(count));
    deviations[column] = Vectors.saturated(Vectors.norm(values));
  }

  /// Sets the column's ties and step, and returns the number of distinct values.
  private int countRepeats(int column, double[] sorted) {
    double[] steps = new double[sorted.length];
    int stepCount = 0;
    int distinct = 0;
    int recurring = 0;
    double pairs = 0;
    double before = Double.NaN;
    for (int first = 0, end = 0; first < sorted.length; first = end, distinct++) {
      while (end < sorted.length && sorted[end] == sorted[first]) {
        end++;
      }
      pairs += (end - first) * (end - first - 1.0);
      // An indicator's rare value counts too.
      if (end - first >= RECURRING || sorted[first] - before == 1) {
        steps[stepCount] = sorted[first] - before;
        stepCount += recurring > 0 ? 1 : 0;
        recurring += end - first;
        before = sorted[first];
      }
    }
    ranges.ties()[column] = sorted.length == 1 ? 1 : pairs / sorted.length / (sorted.length - 1);
    if (stepCount > 0 && recurring > STEPPED_SHARE * sorted.length) {
      ranges.steps()[column] = STEPS_ALLOWED * Quickselect.lowMedian(steps, stepCount);
    }
    return distinct;
  }

  private double reach(int column, double[] sorted, int distinct) {
    double median = medians[column];
    int count = sorted.length;
    double[] away = new double[count];
    Arrays.setAll(away, i -> Vectors.saturated(Math.abs(sorted[i] - median)));
    Arrays.sort(away);
    int zeros = within(away, 0);
    if (zeros == count) {
      return 0;
    }
    double typical = away[(zeros + count - 1) / 2];
    double reach = FIRST_REACH * typical;
    for (double last = 0; reach > 1.01 * last; ) {
      last = reach;
      reach = Math.max(reach, TAIL_REACH * away[(int) (0.99 * (within(away, reach) - 1))]);
    }
    int first = within(away, reach);
    if (count - first <= MODE_SHARE * count) {
      return reach;
    }
    double middle = away[(first + count) / 2];
    int same = within(away, middle) - within(away, Math.nextDown(middle));
    boolean isFiller = distinct > FEW_VALUES && 2 * same > count - first;
    modeReaches[column] = isFiller ? 0 : Math.max(reach, MODE_REACH * typical);
    return reach;
  }

  /// How many of the `sorted` values are at most `limit`.
  private static int within(double[] sorted, double limit) {
    int count = sorted.length;
    while (count > 0 && sorted[count - 1] > limit) {
      count--;
    }
    return count;
  }
}
