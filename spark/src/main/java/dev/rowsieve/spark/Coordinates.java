package dev.rowsieve.spark;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.model.Examined;
import dev.rowsieve.engine.model.Examiner;
import dev.rowsieve.engine.model.ExaminerTasks;
import dev.rowsieve.engine.pass.Fold;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.util.Arrays;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/// The coordinates of one partition's rows, in order. They are worked out a chunk at a time, in
/// memory that is freed when the task ends.
final class Coordinates {
  private final Visit visit;
  private final int rank;
  private final int chunkRows;
  private final Fold.Task<Examined> chunks;
  private long nextRow;
  private double[] chunk = new double[0];
  private int taken;

  /// `visit` has its rows and figures. `wanted` has no verdicts, whose judge would need closing.
  @SuppressWarnings("MustBeClosedChecker") // The arena is closed with the task.
  Coordinates(Visit visit, Model model, Examiner.Wanted wanted) throws IOException {
    this.visit = visit;
    rank = model.rank();
    chunkRows = ExaminerTasks.chunkRows(model, wanted);
    nextRow = visit.span().firstRow();
    Arena arena = Arena.ofConfined();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) _ -> arena.close());
    chunks = ExaminerTasks.of(model, requireNonNull(visit.rows()), wanted, arena);
  }

  double[] next() {
    if (taken == chunk.length) {
      advance();
    }
    taken += rank;
    return Arrays.copyOfRange(chunk, taken - rank, taken);
  }

  private void advance() {
    int count = (int) Math.min(chunkRows, visit.span().endRow() - nextRow);
    try {
      chunk = chunks.run(nextRow, count).coordinates();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    taken = 0;
    nextRow += count;
    if (nextRow == visit.span().endRow()) {
      requireNonNull(visit.rows()).requireSameAs(requireNonNull(visit.measured()).checksum());
    }
  }
}
