package dev.rowsieve.engine.exec;

import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.rows.MatrixShape;
import dev.rowsieve.engine.rows.Treatment;
import java.io.IOException;
import java.io.Serializable;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// Where the rows of a fit and their figures are. A fit reaches them only through [Job]s, so they
/// can be one [Shard] at hand, or many on other machines.
public interface Site {
  long rowCount();

  /// The size and type of the whole matrix.
  MatrixShape shape();

  /// The same rows and figures, with the rows' missing values treated.
  Site treated(Treatment gaps);

  /// Runs `job` on every shard that it touches, and merges the results in row order.
  <P extends Serializable> P run(Workers workers, Job<P> job) throws IOException;

  /// The values of a few rows with these ascending numbers.
  default double[][] fetch(Workers workers, long[] rowNumbers) throws IOException {
    MatrixShape shape = shape();
    double[][] rows = new double[rowNumbers.length][shape.columnCount()];
    if (rows.length > 0) {
      try (Arena arena = Arena.ofShared()) {
        MemorySegment values = arena.allocate(shape.rowBytes() * rows.length, Double.BYTES);
        pick(workers, rowNumbers, values);
        RowCopier copier = new RowCopier(shape.precision(), shape.columnCount());
        for (int row = 0; row < rows.length; row++) {
          copier.load(values, row * shape.rowBytes(), rows[row]);
        }
      }
    }
    return rows;
  }

  /// Copies the rows with these ascending numbers to `target`, which every worker can use.
  default void pick(Workers workers, long[] rowNumbers, MemorySegment target) throws IOException {
    long offset = 0;
    for (byte[] row : run(workers, new PickRows(rowNumbers))) {
      MemorySegment.copy(row, 0, target, ValueLayout.JAVA_BYTE, offset, row.length);
      offset += row.length;
    }
  }
}
