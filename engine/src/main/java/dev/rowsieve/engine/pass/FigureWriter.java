package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.spill.FigureStore;
import java.io.IOException;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/// Collects the figures of one chunk at a time, and stores them. For one thread.
final class FigureWriter {
  private final Measures chunk;
  private final FigureStore.Writer norms;
  private final FigureStore.@Nullable Writer misfits;

  FigureWriter(RowFigures figures, Arena arena, int chunkRows, boolean hasResiduals) {
    chunk = new Measures(new double[chunkRows], new double[hasResiduals ? chunkRows : 0]);
    norms = figures.norms().newWriter(arena, chunkRows);
    FigureStore store = figures.misfits();
    misfits = store == null ? null : store.newWriter(arena, chunkRows);
  }

  /// Where the caller puts the figures.
  Measures chunk() {
    return chunk;
  }

  /// Returns the chunk's partial result.
  Bookmark write(long firstRow, int count, @Nullable RangeSums sums) throws IOException {
    norms.write(firstRow, chunk.norms(), count);
    if (misfits != null) {
      misfits.write(firstRow, chunk.misfits(), count);
    }
    return new Bookmark(count, chunk.digest(firstRow, count), sums);
  }
}
