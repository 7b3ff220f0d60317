package dev.rowsieve.formats.store.read;

import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.store.ChunkedArray;
import java.lang.foreign.MemorySegment;
import java.util.NoSuchElementException;
import java.util.function.UnaryOperator;

/// The numbers of a one-dimensional array, one after another.
public final class NumberCursor implements AutoCloseable {
  private final ReadContext context;
  private final RowFeed feed;
  private final double[] block = new double[1 << 12];
  private int position;
  private int end;

  /// Starts on the first number.
  ///
  /// @param sharers how many arrays are read at once, and so share the memory
  public NumberCursor(ChunkedArray array, ReadContext context, int sharers) {
    this.context = context.delivering(NumberType.FLOAT64);
    feed = ArrayRows.feed(array, this.context, sharers, UnaryOperator.identity());
  }

  /// Call it no more often than the array is long.
  public double next() {
    if (position == end) {
      refill();
    }
    return block[position++];
  }

  private void refill() {
    context.checkCancellation();
    position = 0;
    end = feed.read(block.length, MemorySegment.ofArray(block));
    if (end == 0) {
      throw new NoSuchElementException();
    }
  }

  @Override
  public void close() {
    feed.close();
  }
}
