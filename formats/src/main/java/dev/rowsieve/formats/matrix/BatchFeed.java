package dev.rowsieve.formats.matrix;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.formats.io.ByteAccess;
import dev.rowsieve.formats.io.Stash;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The rows of one batch after another.
public final class BatchFeed implements Feed {
  private static final long LARGEST_PANEL = 16 << 20;

  /// A batch and the bytes that it lies in.
  public record Loaded(Batch batch, ByteAccess access) {}

  /// The batches in order, each starting at the row after the last.
  @FunctionalInterface
  public interface Source extends AutoCloseable {
    /// Null at the end. It is valid until the next call.
    @Nullable Loaded next();

    @Override
    default void close() {}
  }

  private final Source source;
  private final BatchReader reader;
  private @Nullable Loaded loaded;
  private long row;
  private long batchEnd;
  private boolean ended;

  public BatchFeed(int columnCount, Reading reading, Source source) {
    this.source = source;
    reader =
        new BatchReader(
            (position, target) -> requireNonNull(loaded).access.read(position, target),
            (wanted, access) -> requireNonNull(loaded).batch,
            Math.max(1, columnCount),
            reading.delivered(),
            Math.min(LARGEST_PANEL, reading.memory() / 4));
  }

  /// One batch in a stash, which the feed takes over.
  public static Feed of(int columnCount, Reading reading, Batch batch, Stash stash) {
    Deque<Loaded> left = new ArrayDeque<>(List.of(new Loaded(batch, stash.access())));
    return new BatchFeed(
        columnCount,
        reading,
        new Source() {
          @Override
          public @Nullable Loaded next() {
            return left.poll();
          }

          @Override
          public void close() {
            stash.close();
          }
        });
  }

  @Override
  public int columnCount() {
    return reader.columnCount();
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    while (row == batchEnd && !ended) {
      loaded = source.next();
      ended = loaded == null;
      batchEnd += loaded == null ? 0 : loaded.batch.rowCount();
    }
    int count = (int) Math.min(maxRows, batchEnd - row);
    reader.read(row, count, target);
    row += count;
    return count;
  }

  @Override
  public void close() {
    try (source) {
      reader.close();
    }
  }
}
