package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowSquares;
import java.lang.foreign.Arena;
import java.util.Arrays;

/// Measures how far the rows of a block lie from a subspace, and how far along it. For one thread.
final class ResidualMeter {
  /// Where the caller puts the rows. It holds their coordinates after [#measure].
  final RangeBlock block;

  /// Each row's squared residual.
  final double[] squares;

  /// Each row's Σ (coordinate / singular value)².
  final double[] distances;

  private final int rank;
  private final AffineMap whitening;
  private final Panel whitened;
  private final RowSquares rowSquares;

  ResidualMeter(Kernels kernels, Arena arena, int maxRows, Subspace subspace, Panel basis) {
    block = new RangeBlock(kernels, arena, maxRows, basis);
    squares = new double[maxRows];
    distances = new double[maxRows];
    rank = subspace.rank();
    double[] factors = new double[basis.rowCount()];
    for (int j = 0; j < rank; j++) {
      double value = subspace.singularValues()[j];
      factors[j] = value > 0 ? 1 / value : 0;
    }
    whitening = new AffineMap(kernels, arena, factors, new double[factors.length]);
    whitened = Panel.zeros(kernels, arena, maxRows, factors.length);
    rowSquares = new RowSquares(kernels, arena, maxRows);
  }

  void measure(int count) {
    block.project(count);
    if (rank > 0) {
      Arrays.fill(squares, 0);
      Arrays.fill(distances, 0);
      block.addResidualSquares(count, rank, squares, 0);
      whitening.apply(block.coordinates, 0, count, whitened, 0);
      rowSquares.addTo(whitened, count, distances, 0);
    }
  }
}
