package dev.rowsieve.engine.pass;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import java.lang.foreign.Arena;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Measures sparse rows for one thread, in time proportional to their entries. A row whose figures
/// would overflow or cancel is measured by the dense kernels instead.
final class SparseMeter {
  static final int BLOCK_ROWS = 512;

  /// Below this share of the squared norm, ‖a‖² − ‖y‖² keeps too few digits for float64 input.
  private static final double LEAST_SAFE_SHARE = 1e-11;

  /// Of the last block, as [SparseProjection#project] leaves them.
  final double[] coordinates;

  private final SparseProjection projection;
  private final Gauge gauge;
  private final Subspace subspace;
  private final Precision precision;
  private final Arena arena;
  private final Measures measures;
  private @Nullable Dense dense;

  private record Dense(Panel raw, RowMeter meter) {}

  SparseMeter(SparseProjection projection, Gauge gauge, Precision precision, Arena arena) {
    this.projection = projection;
    this.gauge = gauge;
    this.precision = precision;
    this.arena = arena;
    subspace = gauge.subspaceOrNone();
    coordinates = new double[BLOCK_ROWS * projection.stride];
    measures =
        new Measures(new double[BLOCK_ROWS], new double[gauge.hasResiduals() ? BLOCK_ROWS : 0]);
  }

  /// The figures are valid until the next call.
  Measures measure(SparseRows.Block block, long firstRow) {
    double unit = gauge.frame().unit();
    for (int row = 0; row < block.rowCount(); row++) {
      double square = projection.normSquare(block, row);
      projection.project(block, row, coordinates);
      measures.norms()[row] = Math.min(Math.sqrt(square) * unit, Double.MAX_VALUE);
      boolean isEmpty = square == 0 && block.starts()[row] == block.starts()[row + 1];
      boolean inRange = isEmpty || (square >= 0x1p-800 && square <= 0x1p900);
      if (!inRange || (gauge.hasResiduals() && !storeMisfit(row, firstRow + row, square))) {
        measureDensely(block, row, firstRow + row);
      }
    }
    return measures;
  }

  /// False if the residual cancels.
  private boolean storeMisfit(int row, long rowNumber, double normSquare) {
    double square = normSquare;
    double distance = 0;
    for (int j = 0; j < subspace.rank(); j++) {
      double along = coordinates[row * projection.stride + j];
      double value = subspace.singularValues()[j];
      square -= along * along;
      distance += value > 0 ? (along / value) * (along / value) : 0;
    }
    boolean fitted = Arrays.binarySearch(subspace.fittedRows(), rowNumber) >= 0;
    measures.misfits()[row] =
        Measures.misfitOfSquare(Math.max(0, square) / subspace.inflation(distance, fitted))
            * Measures.misfit(gauge.frame().unit());
    return precision == Precision.FLOAT32 || square >= LEAST_SAFE_SHARE * normSquare;
  }

  private void measureDensely(SparseRows.Block block, int row, long rowNumber) {
    if (dense == null) {
      Kernels kernels = Kernels.best(precision);
      dense =
          new Dense(
              Panel.gapless(kernels, arena, 1, projection.factors.length),
              RowMeter.alone(kernels, arena, 1, gauge));
    }
    dense.raw.clearRow(0, 0);
    for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
      precision.set(dense.raw.memory(), block.columns()[at], block.values()[at]);
    }
    dense.meter.measure(dense.raw, rowNumber, 1);
    dense.meter.measures().copyTo(measures, row, 1);
  }
}
