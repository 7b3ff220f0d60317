package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.RowSource;
import java.lang.foreign.MemorySegment;

/// Gives one thread the rows of a matrix in order. By the time it ends, it has sent the ids of all
/// rows to its [ReadContext].
public interface RowFeed extends AutoCloseable {
  int columnCount();

  /// Reads as [dev.rowsieve.engine.RowStream#read] does.
  int read(int maxRows, MemorySegment target);

  @Override
  void close();

  /// The rows of a matrix that is not sparse.
  static RowFeed of(StoredMatrix stored, ReadContext context) {
    if (stored instanceof FileMatrix matrix) {
      matrix.idReader().accept(context);
      FileRows rows = matrix.rows(context.delivered());
      return inOrder(rows, rows.newReader());
    }
    return ((SequentialMatrix) stored).opener().apply(context);
  }

  /// Goes through `rows` with one of its readers, which the feed takes over.
  static RowFeed inOrder(RowSource rows, UncheckedReader reader) {
    return new RowFeed() {
      private long position;

      @Override
      public int columnCount() {
        return rows.columnCount();
      }

      @Override
      public int read(int maxRows, MemorySegment target) {
        int count = (int) Math.min(maxRows, rows.rowCount() - position);
        reader.read(position, count, target);
        position += count;
        return count;
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }

  /// A reader whose failures are all unchecked, as those of this module are.
  interface UncheckedReader extends RowSource.Reader {
    @Override
    void read(long firstRow, int count, MemorySegment target);

    @Override
    default void close() {}
  }
}
