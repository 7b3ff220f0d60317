package dev.rowsieve.formats.input;

import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// One read of all rows in order, on the calling thread.
public final class RowScan {
  private static final long CHUNK_BYTES = 256 << 10;

  /// Takes one chunk of rows after another.
  @FunctionalInterface
  public interface RowConsumer {
    /// `rows` holds just `count` rows, in the input's precision, and is valid until it returns.
    void take(MemorySegment rows, int count) throws IOException;
  }

  /// Makes the consumer from the description of the rows, once their width is known.
  @FunctionalInterface
  public interface ConsumerFactory {
    RowConsumer with(Description matrix) throws IOException;
  }

  private RowScan() {}

  static void run(
      String name,
      String step,
      RowFeed rows,
      Description matrix,
      ReadContext context,
      ConsumerFactory start)
      throws IOException {
    Workers workers = new Workers(context.resources()).reporting(step);
    long rowBytes = context.rowBytes(rows.columnCount());
    int chunkRows = (int) Math.max(1, CHUNK_BYTES / rowBytes);
    RowConsumer consumer = start.with(matrix.withShape(matrix.rowCount(), rows.columnCount()));
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment chunk = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      long done = 0;
      workers.report(0, matrix.rowCount());
      for (int count = rows.read(chunkRows, chunk);
          count > 0;
          count = rows.read(chunkRows, chunk)) {
        workers.checkCancellation();
        consumer.take(chunk.asSlice(0, count * rowBytes), count);
        done += count;
        workers.report(done, matrix.rowCount());
      }
      if (done == 0) {
        throw ShardSet.empty(name);
      }
      if (matrix.rowCount() == Description.UNKNOWN) {
        workers.report(done, done);
      }
    }
  }
}
