package dev.rowsieve.formats.clean;

import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.formats.copy.EditCursor;
import dev.rowsieve.formats.stash.Stash;
import dev.rowsieve.formats.stash.StashWriter;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongPredicate;

/// The new values of an input's cells, on disk. They are appended by row and then by column, and
/// all before any is read. Any thread may then have cursors of its own.
///
/// ```text
/// edit    row: int64   column: int32   value: float64
/// ```
///
/// For formats that store columns apart, a second file has the same edits with each block of
/// [#BLOCK] sorted by column. It is written when first needed.
final class EditLog implements AutoCloseable {
  private static final int BYTES = Long.BYTES + Integer.BYTES + Double.BYTES;
  private static final int BLOCK = 1 << 16;
  private static final int PAGE = 1 << 8;
  private static final long STASH_BYTES = 1 << 20;

  static final MemoryNeed MEMORY =
      MemoryNeed.of("holding the repairs", 2.0 * STASH_BYTES + 2.0 * BLOCK * (BYTES + Long.BYTES));

  private final Stash byRow;
  private final Stash byColumn;
  private final StashWriter writer;
  private long count;

  EditLog(Path spillDirectory) {
    byRow = new Stash(spillDirectory, STASH_BYTES);
    byColumn = new Stash(spillDirectory, STASH_BYTES);
    writer = new StashWriter(byRow);
  }

  void append(long row, int column, double value) {
    writer.room(BYTES).putLong(row).putInt(column).putDouble(value);
    count++;
  }

  /// The edits of the rows from `from` up to `to`. The cursor counts rows from `origin`.
  synchronized EditCursor inRows(long origin, long from, long to) {
    writer.flush();
    Page page = new Page(byRow);
    long first = page.firstFrom(from);
    long end = page.firstFrom(to);
    return new Cursor(page, origin, first, end);
  }

  /// As [#inRows], for one column.
  synchronized EditCursor inColumn(int column, long origin, long from, long to) {
    writer.flush();
    Page rows = new Page(byRow);
    long first = rows.firstFrom(from);
    long end = rows.firstFrom(to);
    if (first == end) {
      return EditCursor.EMPTY;
    }
    sortBlocks();
    return new Cursor(new Page(byColumn), origin, 0, 0) {
      private long block = first - first % BLOCK;

      @Override
      boolean findMore() {
        for (; at == limit && block < end; block += BLOCK) {
          long blockEnd = Math.min(count, block + BLOCK);
          at = page.firstFrom(column, from, block, blockEnd);
          limit = page.firstFrom(column, to, at, blockEnd);
        }
        return at < limit;
      }
    };
  }

  private void sortBlocks() {
    for (long first = byColumn.size() / BYTES; first < count; first += BLOCK) {
      int size = (int) Math.min(BLOCK, count - first);
      byte[] block = byRow.access().bytes(first * BYTES, size * BYTES);
      ByteBuffer edits = ByteBuffer.wrap(block).order(ByteOrder.nativeOrder());
      long[] keys = new long[size];
      Arrays.setAll(keys, i -> (long) edits.getInt(i * BYTES + Long.BYTES) << Integer.SIZE | i);
      Arrays.sort(keys);
      byte[] sorted = new byte[block.length];
      for (int i = 0; i < size; i++) {
        System.arraycopy(block, (int) keys[i] * BYTES, sorted, i * BYTES, BYTES);
      }
      byColumn.append(MemorySegment.ofArray(sorted));
    }
  }

  /// Reads edits by their number, and holds those around the last one.
  private static final class Page {
    private final Stash stash;
    private final ByteBuffer held =
        ByteBuffer.allocate(PAGE * BYTES).order(ByteOrder.nativeOrder());
    private long first = -1;

    Page(Stash stash) {
      this.stash = stash;
    }

    long row(long edit) {
      return held.getLong(load(edit));
    }

    int column(long edit) {
      return held.getInt(load(edit) + Long.BYTES);
    }

    double value(long edit) {
      return held.getDouble(load(edit) + Long.BYTES + Integer.BYTES);
    }

    /// Of edits that are sorted by row, the first that is not before `row`.
    long firstFrom(long row) {
      return search(0, stash.size() / BYTES, edit -> row(edit) >= row);
    }

    /// Of some edits that are sorted by column, the first that is not before this cell.
    long firstFrom(int column, long row, long from, long to) {
      return search(
          from, to, edit -> column(edit) == column ? row(edit) >= row : column(edit) > column);
    }

    private static long search(long from, long to, LongPredicate isReached) {
      long low = from;
      for (long high = to; low < high; ) {
        long middle = (low + high) >>> 1;
        if (isReached.test(middle)) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }

    private int load(long edit) {
      long start = edit - edit % PAGE;
      if (start != first) {
        long length = Math.min(held.capacity(), stash.size() - start * BYTES);
        stash.access().read(start * BYTES, MemorySegment.ofArray(held.array()).asSlice(0, length));
        first = start;
      }
      return (int) (edit - start) * BYTES;
    }
  }

  /// Goes through the edits from number `at` up to `limit`, and then those that it finds next.
  private static class Cursor implements EditCursor {
    final Page page;
    long at;
    long limit;
    private final long origin;

    Cursor(Page page, long origin, long at, long limit) {
      this.page = page;
      this.origin = origin;
      this.at = at;
      this.limit = limit;
    }

    boolean findMore() {
      return false;
    }

    @Override
    public long row() {
      return at < limit || findMore() ? page.row(at) - origin : END;
    }

    @Override
    public int column() {
      return page.column(current());
    }

    @Override
    public double value() {
      return page.value(current());
    }

    @Override
    public void advance() {
      at = current() + 1;
    }

    private long current() {
      if (at == limit && !findMore()) {
        throw new IllegalStateException("no edit is left");
      }
      return at;
    }
  }

  @Override
  public void close() {
    try (byRow) {
      byColumn.close();
    }
  }
}
