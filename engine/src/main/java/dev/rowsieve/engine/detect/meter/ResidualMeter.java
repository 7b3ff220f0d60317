package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowSquares;
import dev.rowsieve.engine.linalg.Roundoff;
import dev.rowsieve.engine.subspace.RangeBlock;
import dev.rowsieve.engine.subspace.Subspace;
import java.lang.foreign.Arena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Measures how far the rows of a block lie from a subspace, and how far along it. For one thread.
///
/// A squared residual is ‖a‖² − ‖y‖², which costs nothing more but cancels when a row fits well.
/// Where its rounding error could come near the residuals' own scatter, about 1/√n of their size,
/// the difference a − yΩᵀ is formed in full. Each row's figures depend on that row alone.
final class ResidualMeter {
  /// The error of ‖a‖² − ‖y‖² stays within this many roundoffs of ‖a‖².
  private static final double ROUNDOFFS = 4;

  private static final double LARGEST_ERROR = 0.02;

  /// Where the caller puts the rows. It holds their coordinates after [#measure].
  final RangeBlock block;

  /// Each row's squared residual.
  final double[] squares;

  /// Each row's Σ (coordinate / singular value)².
  final double[] distances;

  private final Kernels kernels;
  private final Arena arena;
  private final Subspace subspace;
  private final int rank;
  private final double leastSafeShare;
  private final AffineMap truncation;
  private final AffineMap whitening;
  private final Panel mapped;
  private final RowSquares rowSquares;
  private final double[] fullSquares;
  private @Nullable Panel directions;

  ResidualMeter(Kernels kernels, Arena arena, int maxRows, Subspace subspace, PackedBasis basis) {
    this.kernels = kernels;
    this.arena = arena;
    this.subspace = subspace;
    block = new RangeBlock(kernels, arena, maxRows, basis);
    squares = new double[maxRows];
    distances = new double[maxRows];
    fullSquares = new double[maxRows];
    rank = subspace.rank();
    double allowedError = Math.min(LARGEST_ERROR, 0.5 / Math.sqrt(basis.columnCount()));
    leastSafeShare = Math.max(ROUNDOFFS * Roundoff.of(kernels.precision()) / allowedError, 1e-9);
    double[] ones = new double[basis.width()];
    double[] inverses = new double[basis.width()];
    for (int j = 0; j < rank; j++) {
      double value = subspace.singularValues()[j];
      ones[j] = 1;
      inverses[j] = value > 0 ? 1 / value : 0;
    }
    truncation = new AffineMap(kernels, arena, ones, new double[ones.length]);
    whitening = new AffineMap(kernels, arena, inverses, new double[ones.length]);
    mapped = Panel.zeros(kernels, arena, maxRows, ones.length);
    rowSquares = new RowSquares(kernels, arena, maxRows);
  }

  /// `normSquares` are the rows' exact squared norms.
  void measure(int count, double[] normSquares) {
    block.project(count);
    if (rank == 0) {
      return;
    }
    rowSquares.map(whitening, block.coordinates, count, mapped, distances);
    rowSquares.map(truncation, block.coordinates, count, mapped, squares);
    boolean cancels = false;
    for (int row = 0; row < count; row++) {
      squares[row] = normSquares[row] - squares[row];
      cancels |= squares[row] < leastSafeShare * normSquares[row];
    }
    if (cancels) {
      if (directions == null) {
        directions = Panel.of(kernels, arena, Arrays.copyOf(subspace.directions(), rank));
      }
      Arrays.fill(fullSquares, 0);
      block.addResidualSquares(count, directions, fullSquares);
      for (int row = 0; row < count; row++) {
        squares[row] =
            squares[row] < leastSafeShare * normSquares[row] ? fullSquares[row] : squares[row];
      }
    }
  }
}
