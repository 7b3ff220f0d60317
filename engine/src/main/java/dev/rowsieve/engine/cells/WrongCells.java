package dev.rowsieve.engine.cells;

/// What becomes of a row that has wrong cells.
public enum WrongCells {
  /// They are not sought, and the gate sees the row as it is.
  IGNORE,
  /// The row is flagged. Its other figures are those of the mended row, so that wrong cells cannot
  /// move the cuts, however many rows have them.
  FLAG,
  /// The mended row is judged, and counts in the model if it passes.
  MEND
}
