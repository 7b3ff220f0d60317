package dev.rowsieve.formats.matrix;

import dev.rowsieve.formats.io.ByteAccess;
import java.util.List;

/// Where a file keeps some consecutive rows of its matrix.
public sealed interface Batch {
  long firstRow();

  long rowCount();

  /// Row after row.
  ///
  /// @param rowValidity as [ValueRun#validity], with one bit a row
  record ByRow(long firstRow, long rowCount, ValueRun values, long rowValidity) implements Batch {}

  /// Each column by itself.
  record ByColumn(long firstRow, long rowCount, List<ValueRun> columns) implements Batch {}

  /// Finds batches on demand, so that a file with many need not keep all in memory.
  interface Index {
    /// The batch that holds `row`. Called from several threads, each with its own `access`.
    Batch find(long row, ByteAccess access);
  }
}
