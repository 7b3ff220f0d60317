package dev.rowsieve.formats.copy;

/// The rows of one file that a copy takes. They are counted from 0, exactly as the file's reader
/// counts them. Any thread may ask about any row, in any order.
public interface RowChoice {
  /// The rows of the file, chosen or not.
  long rowCount();

  /// `row` is below [#rowCount].
  boolean takes(long row);

  /// The new values of cells in the chosen rows. There are none unless the copy [takes
  /// them][RowCopy#takesEdits].
  default CellEdits edits() {
    return CellEdits.NONE;
  }

  default boolean hasEdits() {
    return edits().inRows(0, rowCount()).row() != EditCursor.END;
  }

  /// The chosen rows from `from` up to `to`, which is excluded.
  default long takenBetween(long from, long to) {
    long count = 0;
    for (long row = from; row < to; row++) {
      count += takes(row) ? 1 : 0;
    }
    return count;
  }

  default long takenCount() {
    return takenBetween(0, rowCount());
  }

  /// The first row after `row` that differs from it in being chosen, or else `limit`.
  default long runEnd(long row, long limit) {
    boolean isTaken = takes(row);
    long end = row + 1;
    while (end < limit && takes(end) == isTaken) {
      end++;
    }
    return end;
  }
}
