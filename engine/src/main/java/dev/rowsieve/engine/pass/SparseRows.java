package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.RowSource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The entries of a matrix whose other values are 0.
///
/// @param storedBytes what the entries take on disk
/// @param readers makes a reader for one thread
public record SparseRows(long entryCount, long storedBytes, Supplier<Reader> readers) {
  /// Above this share of entries, the dense kernels are faster.
  private static final double MOST_DENSITY = 0.03;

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

  /// Row `r` has the entries from `starts[r]` up to `starts[r + 1]`, no two in one column.
  @SuppressWarnings("ArrayRecordComponent")
  public record Block(int rowCount, int[] starts, int[] columns, double[] values) {}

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
  int chunkRows(RowSource source) {
    double perRow = Math.max(1, (double) entryCount / (double) source.rowCount());
    return Math.clamp((long) (50.0 * source.columnCount() / perRow), 1 << 11, 1 << 16);
  }
}
