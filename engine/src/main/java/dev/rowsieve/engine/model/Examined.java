package dev.rowsieve.engine.model;

import static java.util.Objects.requireNonNull;

import dev.rowsieve.engine.Verdicts;
import java.lang.foreign.MemorySegment;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// What a model says of some consecutive rows.
///
/// @param verdicts null unless they were asked for
/// @param coordinates row after row; empty unless they were asked for
/// @param rows as [Examiner.Rows] says, in the input's precision. They are the receiver's to
///   change.
@SuppressWarnings("ArrayRecordComponent")
public record Examined(
    long firstRow,
    int count,
    @Nullable Verdicts verdicts,
    double[] coordinates,
    MemorySegment rows) {
  @SuppressWarnings("ArrayRecordComponent")
  private record Joined(byte[] flags, double[] norms, double[] residuals, double[] scores)
      implements Verdicts {}

  /// The verdicts, which were asked for.
  public Verdicts judged() {
    return requireNonNull(verdicts);
  }

  public Examined with(Verdicts found) {
    return new Examined(firstRow, count, found, coordinates, rows);
  }

  /// Adjacent runs as one.
  public static Examined join(List<Examined> runs) {
    Examined first = runs.getFirst();
    if (runs.size() == 1) {
      return first;
    }
    int count = 0;
    long rowBytes = 0;
    for (Examined run : runs) {
      count += run.count;
      rowBytes += run.rows.byteSize();
    }
    byte[] flags = new byte[count];
    MemorySegment rows = MemorySegment.ofArray(new byte[Math.toIntExact(rowBytes)]);
    for (Examined run : runs) {
      int at = (int) (run.firstRow - first.firstRow);
      rows.asSlice(rowBytes / count * at).copyFrom(run.rows);
      if (run.verdicts != null) {
        System.arraycopy(run.verdicts.flags(), 0, flags, at, run.count);
      }
    }
    Verdicts verdicts =
        first.verdicts == null
            ? null
            : new Joined(
                flags,
                join(runs, run -> run.judged().norms()),
                join(runs, run -> run.judged().residuals()),
                join(runs, run -> run.judged().scores()));
    return new Examined(first.firstRow, count, verdicts, join(runs, Examined::coordinates), rows);
  }

  private static double[] join(List<Examined> runs, Function<Examined, double[]> figures) {
    int length = 0;
    for (Examined run : runs) {
      length += figures.apply(run).length;
    }
    DoubleBuffer all = DoubleBuffer.allocate(length);
    for (Examined run : runs) {
      all.put(figures.apply(run));
    }
    return all.array();
  }
}
