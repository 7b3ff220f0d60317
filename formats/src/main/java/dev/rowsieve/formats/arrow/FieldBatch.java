package dev.rowsieve.formats.arrow;

import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.ValueReader;
import java.lang.foreign.MemorySegment;
import java.util.List;

/// Number columns, some of which are fields of structs. A null struct makes its fields null,
/// whatever they hold.
record FieldBatch(Batch columns, List<StructNulls> structs) implements Batch {
  /// The position of the bitmap of a struct that holds the matrix's `column`.
  record StructNulls(int column, long validity) {}

  @Override
  public long firstRow() {
    return columns.firstRow();
  }

  @Override
  public long rowCount() {
    return columns.rowCount();
  }

  @Override
  public void read(ValueReader reader, long row, int count, MemorySegment target) {
    columns.read(reader, row, count, target);
    long width = reader.columnCount();
    for (StructNulls struct : structs) {
      ListEntries.nulls(reader.access(), struct.validity, row, count).stream()
          .forEach(i -> reader.precision().setMissing(target, i * width + struct.column));
    }
  }
}
