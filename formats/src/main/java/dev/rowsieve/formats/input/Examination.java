package dev.rowsieve.formats.input;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowStream;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.model.ExaminerTasks;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.Reading;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;

/// One read of an input that runs its rows through a model.
///
/// @param sink takes the results in row order, on one thread at a time
record Examination(String name, Model model, Examiner.Wanted wanted, Fold.Sink<Examined> sink) {
  static final String STEP = "judging rows";

  void requireWidth(int columnCount) {
    if (columnCount != model.columnCount() && columnCount != Description.UNKNOWN) {
      throw new RowsieveException(
          RowsieveException.Kind.INPUT,
          name,
          "a row has "
              + columnCount
              + " values, but the model was fitted to rows of "
              + model.columnCount()
              + ". Read it as for the fit: check --select, --id, --columns and --transpose.",
          null);
    }
  }

  /// On all threads that the memory allows.
  void over(RowSource rows, Reading reading) throws IOException {
    requireWidth(rows.columnCount());
    long threadBytes =
        rows.readerBytes()
            + (8 << 20)
            + Double.BYTES * (200L + 4L * model.rank()) * model.columnCount();
    new Workers(
            reading
                .resources()
                .withThreads(
                    Math.clamp(
                        2 * reading.memory() / threadBytes, 1, reading.resources().threads())))
        .reporting(STEP)
        .fold(
            rows.rowCount(),
            ExaminerTasks.chunkRows(model, wanted),
            Fold.of(arena -> ExaminerTasks.of(model, rows, wanted, arena), sink));
  }

  /// On the calling thread.
  ///
  /// @param isLive whether rows are handed on as they come, however few
  void over(RowStream rows, Description matrix, Reading reading, boolean isLive)
      throws IOException {
    requireWidth(rows.columnCount());
    int chunkRows = isLive ? 1 : ExaminerTasks.chunkRows(model, wanted);
    List<Examined> waiting = new ArrayList<>();
    try (Arena arena = Arena.ofConfined();
        Examiner examiner = new Examiner(model, rows.precision(), wanted, arena)) {
      long[] done = new long[1];
      RowScan.run(
          name,
          STEP,
          rows,
          matrix,
          reading,
          _ ->
              (values, count) -> {
                waiting.add(examiner.examine(values, done[0], count));
                done[0] += count;
                if (done[0] - waiting.getFirst().firstRow() >= chunkRows) {
                  sink.accept(Examined.join(waiting));
                  waiting.clear();
                }
              });
    }
    if (!waiting.isEmpty()) {
      sink.accept(Examined.join(waiting));
    }
  }
}
