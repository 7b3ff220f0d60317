package dev.rowsieve.formats.sparse;

import dev.rowsieve.formats.matrix.Entries;
import dev.rowsieve.formats.matrix.Reading;
import org.jspecify.annotations.Nullable;

/// Collects entries into a [SparseStore]. While their rows do not fall, they go straight there.
final class SparseBuilder implements Entries.Sink, AutoCloseable {
  private static final long LOG_MEMORY = 8 << 20;

  private final Reading reading;
  private final EntryList row = new EntryList();
  private @Nullable EntryLog log;
  private SparseStore.Writer writer;
  private boolean ascending = true;

  SparseBuilder(Reading reading) {
    this.reading = reading;
    writer = new SparseStore.Writer(reading);
  }

  @Override
  public void add(long rowNumber, int column, double value) {
    if (value == 0) {
      return;
    }
    if (log == null && rowNumber < writer.rowCount()) {
      log = new EntryLog(reading, LOG_MEMORY);
      flushRow();
      try (SparseStore sorted =
          writer.finish(new Entries.Shape(writer.rowCount(), Integer.MAX_VALUE, 0))) {
        sorted.emit(reading, log);
      }
      writer = new SparseStore.Writer(reading);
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
  SparseStore finish(Entries.Shape shape) {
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
