package dev.rowsieve.engine.rows;

import dev.rowsieve.engine.RowSource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The entries of a matrix whose other values are 0.
///
/// @param storedBytes what the entries take on disk
/// @param readers makes a reader for one thread
public record SparseRows(long entryCount, long storedBytes, Supplier<Reader> readers) {
  /// The most rows that the engine reads at once.
  public static final int BLOCK_ROWS = 512;

  /// Above this share of entries, the dense kernels are faster.
  public static final double MOST_DENSITY = 0.03;

  /// A [RowSource] that may have entries.
  public interface Holder {
    @Nullable SparseRows entries();
  }

  /// One thread's access.
  @FunctionalInterface
  public interface Reader {
    /// From 1 to `maxRows` rows. The caller may change the arrays; the next call reuses them.
    Block read(long firstRow, int maxRows);
  }

  /// Row `r` has the entries from `starts[r]` up to `starts[r + 1]`, in ascending columns.
  @SuppressWarnings("ArrayRecordComponent")
  public record Block(int rowCount, int[] starts, int[] columns, double[] values) {
    /// Room for one row of this length.
    public static Block forOneRow(int columnCount) {
      return new Block(1, new int[2], new int[columnCount], new double[columnCount]);
    }

    /// Makes the values of `row` that are not 0 this block's first row, and returns the block.
    public Block set(double[] row) {
      int count = 0;
      for (int column = 0; column < row.length; column++) {
        columns[count] = column;
        values[count] = row[column];
        count += row[column] != 0 ? 1 : 0;
      }
      starts[1] = count;
      return this;
    }
  }

  /// Null if `source` is not stored as entries.
  public static @Nullable SparseRows of(RowSource source) {
    return source instanceof Holder holder ? holder.entries() : null;
  }

  /// Null unless a pass is faster on the entries than on whole rows.
  public static @Nullable SparseRows ifFaster(RowSource source) {
    SparseRows entries = of(source);
    double values = (double) source.rowCount() * source.columnCount();
    return entries != null && (double) entries.entryCount <= MOST_DENSITY * values ? entries : null;
  }

  /// The rows of a chunk. Its sums are dense, so it needs many entries for each column.
  public int chunkRows(RowSource source) {
    double perRow = Math.max(1, (double) entryCount / (double) source.rowCount());
    return Math.clamp((long) (50.0 * source.columnCount() / perRow), 1 << 11, 1 << 16);
  }
}
