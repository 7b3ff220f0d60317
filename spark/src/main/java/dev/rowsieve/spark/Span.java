package dev.rowsieve.spark;

import java.io.Serializable;

/// Where the rows of one partition lie in the whole input.
///
/// @param place its number, in row order, among the partitions that have rows
/// @param source what messages call the file or partition that it comes from
/// @param rowInSource the number of its first row there
record Span(int place, long firstRow, int rowCount, String source, long rowInSource)
    implements Serializable {
  long endRow() {
    return firstRow + rowCount;
  }

  /// The number within the source of a `row` of the whole input.
  long inSource(long row) {
    return rowInSource + row - firstRow;
  }
}
