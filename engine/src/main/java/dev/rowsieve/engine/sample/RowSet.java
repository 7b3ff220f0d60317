package dev.rowsieve.engine.sample;

import dev.rowsieve.engine.stats.Bulk;
import dev.rowsieve.engine.stats.Quickselect;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/// Some of a sample's rows. Immutable. Figures are arrays with an entry for every row of the
/// sample.
///
/// @param rows ascending; not to be changed
@SuppressWarnings("ArrayRecordComponent")
public record RowSet(int sampleSize, int[] rows) {

  public static RowSet where(int sampleSize, IntPredicate member) {
    int[] rows = new int[sampleSize];
    int count = 0;
    for (int row = 0; row < sampleSize; row++) {
      if (member.test(row)) {
        rows[count++] = row;
      }
    }
    return new RowSet(sampleSize, Arrays.copyOf(rows, count));
  }

  /// The members that pass a test.
  public RowSet filter(IntPredicate test) {
    int[] kept = new int[rows.length];
    int count = 0;
    for (int row : rows) {
      if (test.test(row)) {
        kept[count++] = row;
      }
    }
    return new RowSet(sampleSize, Arrays.copyOf(kept, count));
  }

  /// The members at some places among the members.
  public RowSet at(RowSet places) {
    int[] members = new int[places.size()];
    for (int i = 0; i < members.length; i++) {
      members[i] = rows[places.rows[i]];
    }
    return new RowSet(sampleSize, members);
  }

  public int size() {
    return rows.length;
  }

  /// 0 for each member, as a [dev.rowsieve.engine.exec.RowFilter] wants it.
  public byte[] flags() {
    byte[] flags = new byte[sampleSize];
    Arrays.fill(flags, (byte) 1);
    for (int row : rows) {
      flags[row] = 0;
    }
    return flags;
  }

  /// Up to `count` members, from all over the set.
  public int[] spread(int count, SplittableRandom random) {
    long[] picked = Sample.stratified(rows.length, count, random);
    int[] members = new int[picked.length];
    for (int i = 0; i < members.length; i++) {
      members[i] = rows[(int) picked[i]];
    }
    return members;
  }

  /// The members' figure of this rank.
  public double select(double[] figures, int rank) {
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      values[i] = figures[rows[i]];
    }
    return Quickselect.select(values, values.length, rank);
  }

  /// The members' lower median of some figures, and their robust deviation.
  public Bulk bulk(double[] figures) {
    double median = select(figures, (rows.length - 1) / 2);
    double[] deviations = new double[figures.length];
    for (int row : rows) {
      deviations[row] = Math.abs(figures[row] - median);
    }
    return new Bulk(
        median,
        Bulk.MAD_TO_DEVIATION * select(deviations, (rows.length - 1) / 2),
        "mad",
        rows.length);
  }

  public double median(double[] figures) {
    return select(figures, rows.length / 2);
  }

  public double largest(double[] figures) {
    return select(figures, rows.length - 1);
  }

  public RowSet atMost(double[] figures, double limit) {
    return filter(row -> figures[row] <= limit);
  }

  /// The `count` members with the smallest figures, and any that tie with them.
  public RowSet smallest(double[] figures, int count) {
    return count >= rows.length ? this : atMost(figures, select(figures, count - 1));
  }

  /// How many rows are in just one of the two sets.
  public int difference(RowSet other) {
    byte[] own = flags();
    int shared = 0;
    for (int row : other.rows) {
      shared += own[row] == 0 ? 1 : 0;
    }
    return size() + other.size() - 2 * shared;
  }
}
