package dev.rowsieve.formats;

import dev.rowsieve.formats.io.Origin;
import dev.rowsieve.formats.io.Stash;
import dev.rowsieve.formats.matrix.Batch;
import dev.rowsieve.formats.matrix.BatchFeed;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.Feed;
import dev.rowsieve.formats.matrix.FileMatrix;
import dev.rowsieve.formats.matrix.Part;
import dev.rowsieve.formats.matrix.Reading;
import dev.rowsieve.formats.matrix.Sequential;
import dev.rowsieve.formats.matrix.ValueRun;
import dev.rowsieve.formats.sparse.SparseStore;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;

/// Makes the columns of a [Part] its rows.
final class Transposed {
  private static final long CHUNK_BYTES = 256 << 10;

  private Transposed() {}

  static Part of(Origin origin, Part part) {
    Description stored = part.description();
    if (!stored.names().ids().isEmpty()) {
      throw origin.wrongOption(
          "--id names a column, which --transpose would make a row. Leave out one of them.");
    }
    Description flipped =
        stored
            .named(stored.format(), stored.names().transposed())
            .withShape(stored.columnCount(), columnsFrom(origin, stored.rowCount()));
    if (part instanceof Entries entries) {
      return new Entries(flipped, (reading, sink) -> emit(origin, entries, reading, sink));
    }
    ValueRun values = part instanceof FileMatrix matrix ? matrix.adjacentValues() : null;
    if (part instanceof FileMatrix matrix && values != null) {
      return FileMatrix.of(
          matrix.file(), flipped, Batch.ByColumn.adjacent(0, flipped.rowCount(), values));
    }
    return new Sequential(flipped, reading -> stashed(origin, part, reading));
  }

  private static int columnsFrom(Origin origin, long rowCount) {
    if (rowCount > Description.MOST_COLUMNS) {
      throw origin.wrongOption(
          "--transpose would give rows of over "
              + Description.MOST_COLUMNS
              + " values. Leave it out.");
    }
    return (int) rowCount;
  }

  private static Entries.Shape emit(
      Origin origin, Entries entries, Reading reading, Entries.Sink sink) {
    Entries.Sink swapping =
        (row, column, value) -> sink.add(column, columnsFrom(origin, row), value);
    if (entries.description().rowCount() != Description.UNKNOWN) {
      Entries.Shape shape = entries.emitter().apply(reading, swapping);
      return new Entries.Shape(shape.columnEnd(), (int) shape.rowCount(), 0);
    }
    // Only the end tells where the columns start.
    try (SparseStore store = SparseStore.of(entries, reading)) {
      store.emit(reading, swapping);
      return new Entries.Shape(store.columnCount(), columnsFrom(origin, store.rowCount()), 0);
    }
  }

  /// No row is whole before all has been read.
  private static Feed stashed(Origin origin, Part part, Reading reading) {
    Stash stash = reading.stash(2);
    try (Arena arena = Arena.ofConfined();
        Feed feed = Feed.of(part, reading)) {
      long rowBytes = reading.rowBytes(origin.name(), feed.columnCount());
      int chunkRows = (int) Math.max(1, CHUNK_BYTES / rowBytes);
      MemorySegment chunk = arena.allocate(chunkRows * rowBytes, Long.BYTES);
      for (int count = feed.read(chunkRows, chunk);
          count > 0;
          count = feed.read(chunkRows, chunk)) {
        reading.checkCancellation();
        stash.append(chunk.asSlice(0, count * rowBytes));
        columnsFrom(origin, stash.size() / rowBytes);
      }
      if (stash.size() == 0) {
        throw origin.refusal("the matrix is empty. Check the step that wrote it.");
      }
      ValueRun values = new ValueRun(0, reading.delivered(), ByteOrder.nativeOrder());
      return BatchFeed.of(
          (int) (stash.size() / rowBytes),
          reading,
          Batch.ByColumn.adjacent(0, feed.columnCount(), values),
          stash);
    } catch (RuntimeException e) {
      stash.close();
      throw e;
    }
  }
}
