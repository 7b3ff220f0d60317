package dev.rowsieve.formats.sparse;

import dev.rowsieve.formats.matrix.ReadContext;
import dev.rowsieve.formats.matrix.SparseMatrix;
import org.jspecify.annotations.Nullable;

/// Collects entries into a [SparseStore]. While their rows do not fall, they go straight there.
final class SparseBuilder implements SparseMatrix.EntrySink, AutoCloseable {
  private static final long LOG_MEMORY = 8 << 20;

  private final ReadContext context;
  private final EntryList row = new EntryList();
  private @Nullable EntryLog log;
  private SparseStore.StoreWriter writer;
  private boolean ascending = true;

  SparseBuilder(ReadContext context) {
    this.context = context;
    writer = new SparseStore.StoreWriter(context);
  }

  @Override
  public void add(long rowNumber, int column, double value) {
    if (value == 0) {
      return;
    }
    if (log == null && rowNumber < writer.rowCount()) {
      log = new EntryLog(context, LOG_MEMORY);
      flushRow();
      try (SparseStore sorted =
          writer.finish(new SparseMatrix.Extent(writer.rowCount(), Integer.MAX_VALUE, 0))) {
        sorted.emit(context, log);
      }
      writer = new SparseStore.StoreWriter(context);
    }
    if (log != null) {
      log.add(rowNumber, column, value);
    } else {
      addInOrder(rowNumber, column, value);
    }
  }

  private void addInOrder(long rowNumber, int column, double value) {
    if (rowNumber != writer.rowCount()) {
      flushRow();
      writer.skipTo(rowNumber);
    }
    ascending &= row.size == 0 || column > row.columns[row.size - 1];
    row.add(rowNumber, column, value);
  }

  /// Writes the current row, with the entries of one column added up.
  private void flushRow() {
    if (row.size == 0) {
      return;
    }
    if (ascending) {
      for (int i = 0; i < row.size; i++) {
        writer.add(row.columns[i], row.values[i]);
      }
    } else {
      int[] order = row.order(i -> row.columns[i]);
      double sum = 0;
      for (int i = 0; i < order.length; i++) {
        sum += row.values[order[i]];
        if (i + 1 == order.length || row.columns[order[i + 1]] != row.columns[order[i]]) {
          writer.add(row.columns[order[i]], sum);
          sum = 0;
        }
      }
    }
    writer.skipTo(writer.rowCount() + 1);
    row.size = 0;
    ascending = true;
  }

  /// The store is the caller's to close.
  SparseStore finish(SparseMatrix.Extent shape) {
    if (log != null) {
      log.drainSorted(this::addInOrder);
    }
    flushRow();
    return writer.finish(shape);
  }

  @Override
  public void close() {
    try (EntryLog _ = log) {
      writer.close();
    }
  }
}
