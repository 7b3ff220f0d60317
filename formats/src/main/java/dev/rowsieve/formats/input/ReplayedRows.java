package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.matrix.ReadContext;
import java.io.Reader;
import java.lang.foreign.MemorySegment;

/// Serves rows by number from files that can only be decoded in order, with no spill: it starts
/// over whenever an earlier row is asked for. All readers must be on one thread.
final class ReplayedRows implements RowSource, AutoCloseable {
  private final ShardSet shards;
  private final ReadContext context;
  private final long readerBytes;
  private ShardSetFeed feed;
  private long position;

  /// `shards` has been read once, so its counts are known.
  ReplayedRows(ShardSet shards, ReadContext context, long readerBytes) {
    this.shards = shards;
    this.readerBytes = readerBytes;
    this.context = context;
    feed = new ShardSetFeed(shards, context, false);
  }

  @Override
  public long rowCount() {
    return shards.description().rowCount();
  }

  @Override
  public int columnCount() {
    return shards.description().columnCount();
  }

  @Override
  public Precision precision() {
    return context.precision();
  }

  @Override
  public long readerBytes() {
    return readerBytes;
  }

  @Override
  public Reader newReader() {
    return this::read;
  }

  private void read(long firstRow, int count, MemorySegment target) {
    if (firstRow < position) {
      feed.close();
      feed = new ShardSetFeed(shards, context, false);
      position = 0;
    }
    long rowBytes = (long) columnCount() * precision().bytes();
    while (position < firstRow + count) {
      context.checkCancellation();
      // The rows before the first land in the target too, and are overwritten.
      long done = position - firstRow;
      int found =
          done < 0
              ? feed.read((int) Math.min(count, -done), target)
              : feed.read((int) (count - done), target.asSlice(done * rowBytes));
      if (found == 0) {
        throw shards
            .source(0)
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
