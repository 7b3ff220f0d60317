package dev.rowsieve.engine.stats;

import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Workers;
import java.io.IOException;
import java.lang.foreign.Arena;

/// Finds a figure of the usual size, if one comes early, and otherwise gives 1.
record TypicalFigure(FigureSeries.View view) implements Job<Double> {
  private static final int MOST_ROWS = 1024;

  @Override
  public Needs needs() {
    return Needs.FIGURES;
  }

  @Override
  public boolean touches(long firstRow, long endRow) {
    return firstRow == 0;
  }

  @Override
  public Double run(Workers workers, Shard shard) throws IOException {
    int count = (int) Math.min(shard.rowCount(), MOST_ROWS);
    try (Arena arena = Arena.ofConfined()) {
      double[] values = view.newReader(shard.figures(), arena, count).read(shard.firstRow(), count);
      for (int i = 0; i < count; i++) {
        if (values[i] > 0) {
          return values[i];
        }
      }
    }
    return 1.0;
  }

  @Override
  public Double merge(Double earlier, Double later) {
    return earlier;
  }
}
