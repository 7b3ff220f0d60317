package dev.rowsieve.formats.copy;

import dev.rowsieve.formats.matrix.ReadContext;
import java.util.function.LongConsumer;

/// Reports a copy's work as rows, whatever it is counted in, and stops a copy that is cancelled.
public final class CopyProgress {
  private final ReadContext context;
  private final LongConsumer passed;
  private final long rowCount;
  private final double work;
  private long done;

  /// `work` is what all calls of [#advance] add up to, such as the bytes of the file.
  public CopyProgress(RowChoice rows, double work, ReadContext context, LongConsumer passed) {
    this.context = context;
    this.passed = passed;
    this.work = Math.max(1, work);
    rowCount = rows.rowCount();
    context.checkCancellation();
  }

  public void advance(long amount) {
    context.checkCancellation();
    done += amount;
    passed.accept(Math.min(rowCount, (long) ((double) done / work * (double) rowCount)));
  }

  public void finish() {
    passed.accept(rowCount);
  }
}
