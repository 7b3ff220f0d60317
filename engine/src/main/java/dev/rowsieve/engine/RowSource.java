package dev.rowsieve.engine;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

/// A matrix that can be read by row number, from several threads, any number of times.
public interface RowSource {
  long rowCount();

  int columnCount();

  Precision precision();

  /// Opens a reader for one thread. The engine closes it, on that thread, when a step ends.
  Reader newReader() throws IOException;

  /// One thread's access to the rows. A pass asks for ascending runs of about 256 KiB; the pilot
  /// asks for single rows from all over the matrix.
  interface Reader extends AutoCloseable {
    /// Copies `count` rows to the start of `target`, which is native memory: row after row with no
    /// gaps, in native byte order.
    void read(long firstRow, int count, MemorySegment target) throws IOException;

    @Override
    default void close() throws IOException {}
  }
}
