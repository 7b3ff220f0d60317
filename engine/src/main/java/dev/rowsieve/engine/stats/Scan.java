package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.pass.Fold;
import dev.rowsieve.engine.pass.Workers;
import dev.rowsieve.engine.spill.Figures;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.util.function.Supplier;

/// One read of per-row figures, on all threads.
public final class Scan {
  /// Figures that are read at once.
  public static final int RUN = 1 << 13;

  /// Fixed, so that sums come out the same at any thread count.
  private static final int CHUNK = 1 << 18;

  private Scan() {}

  /// A statistic that can be built in parts.
  public interface Summary<S> {
    void add(double[] values, int count);

    /// Takes in the summary of the rows that come next.
    void merge(S next);
  }

  public static <S extends Summary<S>> S summarize(
      Workers workers, Figures figures, Supplier<S> empty) throws IOException {
    S total = empty.get();
    workers.fold(
        figures.rowCount(),
        CHUNK,
        new Fold<S>() {
          @Override
          public Task<S> newTask(Arena arena) {
            Figures.Reader reader =
                figures.newReader(arena, (int) Math.min(RUN, figures.rowCount()));
            return (firstRow, count) -> {
              S partial = empty.get();
              for (int done = 0; done < count; done += RUN) {
                int run = Math.min(RUN, count - done);
                partial.add(reader.read(firstRow + done, run), run);
              }
              return partial;
            };
          }

          @Override
          public void merge(S partial) {
            total.merge(partial);
          }
        });
    return total;
  }
}
