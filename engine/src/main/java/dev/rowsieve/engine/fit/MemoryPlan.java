package dev.rowsieve.engine.fit;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.RowSource;
import dev.rowsieve.engine.RowsieveException;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pilot.Pilot;

/// What a fit takes of heap and native memory, and so how many threads a budget allows.
///
/// The rows in a block and in the pilot's sample fix the order of every sum. So they do not shrink
/// with the budget, and neither figure depends on the row count.
final class MemoryPlan {
  private static final long MEBIBYTE = 1 << 20;

  /// The selection's histograms and collected figures, and garbage that awaits collection.
  private static final long SHARED_BYTES = 12 * MEBIBYTE;

  /// Runs of figures, and results on their way to a file.
  private static final long THREAD_BYTES = 6 * MEBIBYTE;

  /// Matrices of doubles with a row for each direction: the pilot's fits, bases and factors.
  private static final int SHARED_MATRICES = 12;

  /// Rows that a thread holds beside its sums: as read, in the frame, and padding.
  private static final int THREAD_ROWS = 280;

  private final Resources resources;
  private final int columnCount;
  private final long rowBytes;
  private final long sampleRows;
  private final long sketchBytes;
  private final long readerBytes;

  MemoryPlan(Resources resources, FitOptions options, RowSource shape, long readerBytes) {
    this.resources = resources;
    this.readerBytes = readerBytes;
    columnCount = shape.columnCount();
    rowBytes = (long) columnCount * shape.precision().bytes();
    sampleRows = Pilot.sampleSize(shape, options);
    sketchBytes = Measuring.plan(options, shape).bytes(columnCount, shape.precision());
  }

  /// Throws, naming what is needed, if not even one thread has room for `width` directions.
  int threadsFor(int width) {
    double shared = (double) resources.memorySpent() + sharedBytes(width);
    double each = threadBytes(width);
    if (shared + each > (double) resources.memory()) {
      throw new RowsieveException(
          RowsieveException.Kind.RESOURCE,
          "not enough memory: fitting "
              + columnCount
              + " columns at this rank needs "
              + (long) Math.ceil((shared + each) / MEBIBYTE)
              + " MiB on one thread, and the budget is "
              + resources.memory() / MEBIBYTE
              + " MiB. Raise it (--memory, as in 512m), or lower the rank"
              + (sketchBytes > resources.memory() / 4 ? ", or take a smaller sketch." : "."));
    }
    return (int) Math.min(resources.threads(), ((double) resources.memory() - shared) / each);
  }

  private double sharedBytes(int width) {
    double ofWidth = (double) Double.BYTES * width;
    return (double) (SHARED_BYTES + sampleRows * rowBytes + sketchBytes)
        + ofWidth
            * (SHARED_MATRICES * (double) columnCount + 3.0 * (double) sampleRows + 8.0 * width);
  }

  private double threadBytes(int width) {
    double sums = (double) Double.BYTES * (width + 2) * ((double) columnCount + width);
    return (double) (THREAD_BYTES + readerBytes)
        + (double) rowBytes * (THREAD_ROWS + 2.0 * width)
        + Fold.PARTIALS_PER_THREAD * sums;
  }
}
