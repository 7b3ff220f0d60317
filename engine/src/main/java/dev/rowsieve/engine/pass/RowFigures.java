package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.spill.FigureArray;
import dev.rowsieve.engine.spill.FigureStore;
import dev.rowsieve.engine.spill.Figures;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// What the first pass stores of every row: its norm, and its misfit if there is a subspace.
public record RowFigures(FigureStore norms, @Nullable FigureStore misfits)
    implements AutoCloseable {
  private static final double[] NONE = new double[0];

  /// On disk, unless there are few rows.
  public static RowFigures create(long rowCount, boolean withMisfits, Path directory)
      throws IOException {
    FigureStore norms = FigureStore.create(rowCount, directory);
    try {
      return new RowFigures(norms, withMisfits ? FigureStore.create(rowCount, directory) : null);
    } catch (RuntimeException e) {
      norms.close();
      throw e;
    }
  }

  /// A view of arrays.
  public static RowFigures of(Measures rows) {
    return new RowFigures(
        new FigureArray(rows.norms()),
        rows.misfits().length == 0 ? null : new FigureArray(rows.misfits()));
  }

  public long rowCount() {
    return norms.rowCount();
  }

  /// One thread's access.
  @FunctionalInterface
  public interface Reader {
    /// The caller may change the arrays; the next call reuses them.
    Measures read(long firstRow, int count) throws IOException;
  }

  /// Prepares one thread, for runs of up to `maxRows` rows.
  public Reader newReader(Arena arena, int maxRows) {
    Figures.Reader ofNorms = norms.newReader(arena, maxRows);
    Figures.Reader ofMisfits =
        misfits == null ? (firstRow, count) -> NONE : misfits.newReader(arena, maxRows);
    return (firstRow, count) ->
        new Measures(ofNorms.read(firstRow, count), ofMisfits.read(firstRow, count));
  }

  @Override
  public void close() throws IOException {
    try (FigureStore _ = misfits) {
      norms.close();
    }
  }
}
