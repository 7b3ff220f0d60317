package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import java.io.IOException;
import java.io.Reader;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// Counts the bytes that another source delivers, and reads no more once the host has cancelled.
public final class WatchedSource implements RowSource, SparseRows.Holder {
  private final RowSource source;
  private final Workers workers;
  private final AtomicLong rowsRead = new AtomicLong();

  public WatchedSource(RowSource source, Workers workers) {
    this.source = source;
    this.workers = workers;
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
  public @Nullable SparseRows entries() {
    return SparseRows.of(source);
  }

  @Override
  public Reader newReader() throws IOException {
    Reader reader = source.newReader();
    return new Reader() {
      @Override
      public void read(long firstRow, int count, MemorySegment target) throws IOException {
        workers.checkCancellation();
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
