package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.kernel.Panel;

/// One thread's block of rows, and the running [RangeSums] of all that it has held.
interface SumBlock {
  /// Where the caller puts the rows.
  Panel rows();

  /// Adds the first `count` rows to the sums.
  void add(int count);

  /// The sums since the last call.
  RangeSums drain();
}
