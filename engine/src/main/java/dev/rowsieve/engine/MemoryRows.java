package dev.rowsieve.engine;

import static dev.rowsieve.engine.refusal.OutOfRange.require;

import java.lang.foreign.MemorySegment;
import java.util.function.IntFunction;

/// The adapters for rows that the host already holds.
final class MemoryRows {
  private MemoryRows() {}

  /// `copy` has no state, so it serves every thread.
  private record Source(long rowCount, int columnCount, Precision precision, RowSource.Reader copy)
      implements RowSource {
    @Override
    public Reader newReader() {
      return copy;
    }
  }

  static RowSource of(MemorySegment values, int columnCount, Precision precision) {
    require(columnCount >= 1, "columnCount", "at least 1", columnCount);
    long rowBytes = (long) columnCount * precision.bytes();
    if (values.byteSize() % rowBytes != 0) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          values.byteSize()
              + " bytes is not a whole number of rows of "
              + rowBytes
              + " bytes. Check the column count and the precision.");
    }
    return new Source(
        values.byteSize() / rowBytes,
        columnCount,
        precision,
        (firstRow, count, target) ->
            MemorySegment.copy(values, firstRow * rowBytes, target, 0, count * rowBytes));
  }

  /// `row` gives a view of each row's array.
  static RowSource of(int rowCount, IntFunction<MemorySegment> row, Precision precision) {
    long rowBytes = rowCount == 0 ? 0 : row.apply(0).byteSize();
    for (int i = 1; i < rowCount; i++) {
      long bytes = row.apply(i).byteSize();
      if (bytes != rowBytes) {
        throw new RowsieveException(
            RowsieveException.Kind.INPUT,
            "row "
                + i
                + " has "
                + bytes / precision.bytes()
                + " values, but row 0 has "
                + rowBytes / precision.bytes()
                + ". Give every row the same length.");
      }
    }
    return new Source(
        rowCount,
        (int) (rowBytes / precision.bytes()),
        precision,
        (firstRow, count, target) -> {
          for (int i = 0; i < count; i++) {
            MemorySegment.copy(row.apply((int) firstRow + i), 0, target, i * rowBytes, rowBytes);
          }
        });
  }
}
