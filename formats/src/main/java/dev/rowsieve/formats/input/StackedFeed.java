package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Feed;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.Reading;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/// The rows of a stack that is not sparse, in order. One shard is open at a time.
final class StackedFeed implements RowStream, AutoCloseable {

  private final Stack stack;
  private final Reading reading;
  private final boolean mustBeExact;
  private @Nullable Feed feed;
  private int shard;
  private long rowsInShard;

  /// @param mustBeExact whether to refuse an integer that a double may have rounded
  StackedFeed(Stack stack, Reading reading, boolean mustBeExact) {
    this.stack = stack;
    this.reading = reading;
    this.mustBeExact = mustBeExact;
  }

  @Override
  public int columnCount() {
    if (stack.description().columnCount() == Description.UNKNOWN) {
      current();
    }
    return stack.description().columnCount();
  }

  @Override
  public Precision precision() {
    return reading.precision();
  }

  private Feed current() {
    if (feed == null) {
      feed = Feed.of(stack.open(shard), reading);
      stack.foundWidth(shard, feed.columnCount());
    }
    return feed;
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    for (; shard < stack.size(); shard++) {
      int count = current().read(maxRows, target);
      if (count > 0) {
        rowsInShard += count;
        requireExact(target, (long) count * columnCount());
        return count;
      }
      close();
      stack.foundRows(shard, rowsInShard);
      rowsInShard = 0;
    }
    return 0;
  }

  private void requireExact(MemorySegment values, long count) {
    for (long i = 0; mustBeExact && i < count; i++) {
      if (Math.abs(precision().get(values, i)) >= NumberType.FIRST_ROUNDED_INTEGER) {
        throw stack
            .origin(shard)
            .refusal(
                "--keep cannot restore integers beyond 2^53 from a pipe or a compressed file. Save the input as a plain .npy file first.");
      }
    }
  }

  @Override
  public void close() {
    try (Feed _ = feed) {
      feed = null;
    }
  }
}
