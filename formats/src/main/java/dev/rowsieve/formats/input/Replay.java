package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.matrix.Reading;
import java.io.Reader;
import java.lang.foreign.MemorySegment;

/// Serves rows by number from files that can only be decoded in order, with no spill: it starts
/// over whenever an earlier row is asked for. All readers must be on one thread.
final class Replay implements RowSource, AutoCloseable {
  private final Stack stack;
  private final Reading reading;
  private StackedFeed feed;
  private long position;

  /// `stack` has been read once, so its counts are known.
  Replay(Stack stack, Reading reading) {
    this.stack = stack;
    this.reading = reading;
    feed = new StackedFeed(stack, reading, false);
  }

  @Override
  public long rowCount() {
    return stack.description().rowCount();
  }

  @Override
  public int columnCount() {
    return stack.description().columnCount();
  }

  @Override
  public Precision precision() {
    return reading.precision();
  }

  @Override
  public long readerBytes() {
    return reading.memory();
  }

  @Override
  public Reader newReader() {
    return this::read;
  }

  private void read(long firstRow, int count, MemorySegment target) {
    if (firstRow < position) {
      feed.close();
      feed = new StackedFeed(stack, reading, false);
      position = 0;
    }
    long rowBytes = (long) columnCount() * precision().bytes();
    while (position < firstRow + count) {
      reading.checkCancellation();
      // The rows before the first land in the target too, and are overwritten.
      long done = position - firstRow;
      int found =
          done < 0
              ? feed.read((int) Math.min(count, -done), target)
              : feed.read((int) (count - done), target.asSlice(done * rowBytes));
      if (found == 0) {
        throw stack
            .origin(0)
            .refusal(
                "the input has fewer rows than when it was first read. Run again once nothing writes it.");
      }
      position += found;
    }
  }

  @Override
  public void close() {
    feed.close();
  }
}
