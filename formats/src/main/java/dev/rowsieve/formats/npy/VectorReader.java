package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.StoredMatrix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/// The values of an array, one at a time, as doubles.
final class VectorReader implements AutoCloseable {
  private static final int CHUNK = 1 << 14;

  private final Arena arena;
  private final MemorySegment chunk;
  private final double[] values = new double[CHUNK];
  private final RowFeed feed;
  private final ReadContext context;
  private int position;
  private int count;

  /// `vector` has one column.
  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by close().
  VectorReader(StoredMatrix vector, ReadContext context) {
    this.context = context;
    feed = RowFeed.of(vector, context.delivering(NumberType.FLOAT64));
    arena = Arena.ofConfined();
    chunk = arena.allocate(ValueLayout.JAVA_DOUBLE, CHUNK);
  }

  /// Returns the next value, which must exist.
  double next() {
    if (position == count) {
      context.checkCancellation();
      count = feed.read(CHUNK, chunk);
      MemorySegment.copy(chunk, ValueLayout.JAVA_DOUBLE, 0, values, 0, count);
      position = Objects.checkIndex(0, count);
    }
    return values[position++];
  }

  /// Reads to the end, where a checksum may wait.
  void finish() {
    while (feed.read(CHUNK, chunk) > 0) {
      context.checkCancellation();
    }
  }

  @Override
  public void close() {
    try (arena) {
      feed.close();
    }
  }
}
