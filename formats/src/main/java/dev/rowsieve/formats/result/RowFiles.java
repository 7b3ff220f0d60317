package dev.rowsieve.formats.result;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.formats.arrow.OutputColumn;
import dev.rowsieve.formats.arrow.TableWriter;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.matrix.Names;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyOutput;
import dev.rowsieve.formats.table.IdStore;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// The files of a result that have an entry for each row, or for each flagged one.
final class RowFiles implements AutoCloseable {
  /// Few enough that the chunks in flight die young.
  static final int CHUNK_ROWS = 1 << 13;

  private static final List<String> OWN_NAMES =
      List.of("row", "reason", "flags", "score", "norm", "residual", "coordinates");

  /// Some rows, on their way from any thread to the files that are written in order.
  record Chunk(long firstRow, Verdicts verdicts, MemorySegment lines) {}

  private final List<Names.Id> idColumns;
  private final Supplier<@Nullable String> idCells;
  private final boolean hasResiduals;
  private final List<Closeable> open = new ArrayList<>();
  private final List<NpyOutput> arrays = new ArrayList<>();
  private @Nullable RowAppender outliers;
  private @Nullable TableWriter table;

  RowFiles(boolean hasResiduals, @Nullable IdStore ids) {
    this.hasResiduals = hasResiduals;
    idColumns = ids == null ? List.of() : ids.columns();
    idCells = ids == null ? () -> null : ids.cells();
  }

  void create(Path folder, RowFormat format, long rowCount) throws IOException {
    List<String> idNames = idNames();
    outliers =
        RowAppender.after(
            OutlierTable.header(idNames), opened(new OutputFile(ResultFile.OUTLIERS.in(folder))));
    if (format == RowFormat.ARROW) {
      List<OutputColumn> columns =
          new ArrayList<>(
              List.of(
                  new OutputColumn("row", NumberType.INT64, 0),
                  new OutputColumn("flags", NumberType.UINT8, 0)));
      for (String name : List.of("score", "norm", "residual").subList(0, figureCount())) {
        columns.add(new OutputColumn(name, NumberType.FLOAT64, 0));
      }
      for (int i = 0; i < idNames.size(); i++) {
        columns.add(
            new OutputColumn(
                idNames.get(i), idColumns.get(i).isInteger() ? NumberType.INT64 : null, 0));
      }
      table = new TableWriter(opened(new OutputFile(ResultFile.ROWS.in(folder))), columns);
      return;
    }
    arrays.add(opened(new NpyOutput(ResultFile.FLAGS.in(folder), NumberType.UINT8, rowCount)));
    for (ResultFile file :
        List.of(ResultFile.SCORES, ResultFile.NORMS, ResultFile.RESIDUALS)
            .subList(0, figureCount())) {
      arrays.add(opened(new NpyOutput(file.in(folder), NumberType.FLOAT64, rowCount)));
    }
  }

  /// An id column gets the prefix `id_` until its name is free.
  private List<String> idNames() {
    List<String> names = new ArrayList<>();
    for (Names.Id column : idColumns) {
      String name = column.name();
      while (OWN_NAMES.contains(name) || names.contains(name)) {
        name = "id_" + name;
      }
      names.add(name);
    }
    return names;
  }

  private int figureCount() {
    return hasResiduals ? 3 : 2;
  }

  private List<double[]> figures(Verdicts verdicts) {
    return List.of(verdicts.scores(), verdicts.norms(), verdicts.residuals())
        .subList(0, figureCount());
  }

  private <T extends Closeable> T opened(T file) {
    open.add(file);
    return file;
  }

  /// Writes what any thread can.
  Chunk begin(long firstRow, Verdicts verdicts) throws IOException {
    if (!arrays.isEmpty()) {
      arrays.getFirst().write(firstRow, verdicts.flags());
      List<double[]> figures = figures(verdicts);
      for (int i = 0; i < figures.size(); i++) {
        arrays.get(i + 1).write(firstRow, figures.get(i));
      }
    }
    return new Chunk(
        firstRow,
        verdicts,
        idColumns.isEmpty()
            ? OutlierTable.lines(firstRow, verdicts, List.of())
            : MemorySegment.NULL);
  }

  /// Writes the rest. Call in row order.
  void end(Chunk chunk) throws IOException {
    int count = chunk.verdicts.flags().length;
    List<List<@Nullable String>> ids = new ArrayList<>();
    for (int i = 0; i < count * idColumns.size(); i++) {
      if (i < idColumns.size()) {
        ids.add(new ArrayList<>(count));
      }
      ids.get(i % idColumns.size()).add(idCells.get());
    }
    requireNonNull(outliers)
        .append(
            ids.isEmpty() ? chunk.lines : OutlierTable.lines(chunk.firstRow, chunk.verdicts, ids));
    if (table != null) {
      List<TableWriter.Cells> columns = new ArrayList<>();
      columns.add(
          TableWriter.Cells.of(
              MemorySegment.ofArray(
                  LongStream.range(chunk.firstRow, chunk.firstRow + count).toArray())));
      columns.add(TableWriter.Cells.of(MemorySegment.ofArray(chunk.verdicts.flags())));
      figures(chunk.verdicts)
          .forEach(figures -> columns.add(TableWriter.Cells.of(MemorySegment.ofArray(figures))));
      for (int i = 0; i < ids.size(); i++) {
        columns.add(TableWriter.Cells.of(ids.get(i), idColumns.get(i).isInteger()));
      }
      table.append(count, columns);
    }
  }

  /// Call after the last chunk.
  void finish() throws IOException {
    if (table != null) {
      table.finish();
    }
  }

  @Override
  public void close() throws IOException {
    if (!open.isEmpty()) {
      try (Closeable _ = open.removeLast()) {
        close();
      }
    }
  }
}
