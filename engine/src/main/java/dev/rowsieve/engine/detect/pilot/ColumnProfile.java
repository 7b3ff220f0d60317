package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Quickselect;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/// A first look at each column, which bad rows cannot move far.
///
/// @param typical a usual distance from the median, which is never 0
/// @param ties the chance that two rows have the same value. It is 1 for a column with two modes
@SuppressWarnings("ArrayRecordComponent")
public record ColumnProfile(double[] medians, double[] typical, double[] ties) {
  private static final int ROWS = 512;

  /// Values beyond this many typical distances form a second mode, if they are this share of a
  /// column and not beyond `MODE_REACH`. Its scale then spans both, so that neither is flagged as a
  /// class.
  private static final double FAR = 5;

  private static final double MODE_SHARE = 0.25;
  private static final double MODE_REACH = 100;

  /// In a column of more distinct values, one far value that keeps recurring is a filler, not a
  /// mode.
  private static final int FEW_VALUES = 32;

  /// See [#lift].
  private static final double LIFT_TO = 0.7;

  static ColumnProfile of(Workers workers, Sample sample, RowSet rows) throws IOException {
    int n = sample.columnCount();
    int[] picked = new int[Math.min(rows.size(), ROWS)];
    Arrays.setAll(picked, i -> rows.rows()[i * rows.size() / picked.length]);
    ColumnProfile profile = new ColumnProfile(new double[n], new double[n], new double[n]);
    double[] secondModes = new double[n];
    boolean[] isLongTailed = new boolean[n];
    sample.forEachColumn(
        workers,
        picked,
        (column, values) -> profile.study(column, values, secondModes, isLongTailed));
    int longTailed = 0;
    double[] varying = new double[n];
    int varyingCount = 0;
    for (int column = 0; column < n; column++) {
      longTailed += isLongTailed[column] ? 1 : 0;
    }
    for (int column = 0; column < n; column++) {
      // Where many columns have far values, it is the rows that are far.
      if (secondModes[column] > 0 && 3 * longTailed <= n) {
        profile.typical[column] = secondModes[column];
        profile.ties[column] = 1;
      }
      varying[varyingCount] = profile.typical[column];
      varyingCount += profile.typical[column] > 0 ? 1 : 0;
    }
    double usual = varyingCount == 0 ? 1 : Quickselect.lowMedian(varying, varyingCount);
    for (int column = 0; column < n; column++) {
      if (profile.typical[column] == 0) {
        profile.typical[column] = Math.max(Math.abs(profile.medians[column]), usual);
      }
    }
    return profile;
  }

  private void study(int column, double[] values, double[] secondModes, boolean[] isLongTailed) {
    int rows = values.length;
    ValueCounts counts = ValueCounts.of(values);
    double median = Quickselect.lowMedian(values, rows);
    medians[column] = median;
    ties[column] = rows == 1 ? 1 : counts.equalPairs() / (rows * (rows - 1.0));
    double[] away = new double[rows];
    int count = distances(values, median, counts.commonest(), 0, away);
    count = count > 0 ? count : distances(values, median, median, 0, away);
    if (count == 0) {
      return;
    }
    typical[column] = Quickselect.lowMedian(away, count);
    int far = distances(values, median, median, FAR * typical[column], away);
    isLongTailed[column] = far >= MODE_SHARE / 2 * rows;
    if (far >= MODE_SHARE * rows) {
      double middle = Quickselect.lowMedian(away, far);
      int same = 0;
      for (int i = 0; i < far; i++) {
        same += away[i] == middle ? 1 : 0;
      }
      boolean isFiller = 2 * same > far && counts.distinct() > FEW_VALUES;
      secondModes[column] = middle <= MODE_REACH * typical[column] && !isFiller ? middle : 0;
    }
  }

  /// Stores the distances from `median` that exceed `least`, of all values but `skipped`. Returns
  /// how many.
  private static int distances(
      double[] values, double median, double skipped, double least, double[] away) {
    int count = 0;
    for (double value : values) {
      double distance = Math.abs(value - median);
      if (distance > least && value != skipped) {
        away[count++] = distance < Double.MAX_VALUE ? distance : Double.MAX_VALUE;
      }
    }
    return count;
  }

  /// How often the values of a column repeat.
  ///
  /// @param commonest the least of the commonest values
  private record ValueCounts(int distinct, double equalPairs, double commonest) {
    static ValueCounts of(double[] values) {
      int bits = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(values.length);
      double[] keys = new double[1 << bits];
      int[] counts = new int[keys.length];
      int distinct = 0;
      long pairs = 0;
      int most = 0;
      double commonest = 0;
      for (double value : values) {
        long key = Double.doubleToRawLongBits(value + 0.0);
        int slot = (int) (((key ^ key >>> 32) * 0x9e37_79b9_7f4a_7c15L) >>> (Long.SIZE - bits));
        while (counts[slot] > 0 && keys[slot] != value) {
          slot = (slot + 1) & (keys.length - 1);
        }
        keys[slot] = value;
        distinct += counts[slot] == 0 ? 1 : 0;
        pairs += 2L * counts[slot];
        int count = ++counts[slot];
        if (count > most || (count == most && value < commonest)) {
          most = count;
          commonest = value;
        }
      }
      return new ValueCounts(distinct, (double) pairs, commonest);
    }
  }

  /// Where a hundred columns or more share one unit, as pixels do, the quietest must not be blown
  /// up to the size of the rest. Raises them towards the median of `among`, by at most a factor of
  /// `most`.
  public static double[] lift(double[] scales, double[] among, IntToDoubleFunction most) {
    double[] sorted = among.clone();
    double[] lifted = scales.clone();
    int last = sorted.length - 1;
    if (scales.length >= 100
        && Quickselect.select(sorted, sorted.length, last - last / 4)
            <= 5 * Quickselect.select(sorted, sorted.length, last / 4)) {
      double level = LIFT_TO * Quickselect.lowMedian(sorted, sorted.length);
      Arrays.setAll(
          lifted, j -> Math.min(Math.max(level, scales[j]), most.applyAsDouble(j) * scales[j]));
    }
    return lifted;
  }

  /// The `count` columns with the fewest ties, which tell rows apart best.
  long[] mostDistinct(int count) {
    double[] left = ties.clone();
    long[] columns = new long[Math.min(count, left.length)];
    for (int i = 0; i < columns.length; i++) {
      int best = 0;
      for (int column = 1; column < left.length; column++) {
        best = left[column] < left[best] ? column : best;
      }
      columns[i] = best;
      left[best] = Double.POSITIVE_INFINITY;
    }
    return columns;
  }
}
