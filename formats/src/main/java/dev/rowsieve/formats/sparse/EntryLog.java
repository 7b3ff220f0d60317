package dev.rowsieve.formats.sparse;

import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.SparseMatrix;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashReader;
import dev.rowsieve.formats.stash.StashWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;

/// Entries on disk in any order, which can be given back by row within a fixed memory.
final class EntryLog implements SparseMatrix.EntrySink, AutoCloseable {
  private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES + Double.BYTES;

  /// Up to this many entries are sorted in memory. More are first split into logs by row range.
  private static final int MOST_SORTED = 1 << 18;

  private static final int RANGES = 32;

  private final ReadContext context;
  private final Stash stash;
  private final StashWriter writer;
  private long count;
  private long leastRow = Long.MAX_VALUE;
  private long greatestRow;

  EntryLog(ReadContext context, long memoryBytes) {
    this.context = context;
    stash = new Stash(context.resources().spillDirectory(), memoryBytes);
    writer = new StashWriter(stash);
  }

  @Override
  public void add(long row, int column, double value) {
    writer.room(ENTRY_BYTES).putLong(row).putInt(column).putDouble(value);
    leastRow = Math.min(leastRow, row);
    greatestRow = Math.max(greatestRow, row);
    count++;
  }

  /// Gives all entries to `sink` by rising row, those of one row in the order in which they came.
  /// The log is then used up.
  void drainSorted(SparseMatrix.EntrySink sink) {
    long span = greatestRow - leastRow;
    if (count == 0 || span == 0) {
      replay(sink);
    } else if (count <= MOST_SORTED && span < Integer.MAX_VALUE) {
      EntryList list = new EntryList();
      replay(list::add);
      for (int place : list.order(i -> list.rows[i] - leastRow)) {
        sink.add(list.rows[place], list.columns[place], list.values[place]);
      }
    } else {
      List<EntryLog> ranges =
          Stream.generate(() -> new EntryLog(context, 0)).limit(RANGES).toList();
      try {
        long rowsPerRange = span / RANGES + 1;
        replay(
            (row, column, value) ->
                ranges.get((int) ((row - leastRow) / rowsPerRange)).add(row, column, value));
        ranges.forEach(range -> range.drainSorted(sink));
      } finally {
        ranges.forEach(EntryLog::close);
      }
    }
  }

  private void replay(SparseMatrix.EntrySink sink) {
    writer.flush();
    StashReader reader = new StashReader(stash);
    for (long i = 0; i < count; i++) {
      if (i % MOST_SORTED == 0) {
        context.checkCancellation();
      }
      ByteBuffer entry = reader.next(ENTRY_BYTES);
      sink.add(entry.getLong(), entry.getInt(), entry.getDouble());
    }
    close();
  }

  @Override
  public void close() {
    stash.close();
  }
}
