package dev.rowsieve.engine.spill;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;

/// Figures that a pass writes, from several threads and in any order.
public interface FigureStore extends Figures, AutoCloseable {
  /// Up to this many rows, a file is not worth opening.
  int MAX_ROWS_IN_MEMORY = 1 << 14;

  static FigureStore create(long rowCount, Path directory) {
    return rowCount <= MAX_ROWS_IN_MEMORY
        ? new FigureArray(new double[(int) rowCount])
        : FigureFile.create(rowCount, directory);
  }

  /// Prepares one thread, for runs of up to `maxRows` rows.
  Writer newWriter(Arena arena, int maxRows);

  /// One thread's access.
  @FunctionalInterface
  interface Writer {
    void write(long firstRow, double[] values, int count);
  }

  @Override
  void close() throws IOException;
}
