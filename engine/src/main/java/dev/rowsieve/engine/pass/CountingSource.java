package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;

/// Counts the bytes that another source delivers.
public final class CountingSource implements RowSource {
  private final RowSource source;
  private final AtomicLong rowsRead = new AtomicLong();

  public CountingSource(RowSource source) {
    this.source = source;
  }

  public long bytesRead() {
    return rowsRead.get() * columnCount() * precision().bytes();
  }

  @Override
  public long rowCount() {
    return source.rowCount();
  }

  @Override
  public int columnCount() {
    return source.columnCount();
  }

  @Override
  public Precision precision() {
    return source.precision();
  }

  @Override
  public Reader newReader() throws IOException {
    Reader reader = source.newReader();
    return new Reader() {
      @Override
      public void read(long firstRow, int count, MemorySegment target) throws IOException {
        reader.read(firstRow, count, target);
        rowsRead.addAndGet(count);
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }
}
