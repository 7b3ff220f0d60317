package dev.rowsieve.engine.gate;

import dev.rowsieve.engine.Reason;
import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.Measures;
import dev.rowsieve.engine.pass.RowFigures;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.stats.Scan;
import java.io.IOException;
import java.lang.foreign.Arena;

/// What a gate did to all the rows.
public final class Tally {
  private static final int CHUNK_ROWS = 1 << 18;

  /// Rows with each combination of reasons.
  private final long[] byFlags = new long[1 << Reason.values().length];

  private double largestRetainedNorm;
  private double smallestFlaggedNorm = Double.POSITIVE_INFINITY;

  private Tally() {}

  public static Tally of(Workers workers, Judged rows) throws IOException {
    Tally total = new Tally();
    workers.fold(
        rows.figures().rowCount(),
        CHUNK_ROWS,
        new Fold<Tally>() {
          @Override
          public Task<Tally> newTask(Arena arena) {
            RowFigures.Reader reader = rows.figures().newReader(arena, Scan.RUN);
            byte[] flags = new byte[Scan.RUN];
            return (firstRow, count) -> {
              Tally partial = new Tally();
              for (int done = 0; done < count; done += Scan.RUN) {
                int run = Math.min(Scan.RUN, count - done);
                Measures measures = reader.read(firstRow + done, run);
                rows.gate().flag(measures, firstRow + done, run, flags);
                partial.add(measures.norms(), flags, run);
              }
              return partial;
            };
          }

          @Override
          public void merge(Tally partial) {
            for (int flags = 0; flags < total.byFlags.length; flags++) {
              total.byFlags[flags] += partial.byFlags[flags];
            }
            total.largestRetainedNorm =
                Math.max(total.largestRetainedNorm, partial.largestRetainedNorm);
            total.smallestFlaggedNorm =
                Math.min(total.smallestFlaggedNorm, partial.smallestFlaggedNorm);
          }
        });
    return total;
  }

  private void add(double[] norms, byte[] flags, int count) {
    for (int row = 0; row < count; row++) {
      byFlags[flags[row]]++;
      if (norms[row] > largestRetainedNorm && flags[row] == 0) {
        largestRetainedNorm = norms[row];
      } else if (norms[row] < smallestFlaggedNorm && flags[row] != 0) {
        smallestFlaggedNorm = norms[row];
      }
    }
  }

  public long retained() {
    return byFlags[0];
  }

  public long flagged() {
    return withAny(-1);
  }

  public long flagged(Reason reason) {
    return withAny(reason.bit());
  }

  /// Rows with NaN, an infinity or a null.
  public long unusable() {
    return withAny(Reason.NON_FINITE.bit() | Reason.MISSING.bit());
  }

  public double largestRetainedNorm() {
    return largestRetainedNorm;
  }

  /// Infinite if no usable row was flagged.
  public double smallestFlaggedNorm() {
    return smallestFlaggedNorm;
  }

  private long withAny(int bits) {
    long count = 0;
    for (int flags = 0; flags < byFlags.length; flags++) {
      count += (flags & bits) != 0 ? byFlags[flags] : 0;
    }
    return count;
  }
}
