package dev.rowsieve.formats.copy;

/// The new values that a copy gives some cells of one file. Rows are counted as by [RowChoice], and
/// columns are those of the matrix. Only chosen rows have edits, and every value is finite. Any
/// thread may ask for cursors of its own.
public interface CellEdits {
  CellEdits NONE =
      new CellEdits() {
        @Override
        public EditCursor inRows(long from, long to) {
          return EditCursor.EMPTY;
        }

        @Override
        public EditCursor inColumn(int column, long from, long to) {
          return EditCursor.EMPTY;
        }

        @Override
        public String text(int column, double value) {
          return Double.toString(value);
        }

        @Override
        public void leaveGap() {}
      };

  /// The edits of the rows from `from` up to `to`, by row and then by column.
  EditCursor inRows(long from, long to);

  /// The edits of one column in those rows.
  EditCursor inColumn(int column, long from, long to);

  /// An edit's value with the digits that suit its column, and a point for its decimal mark.
  String text(int column, double value);

  /// Says that the file has no place for one edit, as in a row of the wrong length.
  void leaveGap();
}
