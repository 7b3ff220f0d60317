package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.io.ByteAccess;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Reads any run of rows, across the batches that hold it. For one thread.
public final class BatchReader implements RowSource.Reader {
  private final ByteAccess access;
  private final Batch.Index batches;
  private final int columnCount;
  private final long rowBytes;
  private final ValueReader values;
  private final ColumnPanel panel;
  private @Nullable Batch current;

  BatchReader(
      ByteAccess access,
      Batch.Index batches,
      int columnCount,
      NumberType delivered,
      long bufferBytes) {
    this.access = access;
    this.batches = batches;
    this.columnCount = columnCount;
    rowBytes = (long) columnCount * delivered.bytes();
    values = new ValueReader(access, delivered);
    panel =
        new ColumnPanel(values, columnCount, delivered.precision(), access.isMapped(), bufferBytes);
  }

  public int columnCount() {
    return columnCount;
  }

  public ByteAccess access() {
    return access;
  }

  public ValueReader values() {
    return values;
  }

  ColumnPanel panel() {
    return panel;
  }

  @Override
  public void read(long firstRow, int count, MemorySegment target) {
    for (int done = 0; done < count; ) {
      Batch batch = batchOf(firstRow + done);
      long row = Objects.checkIndex(firstRow + done - batch.firstRow(), batch.rowCount());
      int rows = (int) Math.min(count - done, batch.rowCount() - row);
      batch.read(this, row, rows, target.asSlice(done * rowBytes, rows * rowBytes));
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
