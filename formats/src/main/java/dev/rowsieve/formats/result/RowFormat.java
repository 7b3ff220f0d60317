package dev.rowsieve.formats.result;

/// How a result stores what it knows of each row.
public enum RowFormat {
  /// One .npy file for each figure.
  NPY,
  /// One table, `rows.arrow`.
  ARROW
}
