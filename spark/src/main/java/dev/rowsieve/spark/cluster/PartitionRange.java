package dev.rowsieve.spark.cluster;

import java.io.Serializable;

/// Where the rows of one partition lie in the whole input.
///
/// @param place its number, in row order, among the partitions that have rows
/// @param source the name, for messages, of the file or partition that it comes from
/// @param rowInSource the number of its first row there
public record PartitionRange(
    int place, long firstRow, int rowCount, String source, long rowInSource)
    implements Serializable {
  long endRow() {
    return firstRow + rowCount;
  }

  /// Converts a row number of the whole input to one within the source.
  long inSource(long row) {
    return rowInSource + row - firstRow;
  }
}
