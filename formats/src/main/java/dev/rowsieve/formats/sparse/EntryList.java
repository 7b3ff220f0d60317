package dev.rowsieve.formats.sparse;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/// Entries in memory, in the order in which they were added.
final class EntryList {
  long[] rows = new long[16];
  int[] columns = new int[16];
  double[] values = new double[16];
  int size;

  void add(long row, int column, double value) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size);
      columns = Arrays.copyOf(columns, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    rows[size] = row;
    columns[size] = column;
    values[size++] = value;
  }

  /// The places of the entries, ordered by a key from 0 to 2³¹. Ties keep their order.
  int[] order(IntToLongFunction key) {
    long[] keyed = new long[size];
    for (int i = 0; i < size; i++) {
      keyed[i] = key.applyAsLong(i) << Integer.SIZE | i;
    }
    Arrays.sort(keyed);
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      order[i] = (int) keyed[i];
    }
    return order;
  }
}
