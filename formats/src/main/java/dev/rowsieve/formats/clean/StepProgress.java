package dev.rowsieve.formats.clean;

import dev.rowsieve.engine.Progress;

/// Reports one step as [Progress] wants it, whatever a format's threads say: one call at a time,
/// never backwards, and complete only at the end.
final class StepProgress {
  private final Progress progress;
  private final String step;
  private final long rowCount;
  private long rowsDone;

  StepProgress(Progress progress, String step, long rowCount) {
    this.progress = progress;
    this.step = step;
    this.rowCount = rowCount;
    progress.update(step, 0, rowCount);
  }

  synchronized void reach(long rows) {
    if (rows > rowsDone && rows < rowCount) {
      rowsDone = rows;
      progress.update(step, rows, rowCount);
    }
  }

  synchronized void finish() {
    progress.update(step, rowCount, rowCount);
  }
}
