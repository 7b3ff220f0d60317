package dev.rowsieve.formats.result;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.formats.arrow.OutputColumn;
import dev.rowsieve.formats.arrow.TableWriter;
import dev.rowsieve.formats.io.OutputFile;
import dev.rowsieve.formats.io.RowAppender;
import dev.rowsieve.formats.matrix.Names;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.npy.NpyOutput;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// The files of a result that have an entry for each row, or for each flagged one.
final class RowFiles implements AutoCloseable {
  /// Some rows, on their way from any thread to the files that are written in order.
  record Chunk(Examined rows, MemorySegment lines) {}

  private final IdColumns ids;
  private final List<Names.Id> idColumns;
  private final int figureCount;

  /// 0 if there are no coordinates.
  private final int rank;

  private final List<Closeable> open = new ArrayList<>();
  private final List<NpyOutput> arrays = new ArrayList<>();
  private @Nullable RowAppender outliers;
  private @Nullable TableWriter table;
  private long rowCount;

  RowFiles(boolean hasResiduals, int rank, IdColumns ids) {
    this.ids = ids;
    this.rank = rank;
    idColumns = ids.columns();
    figureCount = hasResiduals ? 3 : 2;
  }

  void create(Path folder, RowFormat format) throws IOException {
    outliers =
        RowAppender.after(
            OutlierTable.header(idColumns, 0),
            opened(new OutputFile(ResultFile.OUTLIERS.in(folder))));
    if (format == RowFormat.ARROW) {
      table = new TableWriter(opened(new OutputFile(ResultFile.ROWS.in(folder))), tableColumns());
      return;
    }
    arrays.add(opened(new NpyOutput(ResultFile.FLAGS.in(folder), NumberType.UINT8, 0)));
    for (ResultFile file :
        List.of(ResultFile.SCORES, ResultFile.NORMS, ResultFile.RESIDUALS)
            .subList(0, figureCount)) {
      arrays.add(opened(new NpyOutput(file.in(folder), NumberType.FLOAT64, 0)));
    }
    if (rank > 0) {
      arrays.add(
          opened(new NpyOutput(ResultFile.COORDINATES.in(folder), NumberType.FLOAT64, 0, rank)));
    }
  }

  private List<OutputColumn> tableColumns() {
    List<OutputColumn> columns =
        new ArrayList<>(
            List.of(
                new OutputColumn("row", NumberType.INT64, 0),
                new OutputColumn("flags", NumberType.UINT8, 0)));
    for (String name : List.of("score", "norm", "residual").subList(0, figureCount)) {
      columns.add(new OutputColumn(name, NumberType.FLOAT64, 0));
    }
    if (rank > 0) {
      columns.add(new OutputColumn("coordinates", NumberType.FLOAT64, rank));
    }
    for (Names.Id column : idColumns) {
      columns.add(new OutputColumn(column.name(), column.isInteger() ? NumberType.INT64 : null, 0));
    }
    return columns;
  }

  /// Those of float64, in the order of the files and of the table's columns.
  private List<double[]> figures(Examined rows) {
    Verdicts verdicts = rows.judged();
    List<double[]> figures =
        new ArrayList<>(
            List.of(verdicts.scores(), verdicts.norms(), verdicts.residuals())
                .subList(0, figureCount));
    if (rank > 0) {
      figures.add(rows.coordinates());
    }
    return figures;
  }

  private <T extends Closeable> T opened(T file) {
    open.add(file);
    return file;
  }

  /// Writes what any thread can.
  Chunk begin(Examined rows) throws IOException {
    if (!arrays.isEmpty()) {
      arrays.getFirst().write(rows.firstRow(), rows.judged().flags());
      List<double[]> figures = figures(rows);
      for (int i = 0; i < figures.size(); i++) {
        arrays.get(i + 1).write(rows.firstRow() * (i == figureCount ? rank : 1), figures.get(i));
      }
    }
    return new Chunk(
        rows, idColumns.isEmpty() ? OutlierTable.flagged(rows, List.of()) : MemorySegment.NULL);
  }

  /// Writes the rest, and returns the cells of each id column. Call in row order.
  List<List<@Nullable String>> end(Chunk chunk) throws IOException {
    Examined rows = chunk.rows;
    List<List<@Nullable String>> cells = ids.next(rows.count());
    requireNonNull(outliers)
        .append(cells.isEmpty() ? chunk.lines : OutlierTable.flagged(rows, cells));
    rowCount += rows.count();
    if (table != null) {
      List<TableWriter.Cells> columns = new ArrayList<>();
      columns.add(
          TableWriter.Cells.of(
              MemorySegment.ofArray(LongStream.range(rows.firstRow(), rowCount).toArray())));
      columns.add(TableWriter.Cells.of(MemorySegment.ofArray(rows.judged().flags())));
      figures(rows)
          .forEach(figures -> columns.add(TableWriter.Cells.of(MemorySegment.ofArray(figures))));
      for (int i = 0; i < cells.size(); i++) {
        columns.add(TableWriter.Cells.of(cells.get(i), idColumns.get(i).isInteger()));
      }
      table.append(rows.count(), columns);
    }
    return cells;
  }

  /// Call after the last chunk.
  void finish() throws IOException {
    for (NpyOutput array : arrays) {
      array.setRowCount(rowCount);
    }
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
