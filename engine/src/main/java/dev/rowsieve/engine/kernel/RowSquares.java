package dev.rowsieve.engine.kernel;

import java.lang.foreign.Arena;
import java.util.Arrays;

/// The exact squared norm of each row of a panel. For one thread.
public final class RowSquares {
  /// Float sums drift along a wide row, so each run of this many vectors is folded into a double.
  private static final int RUN = 128;

  private final Kernels kernels;
  private final RowTotals totals;
  private final long zeros;

  public RowSquares(Kernels kernels, Arena arena, int maxRows) {
    this.kernels = kernels;
    totals = new RowTotals(kernels, arena, maxRows);
    zeros = kernels.allocateVectors(arena, RUN);
  }

  /// Maps the first `count` rows to `target`, and stores their squared norms there in `squares`.
  public void map(AffineMap map, Panel rows, int count, Panel target, double[] squares) {
    Arrays.fill(squares, 0, count, 0);
    int vectors = kernels.vectors(rows.columnCount());
    for (int first = 0; first < vectors; first += RUN) {
      map.apply(
          rows, 0, count, target, 0, first, Math.min(RUN, vectors - first), totals.slots(count));
      totals.addTo(squares, 0, count);
    }
  }

  /// Adds the squared norms of the first `count` rows to `squares`, from index `at` on.
  public void addTo(Panel rows, int count, double[] squares, int at) {
    rows.require(count, rows.columnCount());
    int vectors = kernels.vectors(rows.columnCount());
    for (int first = 0; first < vectors; first += RUN) {
      long start = rows.address() + first * kernels.vectorBytes;
      int run = Math.min(RUN, vectors - first);
      for (int row = 0; row < count; row += Lanes.ROW_GROUP) {
        kernels.lanes.squaredDistances(
            start + row * rows.gap, rows.gap, zeros, 0, run, totals.slot(row));
      }
      totals.addTo(squares, at, count);
    }
  }
}
