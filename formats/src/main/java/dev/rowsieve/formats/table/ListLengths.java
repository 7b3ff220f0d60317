package dev.rowsieve.formats.table;

import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.formats.io.Origin;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/// Tells from a column's first lists whether they are the rows of a matrix.
public final class ListLengths {
  /// The lists to look at, nulls and empty ones not counted.
  public static final int SAMPLE = 1000;

  /// The rows to look through for them.
  public static final int MOST_ROWS = 1 << 20;

  /// If this share has one length, the others are faults to report. If not, lengths just vary.
  private static final double AGREEMENT = 0.9;

  private final Map<Long, Integer> counts = new HashMap<>();
  private int lists;
  private int rows;

  /// `length` is 0 for a null.
  public void add(long length) {
    rows++;
    if (length > 0) {
      counts.merge(length, 1, Integer::sum);
      lists++;
    }
  }

  public boolean hasAny() {
    return lists > 0;
  }

  public boolean wantsMore() {
    return lists < SAMPLE && rows < MOST_ROWS;
  }

  /// The length of a row, or 0 if there is none. A table with no rows passes for any.
  long width() {
    for (Map.Entry<Long, Integer> length : counts.entrySet()) {
      if (length.getValue() >= AGREEMENT * lists) {
        return length.getKey();
      }
    }
    return rows == 0 ? 1 : 0;
  }

  /// Why there is no [#width].
  String finding() {
    return lists == 0
        ? "all empty"
        : "lengths from "
            + Collections.min(counts.keySet())
            + " to "
            + Collections.max(counts.keySet());
  }

  /// For a list that is met later and has another length.
  public static RowsieveException ragged(
      Origin origin, String column, long row, long length, int width) {
    return origin.refusal(
        "row "
            + row
            + " of '"
            + column
            + "' has "
            + length
            + " values, but most have "
            + width
            + ". Give every row the same length, or make that one null.");
  }
}
