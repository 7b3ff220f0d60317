package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.pass.Judge;
import dev.rowsieve.engine.pass.Measures;
import dev.rowsieve.engine.stats.Quickselect;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/// Some of a sample's rows. Immutable. Figures are arrays with an entry for every row of the
/// sample.
final class RowSet {
  private final int sampleSize;
  private final int[] rows;

  private RowSet(int sampleSize, int[] rows) {
    this.sampleSize = sampleSize;
    this.rows = rows;
  }

  static RowSet where(int sampleSize, IntPredicate member) {
    int[] rows = new int[sampleSize];
    int count = 0;
    for (int row = 0; row < sampleSize; row++) {
      if (member.test(row)) {
        rows[count++] = row;
      }
    }
    return new RowSet(sampleSize, Arrays.copyOf(rows, count));
  }

  /// The rows that `judge` retains.
  static RowSet retained(Judge judge, Measures measures) {
    byte[] flags = new byte[measures.norms().length];
    judge.flag(measures, 0, flags.length, flags);
    return where(flags.length, row -> flags[row] == 0);
  }

  int size() {
    return rows.length;
  }

  /// Ascending. Not to be changed.
  int[] rows() {
    return rows;
  }

  /// 0 for each member, as a [dev.rowsieve.engine.pass.RowFilter] wants it.
  byte[] flags() {
    byte[] flags = new byte[sampleSize];
    Arrays.fill(flags, (byte) 1);
    for (int row : rows) {
      flags[row] = 0;
    }
    return flags;
  }

  /// Up to `count` members, from all over the set.
  int[] spread(int count, SplittableRandom random) {
    long[] picked = Sample.stratified(rows.length, count, random);
    int[] members = new int[picked.length];
    for (int i = 0; i < members.length; i++) {
      members[i] = rows[(int) picked[i]];
    }
    return members;
  }

  /// The members' figure of this rank.
  double select(double[] figures, int rank) {
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      values[i] = figures[rows[i]];
    }
    return Quickselect.select(values, values.length, rank);
  }

  double median(double[] figures) {
    return select(figures, rows.length / 2);
  }

  double largest(double[] figures) {
    return select(figures, rows.length - 1);
  }

  RowSet atMost(double[] figures, double limit) {
    int[] kept = new int[rows.length];
    int count = 0;
    for (int row : rows) {
      if (figures[row] <= limit) {
        kept[count++] = row;
      }
    }
    return new RowSet(sampleSize, Arrays.copyOf(kept, count));
  }

  /// The `count` members with the smallest figures, and any that tie with them.
  RowSet smallest(double[] figures, int count) {
    return count >= rows.length ? this : atMost(figures, select(figures, count - 1));
  }

  /// How many rows are in just one of the two sets.
  int difference(RowSet other) {
    byte[] own = flags();
    int shared = 0;
    for (int row : other.rows) {
      shared += own[row] == 0 ? 1 : 0;
    }
    return size() + other.size() - 2 * shared;
  }
}
