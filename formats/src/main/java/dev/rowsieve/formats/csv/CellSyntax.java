package dev.rowsieve.formats.csv;

import dev.rowsieve.formats.format.MissingValues;

/// How the records of a text table are parted into cells, and which cells have no value.
record CellSyntax(byte delimiter, BareLists bareLists, MissingValues missing) {
  /// Whether a cell can be a [PrintedList] with no quotes around it, which may hold the delimiter.
  enum BareLists {
    NONE,
    IN_ONE_LINE,
    WRAPPED
  }
}
