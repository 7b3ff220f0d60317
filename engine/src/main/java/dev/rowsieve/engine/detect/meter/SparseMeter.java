package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.rows.SparseProjection;
import dev.rowsieve.engine.rows.SparseRows;
import dev.rowsieve.engine.subspace.Subspace;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/// Measures sparse rows for one thread, in time proportional to their entries. A row whose figures
/// would overflow or cancel is measured by the dense kernels instead.
public final class SparseMeter {

  /// Below this share of the squared norm, ‖a‖² − ‖y‖² keeps too few digits for float64 input.
  private static final double LEAST_SAFE_SHARE = 1e-11;

  /// What all threads' meters share of a setup.
  public static final class Shared {
    /// Onto the directions of the setup's subspace.
    public final SparseProjection projection;

    private final MeasuringSetup setup;
    private final Precision precision;
    private final @Nullable SparseGateMeter gate;

    public Shared(MeasuringSetup setup, Precision precision) {
      this.setup = setup;
      this.precision = precision;
      projection =
          new SparseProjection(
              setup.standardizer(), precision, setup.subspaceOrNone().directions());
      GoodRowModel model = setup.goodRows();
      gate = model == null ? null : new SparseGateMeter(model, precision);
    }
  }

  /// Of the last block, as [SparseProjection#project] leaves them.
  public final double[] coordinates;

  private final SparseProjection projection;
  private final MeasuringSetup setup;
  private final Subspace subspace;
  private final Precision precision;
  private final Arena arena;
  private final RowGeometry geometry;
  private final @Nullable SparseGateMeter gate;
  private final double[] gateCoordinates;
  private @Nullable Dense dense;

  private record Dense(Panel raw, RowMeter meter) {}

  public SparseMeter(Shared shared, Arena arena) {
    this.arena = arena;
    projection = shared.projection;
    setup = shared.setup;
    precision = shared.precision;
    gate = shared.gate;
    subspace = setup.subspaceOrNone();
    coordinates = new double[SparseRows.BLOCK_ROWS * projection.stride];
    geometry = new RowGeometry(SparseRows.BLOCK_ROWS, setup.goodRows());
    gateCoordinates = gate == null ? new double[0] : gate.newCoordinates(SparseRows.BLOCK_ROWS);
  }

  /// The result is valid until the next call.
  public RowGeometry measure(SparseRows.Block block) {
    double unit = setup.standardizer().unit();
    for (int row = 0; row < block.rowCount(); row++) {
      if (gate != null) {
        gate.measure(block, row, gateCoordinates, geometry, row);
      }
      double square = projection.normSquare(block, row);
      projection.project(block, row, coordinates);
      geometry.norms[row] = Math.min(Math.sqrt(square) * unit, Double.MAX_VALUE);
      boolean isEmpty = square == 0 && block.starts()[row] == block.starts()[row + 1];
      boolean inRange = isEmpty || (square >= 0x1p-800 && square <= 0x1p900);
      if (!inRange || (subspace.rank() > 0 && !storeMisfit(row, square))) {
        measureDensely(block, row);
      }
    }
    return geometry;
  }

  /// False if the residual cancels.
  private boolean storeMisfit(int row, double normSquare) {
    double square = normSquare;
    double distance = 0;
    for (int j = 0; j < subspace.rank(); j++) {
      double along = coordinates[row * projection.stride + j];
      double value = subspace.singularValues()[j];
      square -= along * along;
      distance += value > 0 ? (along / value) * (along / value) : 0;
    }

    geometry.misfits[row] =
        Math.cbrt(Math.max(0, square) / subspace.inflation(distance))
            * Subspace.misfit(setup.standardizer().unit());
    return precision == Precision.FLOAT32 || square >= LEAST_SAFE_SHARE * normSquare;
  }

  private void measureDensely(SparseRows.Block block, int row) {
    if (dense == null) {
      Kernels kernels = Kernels.best(precision);
      MeasuringSetup withoutGate =
          new MeasuringSetup(setup.standardizer(), setup.sketch(), 0, setup.subspace(), null);
      dense =
          new Dense(
              Panel.gapless(kernels, arena, 1, projection.factors.length),
              new RowMeter(new RowMeter.Shared(withoutGate, kernels, arena), arena, 1));
    }
    dense.raw.clearRow(0, 0);
    for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
      precision.set(dense.raw.memory(), block.columns()[at], block.values()[at]);
    }
    RowGeometry found = dense.meter.measure(dense.raw, 1);
    geometry.norms[row] = found.norms[0];
    geometry.misfits[row] = found.misfits[0];
  }
}
