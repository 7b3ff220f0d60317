package dev.rowsieve.formats.npy;

import dev.rowsieve.formats.matrix.Feed;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Reading;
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
  private final Feed feed;
  private final Reading reading;
  private int position;
  private int count;

  /// `vector` has one column.
  @SuppressWarnings("MustBeClosedChecker") // The arena is closed by close().
  VectorReader(Part vector, Reading reading) {
    this.reading = reading;
    feed = Feed.of(vector, reading.delivering(NumberType.FLOAT64));
    arena = Arena.ofConfined();
    chunk = arena.allocate(ValueLayout.JAVA_DOUBLE, CHUNK);
  }

  /// There must be one more.
  double next() {
    if (position == count) {
      reading.checkCancellation();
      count = feed.read(CHUNK, chunk);
      MemorySegment.copy(chunk, ValueLayout.JAVA_DOUBLE, 0, values, 0, count);
      position = Objects.checkIndex(0, count);
    }
    return values[position++];
  }

  /// Reads to the end, where a checksum may wait.
  void finish() {
    while (feed.read(CHUNK, chunk) > 0) {
      reading.checkCancellation();
    }
  }

  @Override
  public void close() {
    try (arena) {
      feed.close();
    }
  }
}
