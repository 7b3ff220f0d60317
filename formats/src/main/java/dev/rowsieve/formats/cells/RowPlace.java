package dev.rowsieve.formats.cells;

import java.util.List;

/// A row's number and its id cells.
record RowPlace(long row, List<String> ids) {
  static final RowPlace NOWHERE = new RowPlace(-1, List.of());
}
