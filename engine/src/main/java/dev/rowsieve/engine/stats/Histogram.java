package dev.rowsieve.engine.stats;

/// Counts the figures whose [SortKeys] lie from `low` to `high`, in slices of equal width that
/// start at `origin`. The first and last slice also take whatever lies beyond them. Counts of
/// disjoint rows add.
final class Histogram implements FigureScan.Statistic<Histogram> {
  private static final long serialVersionUID = 1;

  private static final int SLICE_BITS = 15;
  static final int SLICES = 1 << SLICE_BITS;

  /// Cuts an octave into 1024 slices.
  private static final int FINE_SHIFT = 42;

  private final long low;
  private final long high;
  private final int shift;

  /// In slices.
  private final long origin;

  private final long[] counts = new long[SLICES];

  private Histogram(long low, long high, int shift, long origin) {
    this.low = low;
    this.high = high;
    this.shift = shift;
    this.origin = origin;
  }

  /// Of all figures, and fine for 16 octaves on either side of `anchor`.
  static Histogram around(double anchor) {
    long middle =
        Math.clamp(
            SortKeys.of(anchor) >> FINE_SHIFT,
            (SortKeys.LOWEST >> FINE_SHIFT) + SLICES,
            (SortKeys.HIGHEST >> FINE_SHIFT) - SLICES);
    return new Histogram(SortKeys.LOWEST, SortKeys.HIGHEST, FINE_SHIFT, middle - SLICES / 2);
  }

  /// As fine as covers the range evenly.
  static Histogram between(long low, long high) {
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(high - low) - (SLICE_BITS - 1));
    return new Histogram(low, high, shift, low >> shift);
  }

  @Override
  public void add(double[] values, int count) {
    for (int i = 0; i < count; i++) {
      long key = SortKeys.of(values[i]);
      if (key >= low && key <= high) {
        counts[(int) Math.max(0, Math.min((key >> shift) - origin, SLICES - 1))]++;
      }
    }
  }

  @Override
  public void merge(Histogram next) {
    for (int slice = 0; slice < SLICES; slice++) {
      counts[slice] += next.counts[slice];
    }
  }

  long count(int slice) {
    return counts[slice];
  }

  long total() {
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    return total;
  }

  long lowestKey(int slice) {
    return slice == 0 ? low : (origin + slice) << shift;
  }

  long highestKey(int slice) {
    return slice == SLICES - 1 ? high : Math.min(high, ((origin + slice + 1) << shift) - 1);
  }
}
