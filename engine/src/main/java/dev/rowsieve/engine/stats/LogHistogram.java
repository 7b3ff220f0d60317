package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.exec.Workers;
import java.io.IOException;
import java.util.Arrays;

/// Counts figures that are not negative, in 1024 bins an octave. Counts of disjoint rows add, so
/// quantiles come out the same at any thread count. NaNs are left out.
public final class LogHistogram implements FigureScan.Statistic<LogHistogram> {
  private static final long serialVersionUID = 1;
  private static final int BIN_BITS = 10;
  private static final int SHIFT = 52 - BIN_BITS;

  /// In units. Figures beyond these share the first and the last bin.
  private static final int LOWEST_POWER = -64;

  private static final int HIGHEST_POWER = 101;
  private static final long FIRST_BIN = (long) (Double.MAX_EXPONENT + LOWEST_POWER) << BIN_BITS;
  private static final int BINS = (HIGHEST_POWER - LOWEST_POWER) << BIN_BITS;

  private final double perUnit;

  /// An octave has its counts once a figure falls into it.
  private final long[][] octaves = new long[HIGHEST_POWER - LOWEST_POWER][];

  /// The bins that are not empty, in ascending order.
  ///
  /// @param edges each bin's upper edge, in units
  /// @param counts the figures in each bin and all before it
  @SuppressWarnings("ArrayRecordComponent")
  public record Bins(double[] edges, long[] counts) {}

  /// `unit` is of about the figures' size.
  public LogHistogram(double unit) {
    perUnit = 1 / unit;
    Arrays.fill(octaves, new long[0]);
  }

  /// One scan. `unit` is of about the figures' size.
  public static Bins of(Workers workers, FigureSeries figures, double unit) throws IOException {
    return FigureScan.summarize(workers, figures, () -> new LogHistogram(unit)).bins();
  }

  @Override
  public void add(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      double value = values[i] * perUnit;
      if (value >= 0) {
        long key = Double.doubleToRawLongBits(value + 0.0) >>> SHIFT;
        int bin = (int) Math.max(0, Math.min(key - FIRST_BIN, BINS - 1));
        octave(bin >> BIN_BITS)[bin % (1 << BIN_BITS)]++;
      }
    }
  }

  private long[] octave(int index) {
    if (octaves[index].length == 0) {
      octaves[index] = new long[1 << BIN_BITS];
    }
    return octaves[index];
  }

  @Override
  public void merge(LogHistogram next) {
    for (int index = 0; index < octaves.length; index++) {
      long[] more = next.octaves[index];
      for (int bin = 0; bin < more.length; bin++) {
        octave(index)[bin] += more[bin];
      }
    }
  }

  public Bins bins() {
    int most = 0;
    for (long[] octave : octaves) {
      most += octave.length;
    }
    double[] edges = new double[most];
    long[] counts = new long[most];
    int size = 0;
    long total = 0;
    for (int index = 0; index < octaves.length; index++) {
      for (int bin = 0; bin < octaves[index].length; bin++) {
        if (octaves[index][bin] > 0) {
          total += octaves[index][bin];
          edges[size] =
              Double.longBitsToDouble((FIRST_BIN + ((long) index << BIN_BITS) + bin + 1) << SHIFT);
          counts[size++] = total;
        }
      }
    }
    return new Bins(Arrays.copyOf(edges, size), Arrays.copyOf(counts, size));
  }
}
