package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.io.ByteAccess;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Reads any run of rows, across the batches that hold it.
final class BatchReader implements RowSource.Reader {
  private final ByteAccess access;
  private final Batch.Index batches;
  private final long rowCount;
  private final int columnCount;
  private final long rowBytes;
  private final ValueReader values;
  private final ColumnPanel panel;
  private @Nullable Batch current;

  BatchReader(
      ByteAccess access,
      Batch.Index batches,
      Description matrix,
      NumberType delivered,
      long bufferBytes) {
    this.access = access;
    this.batches = batches;
    Precision precision = delivered.precision();
    rowCount = matrix.rowCount();
    columnCount = matrix.columnCount();
    rowBytes = (long) columnCount * precision.bytes();
    values = new ValueReader(access, delivered);
    panel = new ColumnPanel(values, columnCount, precision, access.isMapped(), bufferBytes);
  }

  @Override
  public void read(long firstRow, int count, MemorySegment target) {
    Objects.checkFromIndexSize(firstRow, count, rowCount);
    for (int done = 0; done < count; ) {
      Batch batch = batchOf(firstRow + done);
      long row = firstRow + done - batch.firstRow();
      int rows = (int) Math.min(count - done, batch.rowCount() - row);
      MemorySegment part = target.asSlice(done * rowBytes, rows * rowBytes);
      if (batch instanceof Batch.ByRow byRow) {
        values.read(byRow.values(), row * columnCount, part);
        values.markNulls(byRow.rowValidity(), row, rows, columnCount, part);
      } else {
        panel.read((Batch.ByColumn) batch, firstRow + done, rows, part);
      }
      done += rows;
    }
  }

  private Batch batchOf(long row) {
    if (current == null
        || row < current.firstRow()
        || row - current.firstRow() >= current.rowCount()) {
      current = batches.find(row, access);
    }
    return current;
  }

  @Override
  public void close() {
    panel.close();
    values.close();
    access.close();
  }
}
