package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.sparse.SparseStore;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// One read of all rows in order, on the calling thread.
public final class RowScan {
  private static final long CHUNK_BYTES = 256 << 10;

  /// Takes the rows.
  @FunctionalInterface
  public interface Taker {
    /// `rows` holds just `count` rows, in the input's precision, and is valid until it returns.
    void take(MemorySegment rows, int count) throws IOException;
  }

  /// Is told what the rows are, once their width is known.
  @FunctionalInterface
  public interface Start {
    Taker with(Description matrix) throws IOException;
  }

  private RowScan() {}

  static void run(
      String name, String step, RowStream rows, Description matrix, Reading reading, Start start)
      throws IOException {
    Workers workers = new Workers(reading.resources()).reporting(step);
    long rowBytes = reading.rowBytes(name, rows.columnCount());
    int chunkRows = (int) Math.max(1, CHUNK_BYTES / rowBytes);
    Taker taker = start.with(matrix.withShape(matrix.rowCount(), rows.columnCount()));
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment chunk = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      long done = 0;
      workers.report(0, matrix.rowCount());
      for (int count = rows.read(chunkRows, chunk);
          count > 0;
          count = rows.read(chunkRows, chunk)) {
        workers.checkCancellation();
        taker.take(chunk.asSlice(0, count * rowBytes), count);
        done += count;
        workers.report(done, matrix.rowCount());
      }
      if (done == 0) {
        throw Stack.empty(name);
      }
      if (matrix.rowCount() == Description.UNKNOWN) {
        workers.report(done, done);
      }
    }
  }

  /// The rows of a store, whose reader holds nothing open.
  static RowStream inOrder(SparseStore store) {
    RowSource.Reader reader = store.newReader();
    return new RowStream() {
      private long position;

      @Override
      public int columnCount() {
        return store.columnCount();
      }

      @Override
      public Precision precision() {
        return store.precision();
      }

      @Override
      public int read(int maxRows, MemorySegment target) throws IOException {
        int count = (int) Math.min(maxRows, store.rowCount() - position);
        reader.read(position, count, target);
        position += count;
        return count;
      }
    };
  }
}
