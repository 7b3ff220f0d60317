package dev.rowsieve.spark.cluster;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Model;
import dev.rowsieve.engine.exec.Fold;
import dev.rowsieve.engine.model.AppliedRows;
import dev.rowsieve.engine.model.ApplyTasks;
import dev.rowsieve.engine.model.RowApplier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.util.Arrays;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/// The coordinates of one partition's rows, in order. They are worked out a chunk at a time, in
/// memory that is freed when the task ends.
public final class PartitionCoordinates {
  private final PartitionTask task;
  private final int rank;
  private final int chunkRows;
  private final Fold.Task<AppliedRows> chunks;
  private long nextRow;
  private double[] chunk = new double[0];
  private int taken;

  /// `task` must have rows and figures. `wanted` must not ask for verdicts, since nothing closes
  /// their judge.
  @SuppressWarnings("MustBeClosedChecker") // The arena is closed with the task.
  public PartitionCoordinates(PartitionTask task, Model model, RowApplier.Request wanted)
      throws IOException {
    this.task = task;
    rank = model.rank();
    chunkRows = ApplyTasks.chunkRows(model, wanted);
    nextRow = task.range().firstRow();
    Arena arena = Arena.ofConfined();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) _ -> arena.close());
    chunks = ApplyTasks.of(model, requireNonNull(task.rows()), wanted, arena);
  }

  public double[] next() {
    if (taken == chunk.length) {
      advance();
    }
    taken += rank;
    return Arrays.copyOfRange(chunk, taken - rank, taken);
  }

  private void advance() {
    int count = (int) Math.min(chunkRows, task.range().endRow() - nextRow);
    try {
      chunk = chunks.run(nextRow, count).coordinates();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    taken = 0;
    nextRow += count;
    if (nextRow == task.range().endRow()) {
      requireNonNull(task.rows()).requireSameAs(requireNonNull(task.measured()).checksum());
    }
  }
}
