package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.engine.rows.CountedStream;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import java.lang.foreign.MemorySegment;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// The rows of a [ShardSet] that is not sparse, in order. One shard is open at a time.
final class ShardSetFeed implements RowFeed, CountedStream {

  private final ShardSet shards;
  private final ReadContext context;
  private final boolean mustBeExact;
  private @Nullable RowFeed feed;
  private int shard;
  private long rowsInShard;

  /// @param mustBeExact whether to refuse an integer that a double may have rounded
  ShardSetFeed(ShardSet shards, ReadContext context, boolean mustBeExact) {
    this.shards = shards;
    this.context = context;
    this.mustBeExact = mustBeExact;
  }

  @Override
  public int columnCount() {
    if (shards.description().columnCount() == Description.UNKNOWN) {
      current();
    }
    return shards.description().columnCount();
  }

  @Override
  public OptionalLong rowCount() {
    long count = shards.description().rowCount();
    return count == Description.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(count);
  }

  @Override
  public Precision precision() {
    return context.precision();
  }

  private RowFeed current() {
    if (feed == null) {
      feed = RowFeed.of(shards.open(shard), context);
      shards.foundWidth(shard, feed.columnCount());
    }
    return feed;
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    for (; shard < shards.size(); shard++) {
      int count = current().read(maxRows, target);
      if (count > 0) {
        rowsInShard += count;
        requireExact(target, (long) count * columnCount());
        return count;
      }
      close();
      shards.foundRows(shard, rowsInShard);
      rowsInShard = 0;
    }
    return 0;
  }

  private void requireExact(MemorySegment values, long count) {
    for (long i = 0; mustBeExact && i < count; i++) {
      if (Math.abs(precision().get(values, i)) >= NumberType.FIRST_ROUNDED_INTEGER) {
        throw shards
            .source(shard)
            .refusal(
                OptionNames.spell(
                    "`keep` cannot restore integers beyond 2^53 from a pipe or a compressed file. Save the input as a plain .npy file first."));
      }
    }
  }

  @Override
  public void close() {
    try (RowFeed _ = feed) {
      feed = null;
    }
  }
}
