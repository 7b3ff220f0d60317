package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.spill.Figures;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/// Exact order statistics of any number of figures, in fixed memory, with no sort and no sampling.
/// NaNs are left out.
///
/// A scan counts the figures by 16 bits of their binary form, which tells the bucket that holds the
/// wanted rank. Each further scan splits that bucket by the next 16 bits, until it is small enough
/// to collect. That takes at most four scans, and usually two or three. Counts of disjoint rows
/// add.
public final class Selection {
  private static final int DIGIT_BITS = 16;
  private static final int MAX_COLLECTED = 1 << 17;

  private final Workers workers;
  private final Figures figures;
  private final int maxCollected;
  private final Bucket root;

  public Selection(Workers workers, Figures figures) throws IOException {
    this(workers, figures, MAX_COLLECTED);
  }

  Selection(Workers workers, Figures figures, int maxCollected) throws IOException {
    this.workers = workers;
    this.figures = figures;
    this.maxCollected = maxCollected;
    root = open(0, 0, figures.rowCount());
  }

  /// The number of figures that are not NaN.
  public long count() {
    return root.size();
  }

  /// The figure that a sort would put at index `rank`.
  public double at(long rank) throws IOException {
    return root.select(Objects.checkIndex(rank, count()));
  }

  /// For an even count, the mean of the middle two.
  public double median() throws IOException {
    double low = at((count() - 1) / 2);
    double high = at(count() / 2);
    return Double.isInfinite(low + high) ? low / 2 + high / 2 : (low + high) / 2;
  }

  /// Interpolates linearly between neighbours, as NumPy does.
  public double quantile(double probability) throws IOException {
    double position = probability * (double) (count() - 1);
    long rank = (long) position;
    double low = at(rank);
    double beyond = position - (double) rank;
    return beyond == 0 ? low : low + beyond * (at(rank + 1) - low);
  }

  /// Reads the at most `size` figures whose keys start with the first `bits` bits of `prefix`.
  private Bucket open(long prefix, int bits, long size) throws IOException {
    if (bits == Long.SIZE) {
      return new Ties(value(prefix), size);
    }
    long mask = bits == 0 ? 0 : -1L << (Long.SIZE - bits);
    return size <= maxCollected
        ? Scan.summarize(workers, figures, () -> new Collected(prefix, mask))
        : Scan.summarize(workers, figures, () -> new Counted(prefix, mask, bits));
  }

  /// Unsigned keys are in the order of their values.
  private static long key(double value) {
    long bits = Double.doubleToRawLongBits(value);
    return bits ^ ((bits >> 63) | Long.MIN_VALUE);
  }

  private static double value(long key) {
    return Double.longBitsToDouble(key ^ ((~key >> 63) | Long.MIN_VALUE));
  }

  private interface Bucket {
    long size();

    double select(long rank) throws IOException;
  }

  private record Ties(double value, long size) implements Bucket {
    @Override
    public double select(long rank) {
      return value;
    }
  }

  private static final class Collected implements Bucket, Scan.Summary<Collected> {
    private final long prefix;
    private final long mask;
    private double[] members = new double[0];
    private int size;

    Collected(long prefix, long mask) {
      this.prefix = prefix;
      this.mask = mask;
    }

    @Override
    public void add(double[] values, int count) {
      reserve(count);
      int end = size;
      for (int i = 0; i < count; i++) {
        members[end] = values[i];
        end += (key(values[i]) & mask) == prefix && !Double.isNaN(values[i]) ? 1 : 0;
      }
      size = end;
    }

    @Override
    public void merge(Collected next) {
      reserve(next.size);
      System.arraycopy(next.members, 0, members, size, next.size);
      size += next.size;
    }

    private void reserve(int more) {
      if (size + more > members.length) {
        members = Arrays.copyOf(members, Math.max(size + more, 2 * members.length));
      }
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public double select(long rank) {
      return Quickselect.select(members, size, (int) rank);
    }
  }

  private final class Counted implements Bucket, Scan.Summary<Counted> {
    private final long prefix;
    private final long mask;
    private final int shift;
    private final long[] counts = new long[1 << DIGIT_BITS];
    private final Map<Integer, Bucket> opened = new HashMap<>();
    private long size;

    Counted(long prefix, long mask, int bits) {
      this.prefix = prefix;
      this.mask = mask;
      shift = Long.SIZE - bits - DIGIT_BITS;
    }

    @Override
    public void add(double[] values, int count) {
      for (int i = 0; i < count; i++) {
        long key = key(values[i]);
        counts[(char) (key >>> shift)] +=
            (key & mask) == prefix && !Double.isNaN(values[i]) ? 1 : 0;
      }
    }

    @Override
    public void merge(Counted next) {
      for (int digit = 0; digit < counts.length; digit++) {
        counts[digit] += next.counts[digit];
        size += next.counts[digit];
      }
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public double select(long rank) throws IOException {
      int digit = 0;
      long within = rank;
      while (within >= counts[digit]) {
        within -= counts[digit++];
      }
      Bucket bucket = opened.get(digit);
      if (bucket == null) {
        bucket = open(prefix | ((long) digit << shift), Long.SIZE - shift, counts[digit]);
        opened.put(digit, bucket);
      }
      return bucket.select(within);
    }
  }
}
