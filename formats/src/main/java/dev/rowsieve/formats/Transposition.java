package dev.rowsieve.formats;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.matrix.SequentialMatrix;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.matrix.StoredMatrix;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.sparse.SparseStore;
import dev.rowsieve.formats.stash.Stash;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;

/// Makes the columns of a [StoredMatrix] its rows.
final class Transposition {
  private static final long CHUNK_BYTES = 256 << 10;

  private Transposition() {}

  static StoredMatrix of(ByteSource source, StoredMatrix part) {
    Description stored = part.description();
    if (!stored.names().ids().isEmpty()) {
      throw source.wrongOption(
          OptionNames.spell(
              "`id` names a column, which `transpose` would make a row. Leave out one of them."));
    }
    Description flipped =
        stored
            .named(stored.format(), stored.names().transposed())
            .withShape(stored.columnCount(), columnsFrom(source, stored.rowCount()));
    if (part instanceof SparseMatrix entries) {
      return new SparseMatrix(flipped, (context, sink) -> emit(source, entries, context, sink));
    }
    ValueRun values = part instanceof FileMatrix matrix ? matrix.adjacentValues() : null;
    if (part instanceof FileMatrix matrix && values != null) {
      return FileMatrix.of(
          matrix.file(), flipped, Batch.ByColumn.adjacent(0, flipped.rowCount(), values));
    }
    return new SequentialMatrix(flipped, context -> stashed(source, part, context));
  }

  private static int columnsFrom(ByteSource source, long rowCount) {
    if (rowCount > Description.MOST_COLUMNS) {
      throw source.wrongOption(
          OptionNames.spell("`transpose` would give rows of over ")
              + Description.MOST_COLUMNS
              + " values. Leave it out.");
    }
    return (int) rowCount;
  }

  private static SparseMatrix.Extent emit(
      ByteSource source, SparseMatrix entries, ReadContext context, SparseMatrix.EntrySink sink) {
    SparseMatrix.EntrySink swapping =
        (row, column, value) -> sink.add(column, columnsFrom(source, row), value);
    if (entries.description().rowCount() != Description.UNKNOWN) {
      SparseMatrix.Extent shape = entries.emitter().apply(context, swapping);
      return new SparseMatrix.Extent(shape.columnEnd(), (int) shape.rowCount(), 0);
    }
    // Only the end tells where the columns start.
    try (SparseStore store = SparseStore.of(entries, context)) {
      store.emit(context, swapping);
      return new SparseMatrix.Extent(store.columnCount(), columnsFrom(source, store.rowCount()), 0);
    }
  }

  /// No row is whole before all has been read.
  private static RowFeed stashed(ByteSource source, StoredMatrix part, ReadContext context) {
    Stash stash = context.stash(2);
    try (Arena arena = Arena.ofConfined();
        RowFeed feed = RowFeed.of(part, context)) {
      long rowBytes = context.rowBytes(feed.columnCount());
      int chunkRows = (int) Math.max(1, CHUNK_BYTES / rowBytes);
      MemorySegment chunk = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      for (int count = feed.read(chunkRows, chunk);
          count > 0;
          count = feed.read(chunkRows, chunk)) {
        context.checkCancellation();
        stash.append(chunk.asSlice(0, count * rowBytes));
        columnsFrom(source, stash.size() / rowBytes);
      }
      if (stash.size() == 0) {
        throw source.refusal("the matrix is empty. Check the step that wrote it.");
      }
      ValueRun values = new ValueRun(0, context.delivered(), ByteOrder.nativeOrder());
      return BatchFeed.of(
          (int) (stash.size() / rowBytes),
          context,
          Batch.ByColumn.adjacent(0, feed.columnCount(), values),
          stash);
    } catch (RuntimeException e) {
      stash.close();
      throw e;
    }
  }
}
