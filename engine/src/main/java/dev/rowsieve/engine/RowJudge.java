package dev.rowsieve.engine;

import java.lang.foreign.MemorySegment;

/// Judges rows by a [Model]'s thresholds. A row gets the same verdict alone as in any block.
///
/// It holds native memory until it is closed. Any thread may use it, one at a time.
public interface RowJudge extends AutoCloseable {
  /// One row or several, which are first rounded to the model's [Model#precision].
  Verdicts judge(double[]... rows);

  /// One row or several.
  Verdicts judge(float[]... rows);

  /// The first `count` rows in `rows`, which lie one after another in the model's [Model#precision]
  /// and native byte order.
  Verdicts judge(MemorySegment rows, int count);

  /// One row's verdict, wrong cells, mended values and coordinates. NaN is a gap.
  Examination examine(double[] row);

  @Override
  void close();
}
