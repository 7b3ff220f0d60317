package dev.rowsieve.formats.matrix;

import java.lang.foreign.MemorySegment;

/// The rows of one [Part], in order, for one thread. By its end, the ids of all rows have gone to
/// the [Reading].
public interface Feed extends AutoCloseable {
  int columnCount();

  /// As [dev.rowsieve.engine.RowStream#read].
  int read(int maxRows, MemorySegment target);

  @Override
  void close();

  /// The rows of a part that is not sparse.
  static Feed of(Part part, Reading reading) {
    return part instanceof FileMatrix matrix
        ? matrix.feed(reading)
        : ((Sequential) part).opener().apply(reading);
  }
}
