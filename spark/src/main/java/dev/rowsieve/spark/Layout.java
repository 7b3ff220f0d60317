package dev.rowsieve.spark;

import dev.rowsieve.engine.RowsieveException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/// The numbering of an input's rows.
///
/// @param spans by Spark's index of the partition
record Layout(List<Span> spans) {
  /// Keeps a partition's figures within one array.
  private static final int MOST_ROWS = 100_000_000;

  /// One partition, in a list whose order is that of the rows.
  ///
  /// @param source as [Span#source]
  /// @param continues whether it goes on in the source of the one before
  record Piece(int index, String source, boolean continues) {}

  /// Spark's own order.
  static List<Piece> inOrder(int partitionCount) {
    return IntStream.range(0, partitionCount)
        .mapToObj(index -> new Piece(index, "partition " + index, false))
        .toList();
  }

  /// `rowCounts` are by Spark's index.
  static Layout of(List<Piece> order, List<Long> rowCounts) {
    List<Span> spans = new ArrayList<>(Collections.nCopies(order.size(), new Span(0, 0, 0, "", 0)));
    int place = 0;
    long firstRow = 0;
    long rowInSource = 0;
    for (Piece piece : order) {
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
      spans.set(piece.index, new Span(place, firstRow, (int) count, piece.source, rowInSource));
      place += count > 0 ? 1 : 0;
      firstRow += count;
      rowInSource += count;
    }
    return new Layout(List.copyOf(spans));
  }

  long rowCount() {
    return spans.stream().mapToLong(Span::rowCount).sum();
  }

  /// The partitions that have rows.
  int placeCount() {
    return (int) spans.stream().filter(span -> span.rowCount() > 0).count();
  }

  Span spanOf(long row) {
    return spans.stream()
        .filter(span -> span.firstRow() <= row && row < span.endRow())
        .findFirst()
        .orElseThrow();
  }
}
