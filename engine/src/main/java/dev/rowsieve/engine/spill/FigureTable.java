package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.disk.Faults;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// What the first pass stores of every row: one named column for each figure.
public record FigureTable(List<String> names, List<FigureColumn> columns) implements AutoCloseable {
  /// Up to this many rows, a file is not worth opening.
  private static final int MAX_ROWS_IN_MEMORY = 1 << 14;

  /// On disk, unless there are few rows and no checkpoint will need them.
  ///
  /// @param exact the names of the columns that need float64. The others hold float32 values
  /// @param rowsStored by an earlier run, in the same scratch folder
  public static FigureTable create(
      List<String> names,
      List<String> exact,
      long rowCount,
      long rowsStored,
      Scratch scratch,
      boolean checkpointed)
      throws IOException {
    if (rowCount <= MAX_ROWS_IN_MEMORY && rowsStored == 0 && !(checkpointed && scratch.lasting())) {
      return of(FigureBlock.zeros(names, (int) rowCount), 0);
    }
    List<Precision> types = new ArrayList<>();
    long rowBytes = 0;
    for (String name : names) {
      types.add(exact.contains(name) ? Precision.FLOAT64 : Precision.FLOAT32);
      rowBytes += types.getLast().bytes();
    }
    Faults.requireSpace(
        scratch.directory(), (rowCount - rowsStored) * rowBytes, "the per-row figures");
    FigureTable table = new FigureTable(names, new ArrayList<>());
    try {
      for (int i = 0; i < names.size(); i++) {
        table.columns.add(new FigureFile(scratch.open(names.get(i), 0), rowCount, types.get(i)));
      }
      return table;
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  /// A view of arrays whose entry 0 is about row `firstRow`.
  public static FigureTable of(FigureBlock rows, long firstRow) {
    List<FigureColumn> columns = new ArrayList<>();
    for (double[] column : rows.columns()) {
      columns.add(new FigureArray(column, firstRow));
    }
    return new FigureTable(rows.names(), columns);
  }

  public long rowCount() {
    return columns.getFirst().rowCount();
  }

  public FigureColumn column(String name) {
    return columns.get(names.indexOf(name));
  }

  /// One thread's access for reading.
  @FunctionalInterface
  public interface Reader {
    /// The caller may change the arrays; the next call reuses them.
    FigureBlock read(long firstRow, int count) throws IOException;
  }

  /// One thread's access for writing.
  @FunctionalInterface
  public interface Writer {
    void write(long firstRow, FigureBlock rows, int count);
  }

  /// Prepares one thread, for runs of up to `maxRows` rows.
  public Reader newReader(Arena arena, int maxRows) {
    FigureColumn.Reader[] readers = new FigureColumn.Reader[columns.size()];
    Arrays.setAll(readers, i -> columns.get(i).newReader(arena, maxRows));
    return (firstRow, count) -> {
      double[][] values = new double[readers.length][];
      for (int i = 0; i < values.length; i++) {
        values[i] = readers[i].read(firstRow, count);
      }
      return new FigureBlock(names, values);
    };
  }

  /// Prepares one thread, for runs of up to `maxRows` rows.
  public Writer newWriter(Arena arena, int maxRows) {
    FigureColumn.Writer[] writers = new FigureColumn.Writer[columns.size()];
    Arrays.setAll(writers, i -> columns.get(i).newWriter(arena, maxRows));
    return (firstRow, rows, count) -> {
      for (int i = 0; i < writers.length; i++) {
        writers[i].write(firstRow, rows.columns()[i], count);
      }
    };
  }

  /// Returns when what was written would survive a power cut.
  public void sync() {
    columns.forEach(FigureColumn::sync);
  }

  @Override
  public void close() throws IOException {
    closeFrom(0);
  }

  private void closeFrom(int index) throws IOException {
    if (index < columns.size()) {
      try (FigureColumn _ = columns.get(index)) {
        closeFrom(index + 1);
      }
    }
  }
}
