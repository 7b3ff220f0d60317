package dev.rowsieve.engine.exec;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/// Work that is sent to the rows, and whose result does not grow with them.
///
/// Jobs and results are serialized only between the processes of one run, never stored.
public interface Job<P extends Serializable> extends Serializable {
  /// What a job reads of a shard.
  enum Needs {
    ROWS,
    FIGURES,
    BOTH
  }

  Needs needs();

  /// Whether the rows from `firstRow` up to `endRow` can add to the result. At least one range
  /// returns true, so a job always has a result.
  default boolean touches(long firstRow, long endRow) {
    return true;
  }

  /// The names of the figures that the job stores for each row, if it is the first pass.
  default List<String> figuresMade() {
    return List.of();
  }

  P run(Workers workers, Shard shard) throws IOException;

  /// The result of two runs of rows together. It may change `earlier`.
  P merge(P earlier, P later);
}
