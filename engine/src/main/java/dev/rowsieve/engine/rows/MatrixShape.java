package dev.rowsieve.engine.rows;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.RowSource;
import java.io.Serializable;

/// The size and number type of a matrix, whose rows need not be at hand.
///
/// @param isSparse whether a pass is faster on the matrix's entries than on whole rows
public record MatrixShape(long rowCount, int columnCount, Precision precision, boolean isSparse)
    implements Serializable {
  public static MatrixShape of(RowSource rows) {
    return new MatrixShape(
        rows.rowCount(), rows.columnCount(), rows.precision(), SparseRows.ifFaster(rows) != null);
  }

  public long rowBytes() {
    return (long) columnCount * precision.bytes();
  }
}
