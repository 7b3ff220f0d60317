package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.rows.SparseRows;
import java.lang.foreign.MemorySegment;

/// Turns dense rows into their entries, one at a time, for one thread.
public final class RowEntries {
  private final RowCopier copier;
  private final double[] values;
  private final SparseRows.Block block;

  public RowEntries(Precision precision, int columnCount) {
    copier = new RowCopier(precision, columnCount);
    values = new double[columnCount];
    block = SparseRows.Block.forOneRow(columnCount);
  }

  /// A block of one row, which is valid until the next call.
  SparseRows.Block of(Panel rows, int row) {
    return block.set(rows.row(row, copier, values));
  }

  /// The same, of the row that starts at byte `offset`.
  public SparseRows.Block of(MemorySegment rows, long offset) {
    return block.set(copier.load(rows, offset, values));
  }
}
