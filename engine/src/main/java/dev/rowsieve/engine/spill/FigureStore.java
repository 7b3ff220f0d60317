package dev.rowsieve.engine.spill;

import java.io.IOException;
import java.lang.foreign.Arena;

/// Figures that a pass writes, from several threads and in any order.
public interface FigureStore extends Figures, AutoCloseable {
  static FigureStore onDisk(long rowCount, Scratch scratch, Scratch.Name name) {
    return new FigureFile(scratch.open(name, 0), rowCount);
  }

  /// Prepares one thread, for runs of up to `maxRows` rows.
  Writer newWriter(Arena arena, int maxRows);

  /// One thread's access.
  @FunctionalInterface
  interface Writer {
    void write(long firstRow, double[] values, int count);
  }

  /// Returns when what was written would survive a power cut.
  default void sync() {}

  @Override
  void close() throws IOException;
}
