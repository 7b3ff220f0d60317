package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.exec.Workers;
import java.io.IOException;

/// Counts the figures above each of a few levels, in one scan.
@SuppressWarnings("ArrayRecordComponent")
public record Exceedances(double[] levels, long[] counts)
    implements FigureScan.Statistic<Exceedances> {

  /// `levels` ascend.
  public static long[] count(Workers workers, FigureSeries figures, double... levels)
      throws IOException {
    return FigureScan.summarize(
            workers, figures, () -> new Exceedances(levels, new long[levels.length]))
        .counts;
  }

  @Override
  public void add(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      for (int level = 0; level < levels.length && values[i] > levels[level]; level++) {
        counts[level]++;
      }
    }
  }

  @Override
  public void merge(Exceedances next) {
    for (int level = 0; level < levels.length; level++) {
      counts[level] += next.counts[level];
    }
  }
}
