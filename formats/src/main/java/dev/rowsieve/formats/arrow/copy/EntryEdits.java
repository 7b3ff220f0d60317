package dev.rowsieve.formats.arrow.copy;

import dev.rowsieve.formats.copy.EditCursor;

/// Goes through the new values of one array in a batch, by the numbers of their entries. It skips
/// those of rows in which the list is null or has the wrong length.
final class EntryEdits {
  private final EditedField field;
  private final EditCursor edits;
  private final RowEntries entries;
  private final long origin;
  private long row = -1;

  /// The first entry of `row`, or -1 if its edits have no place.
  private long start;

  private long skippedCount;

  /// `origin` is the number of the batch's first row.
  EntryEdits(EditedField field, EditCursor edits, RowEntries entries, long origin) {
    this.field = field;
    this.edits = edits;
    this.entries = entries;
    this.origin = origin;
  }

  /// That of the next edit, or [EditCursor#END].
  long entry() {
    for (; edits.row() != EditCursor.END; edits.advance(), skippedCount++) {
      if (edits.row() != row) {
        row = edits.row();
        RowEntries.Range range = entries.of(row - origin);
        start = range == null || range.to() - range.from() != field.width() ? -1 : range.from();
      }
      if (start >= 0) {
        return start + (field.column() == EditedField.ALL_COLUMNS ? edits.column() : 0);
      }
    }
    return EditCursor.END;
  }

  /// The bytes of the edit at [#entry].
  byte[] value() {
    return field.coder().encode(edits.value());
  }

  void advance() {
    edits.advance();
  }

  /// Call it after the last edit.
  long skippedCount() {
    long _ = entry();
    return skippedCount;
  }
}
