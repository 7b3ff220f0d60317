package dev.rowsieve.formats.input;

import dev.rowsieve.engine.RowSource;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.sparse.SparseStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// Makes a shard dense or sparse like the first, for a format that chooses by each file's content.
final class ShardForms {
  private static final long CHUNK_BYTES = 256 << 10;

  private ShardForms() {}

  static StoredMatrix like(StoredMatrix first, StoredMatrix shard) {
    Description description = shard.description();
    if (!description.format().equals(first.description().format())
        || description.rowCount() == Description.UNKNOWN) {
      return shard;
    }
    if (first instanceof SparseMatrix && shard instanceof SequentialMatrix dense) {
      return new SparseMatrix(description, (context, sink) -> emit(dense, context, sink));
    }
    if (first instanceof SequentialMatrix && shard instanceof SparseMatrix sparse) {
      return new SequentialMatrix(description, context -> feed(SparseStore.of(sparse, context)));
    }
    return shard;
  }

  private static SparseMatrix.Extent emit(
      SequentialMatrix dense, ReadContext context, SparseMatrix.EntrySink sink) {
    try (Arena arena = Arena.ofConfined();
        RowFeed feed = RowFeed.of(dense, context)) {
      int width = feed.columnCount();
      long rowBytes = (long) width * context.precision().bytes();
      int chunkRows = (int) Math.max(1, CHUNK_BYTES / rowBytes);
      MemorySegment chunk = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      long done = 0;
      for (int count; (count = feed.read(chunkRows, chunk)) > 0; done += count) {
        context.checkCancellation();
        for (int cell = 0; cell < count * width; cell++) {
          sink.add(done + cell / width, cell % width, context.precision().get(chunk, cell));
        }
      }
      return new SparseMatrix.Extent(done, width, 0);
    }
  }

  private static RowFeed feed(SparseStore store) {
    RowSource.Reader reader = store.newReader();
    return new RowFeed() {
      private long done;

      @Override
      public int columnCount() {
        return store.columnCount();
      }

      @Override
      public int read(int maxRows, MemorySegment target) {
        int count = (int) Math.min(maxRows, store.rowCount() - done);
        try {
          reader.read(done, count, target);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        done += count;
        return count;
      }

      @Override
      public void close() {
        store.close();
      }
    };
  }
}
