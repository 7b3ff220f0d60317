package dev.rowsieve.engine;

import java.io.IOException;
import java.lang.foreign.MemorySegment;

/// Rows that can be read only once, in order, such as those of a pipe. A fit spills them to disk.
public interface RowStream {
  int columnCount();

  Precision precision();

  /// Copies the next rows, at most `maxRows`, to the start of `target`, laid out as for
  /// [RowSource.Reader#read]. Returns how many: 0 at the end, and only then.
  int read(int maxRows, MemorySegment target) throws IOException;
}
