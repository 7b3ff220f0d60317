package dev.rowsieve.engine.spill;

import java.io.IOException;
import java.lang.foreign.Arena;

/// One figure of each row. Threads write it in any order, and read it in runs.
public interface FigureColumn extends AutoCloseable {
  long rowCount();

  /// Prepares one thread, for runs of up to `maxRows` rows.
  Reader newReader(Arena arena, int maxRows);

  /// Prepares one thread, for runs of up to `maxRows` rows.
  Writer newWriter(Arena arena, int maxRows);

  /// One thread's access for reading.
  @FunctionalInterface
  interface Reader {
    /// The figures, from index 0. The caller may change the array; the next call reuses it.
    double[] read(long firstRow, int count) throws IOException;
  }

  /// One thread's access for writing.
  @FunctionalInterface
  interface Writer {
    void write(long firstRow, double[] values, int count);
  }

  /// Returns when what was written would survive a power cut.
  default void sync() {}

  @Override
  default void close() throws IOException {}
}
