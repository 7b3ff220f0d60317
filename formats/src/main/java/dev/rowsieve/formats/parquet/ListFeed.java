package dev.rowsieve.formats.parquet;

import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.RowFeed;
import dev.rowsieve.formats.parquet.footer.Leaf;
import dev.rowsieve.formats.parquet.page.ColumnReader;
import dev.rowsieve.formats.parquet.page.PageLimits;
import dev.rowsieve.formats.table.WrongVectors;
import java.lang.foreign.MemorySegment;
import java.util.List;

/// The rows of a list column; nested lists are flattened. A null or an empty list, at any depth,
/// stands for missing values. So does a whole row that has another shape than most.
final class ListFeed implements RowFeed {
  private final ParquetFile file;
  private final Leaf leaf;
  private final int[] spans;
  private final ReadContext context;
  private final LeafNumbers numbers;
  private final WrongVectors wrong;
  private final ColumnReader column;
  private long nextRow;

  /// Values whose levels are checked, and which will be copied in one go: where to, and how many.
  private long pendingStart;

  private int pendingCount;

  /// Takes the file over.
  ///
  /// @param spans as [ListShape#spans]
  ListFeed(
      ParquetFile file,
      String name,
      Leaf leaf,
      int[] spans,
      PageLimits limits,
      ReadContext context) {
    this.file = file;
    this.leaf = leaf;
    this.spans = spans;
    this.context = context;
    numbers = new LeafNumbers(leaf, context.precision());
    wrong = new WrongVectors(file.source().name(), name, spans[0]);
    column = file.reader(List.of(leaf), limits);
  }

  @Override
  public int columnCount() {
    return spans[0];
  }

  @Override
  public int read(int maxRows, MemorySegment target) {
    return file.guarded(() -> readRows((int) Math.min(maxRows, file.rowCount() - nextRow), target));
  }

  private int readRows(int count, MemorySegment target) {
    for (int row = 0; row < count; row++, nextRow++) {
      readRow(target, (long) row * columnCount());
    }
    copyPending(target);
    if (nextRow == file.rowCount()) {
      wrong.report(context.warnings());
    }
    return count;
  }

  private void readRow(MemorySegment target, long start) {
    long length = 0;
    boolean fits = true;
    do {
      int run = column.run();
      int repetition = column.repetition();
      // Only in an innermost list does a run of entries lie in one list.
      int count = repetition == spans.length - 1 ? run : 1;
      column.pass(count);
      boolean hasValues = column.hasValues();
      long cells = hasValues ? count : (long) count * spans[leaf.depthAt(column.definition())];
      fits = fits && fits((int) length, repetition, cells);
      if (fits && hasValues) {
        pendingStart = pendingCount == 0 ? start + length : pendingStart;
        pendingCount += count;
      } else {
        copyPending(target);
        if (fits) {
          numbers.setMissing(target, start + length, cells);
        } else if (hasValues) {
          column.skipValues(count);
        }
      }
      length += cells;
      if (column.isPageDone()) {
        copyPending(target);
      }
    } while (column.continuesRow());
    if (!fits || length != columnCount()) {
      copyPending(target);
      numbers.setMissing(target, start, columnCount());
      if (length == columnCount()) {
        wrong.addShape(nextRow);
      } else {
        wrong.addLength(nextRow, length);
      }
    }
  }

  /// Whether so many cells may follow the first `length` of a row, at this repetition level: what
  /// they follow must be whole items of a list that has room for them.
  private boolean fits(int length, int repetition, long cells) {
    if (repetition == 0) {
      return true;
    }
    int list = spans[repetition - 1];
    int filled = length < list ? length : length % list;
    return filled > 0
        && filled + cells <= list
        && (spans[repetition] == 1 || length % spans[repetition] == 0);
  }

  private void copyPending(MemorySegment target) {
    numbers.read(column, pendingCount, target, pendingStart);
    pendingCount = 0;
  }

  @Override
  public void close() {
    try (file) {
      column.close();
    }
  }
}
