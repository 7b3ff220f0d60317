package dev.rowsieve.spark.cluster;

import dev.rowsieve.engine.RowsieveException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/// The numbering of an input's rows.
///
/// @param ranges the partitions' rows, in the order of Spark's partition indices
public record RowNumbering(List<PartitionRange> ranges) {
  /// This limit keeps a partition's figures within one array.
  private static final int MOST_ROWS = 40_000_000;

  /// One partition, in a list whose order is that of the rows.
  ///
  /// @param source as [PartitionRange#source]
  /// @param continues whether it continues the file of the partition before it
  public record OrderedPartition(int index, String source, boolean continues) {}

  /// Lists the partitions in Spark's own order.
  public static List<OrderedPartition> inOrder(int partitionCount) {
    return IntStream.range(0, partitionCount)
        .mapToObj(index -> new OrderedPartition(index, "partition " + index, false))
        .toList();
  }

  /// `rowCounts` are in the order of Spark's partition indices.
  static RowNumbering of(List<OrderedPartition> order, List<Long> rowCounts) {
    List<PartitionRange> ranges =
        new ArrayList<>(Collections.nCopies(order.size(), new PartitionRange(0, 0, 0, "", 0)));
    int place = 0;
    long firstRow = 0;
    long rowInSource = 0;
    for (OrderedPartition piece : order) {
      long count = rowCounts.get(piece.index);
      if (count > MOST_ROWS) {
        throw new RowsieveException(
            RowsieveException.Kind.RESOURCE,
            piece.source,
            "one partition has "
                + count
                + " rows, and the most is "
                + MOST_ROWS
                + ". Split the input into more partitions.",
            null);
      }
      rowInSource = piece.continues ? rowInSource : 0;
      ranges.set(
          piece.index, new PartitionRange(place, firstRow, (int) count, piece.source, rowInSource));
      place += count > 0 ? 1 : 0;
      firstRow += count;
      rowInSource += count;
    }
    return new RowNumbering(List.copyOf(ranges));
  }

  long rowCount() {
    return ranges.stream().mapToLong(PartitionRange::rowCount).sum();
  }

  /// Counts the partitions that have rows.
  int placeCount() {
    return (int) ranges.stream().filter(range -> range.rowCount() > 0).count();
  }

  PartitionRange rangeOf(long row) {
    return ranges.stream()
        .filter(range -> range.firstRow() <= row && row < range.endRow())
        .findFirst()
        .orElseThrow();
  }
}
