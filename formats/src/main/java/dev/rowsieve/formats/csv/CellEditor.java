package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.text.EditedRecord;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/// Writes new values into the number cells of a record, in the table's dialect.
final class CellEditor implements Consumer<EditedRecord> {
  private static final int UNUSED = -1;

  private final CsvDialect dialect;

  /// For each cell of a record, its column in the matrix.
  private final int[] columns;

  CellEditor(CsvDialect dialect) {
    this.dialect = dialect;
    columns = new int[dialect.width()];
    Arrays.fill(columns, UNUSED);
    List<Integer> values = dialect.choice().values();
    for (int column = 0; column < values.size(); column++) {
      columns[values.get(column)] = column;
    }
  }

  @Override
  public void accept(EditedRecord record) {
    CellScanner cells = new CellScanner(record.text(), dialect.syntax());
    int cell = 0;
    do {
      cells.advance();
      if (cell >= columns.length && !cells.isEmpty()) {
        record.abandon();
        return;
      }
      String value = cell < columns.length ? record.take(columns[cell]) : null;
      if (value != null) {
        record.replace(
            cells.start(), cells.trimmedEnd(), spelled(value, cell, cells.quoted, record));
      }
      cell++;
    } while (!cells.recordEnded);
    appendLacking(record, cell, cells.end());
  }

  /// Completes a short line that ends at `position`, before the cell `first`.
  private void appendLacking(EditedRecord record, int first, int position) {
    char delimiter = (char) dialect.syntax().delimiter();
    StringBuilder added = new StringBuilder();
    int needed = 0;
    for (int cell = first; cell < columns.length; cell++) {
      String value = record.take(columns[cell]);
      if (value == null && delimiter == CellScanner.BLANKS) {
        // Blanks cannot set off an empty cell.
        break;
      }
      added.append(delimiter).append(value == null ? "" : spelled(value, cell, false, record));
      needed = value == null ? needed : added.length();
    }
    record.replace(position, position, added.substring(0, needed));
  }

  private String spelled(String value, int cell, boolean wasQuoted, EditedRecord record) {
    char mark = (char) dialect.marks()[cell];
    String text = value.replace('.', mark == DecimalMarks.UNSEEN ? markIn(record) : mark);
    return wasQuoted || text.indexOf(dialect.syntax().delimiter()) >= 0 ? '"' + text + '"' : text;
  }

  /// For a table with semicolons whose first lines show no mark.
  private char markIn(EditedRecord record) {
    CellScanner cells = new CellScanner(record.text(), dialect.syntax());
    for (int cell = 0; cell < columns.length && !cells.recordEnded; cell++) {
      cells.advance();
      if (columns[cell] != UNUSED && cells.text().matches("[-+]?\\d*\\.\\d+")) {
        return '.';
      }
    }
    return ',';
  }
}
