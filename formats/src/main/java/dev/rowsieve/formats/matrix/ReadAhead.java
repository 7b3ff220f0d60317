package dev.rowsieve.formats.matrix;

/// Guesses how many rows one reader will go on to ask for.
///
/// The threads of a pass take chunks of one size in turn, so a reader sees unbroken runs of rows
/// whose length is a multiple of that size. Reading beyond a chunk is wasted on another's rows.
final class ReadAhead {
  /// Shorter runs are a sample's, and say nothing of the size of a chunk.
  private static final int SHORTEST_CHUNK = 64;

  private final int capacity;
  private long chunkRows = Long.MAX_VALUE;
  private long runStart;
  private long runEnd;
  private long gap;

  ReadAhead(int capacity) {
    this.capacity = capacity;
  }

  /// Call before serving each request.
  void note(long firstRow, int count) {
    gap = Math.abs(firstRow - runEnd);
    if (gap > 0) {
      if (runEnd - runStart >= SHORTEST_CHUNK) {
        chunkRows = Math.min(chunkRows, runEnd - runStart);
      }
      runStart = firstRow;
    }
    runEnd = firstRow + count;
  }

  /// How many rows to load, from a `row` of the last request on. At most the capacity.
  int rowsFrom(long row) {
    long asked = runEnd - row;
    // One row far from the last is a sparse sample's: its neighbours will not be wanted.
    boolean isAlone = runEnd - runStart == 1 && gap > capacity / 2;
    long expected = isAlone ? 1 : chunkRows - (row - runStart) % chunkRows;
    return (int) Math.min(capacity, Math.max(asked, expected));
  }
}
