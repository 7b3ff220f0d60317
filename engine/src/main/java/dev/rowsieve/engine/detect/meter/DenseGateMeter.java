package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.kernel.RowSweep;
import dev.rowsieve.engine.rows.Standardizer;
import java.lang.foreign.Arena;
import java.util.Arrays;

/// Measures blocks of dense rows against a [GoodRowModel], for one thread.
final class DenseGateMeter {
  /// What all threads share, in native memory.
  record Tables(
      GoodRowModel model, Panel terms, PackedBasis basis, Panel directions, Panel weights) {
    /// The same sweep takes the rows' norms as `forNorms` standardizes them.
    static Tables of(GoodRowModel model, Standardizer forNorms, Kernels kernels, Arena arena) {
      Precision precision = kernels.precision();
      int columnCount = forNorms.columnCount();
      double[][] terms = new double[4][columnCount];
      double[] weights = new double[columnCount];
      for (int column = 0; column < columnCount; column++) {
        terms[0][column] = model.standardizer().factor(column, precision);
        terms[1][column] = model.standardizer().offset(column, precision);
        terms[2][column] = forNorms.factor(column, precision);
        terms[3][column] = forNorms.offset(column, precision);
        weights[column] = 1 / model.spreads()[column];
      }
      double[][] directions = model.subspace().directions();
      return new Tables(
          model,
          Panel.of(kernels, arena, terms),
          new PackedBasis(kernels, arena, directions),
          Panel.of(kernels, arena, Arrays.copyOf(directions, model.subspace().rank())),
          Panel.of(kernels, arena, weights));
    }
  }

  private final Tables tables;
  private final Precision precision;
  private final RowSweep sweep;
  private final Projector projector;
  private final Panel standardized;
  private final Panel coordinates;
  private final RowCopier coordinateCopier;
  private final int stride;
  private final double[] y;
  private final RowEntries entries;

  DenseGateMeter(Tables tables, Kernels kernels, Arena arena, int maxRows) {
    this.tables = tables;
    precision = kernels.precision();
    int columnCount = tables.basis.columnCount();
    sweep = new RowSweep(kernels, arena, maxRows);
    projector = new Projector(kernels, arena, maxRows, tables.basis);
    standardized = Panel.zeros(kernels, arena, maxRows, columnCount);
    coordinates = Panel.zeros(kernels, arena, maxRows, tables.basis.width());
    stride = coordinates.stride();
    y = new double[maxRows * stride];
    coordinateCopier = new RowCopier(precision, y.length);
    entries = new RowEntries(precision, columnCount);
  }

  /// Measures the first `count` rows of `raw`, which has no gaps between rows. Returns their
  /// squared norms, which are valid until the next call.
  double[] measure(Panel raw, int count, RowGeometry found) {
    GoodRowModel model = tables.model;
    sweep.standardize(raw, count, tables.terms, standardized);
    projector.project(standardized, count, coordinates);
    sweep.compare(standardized, count, coordinates, tables.directions, tables.weights);
    coordinateCopier.load(coordinates.memory(), 0, y);
    for (int row = 0; row < count; row++) {
      finish(model, raw, row, found);
    }
    return sweep.norms;
  }

  private void finish(GoodRowModel model, Panel raw, int row, RowGeometry found) {
    found.residualSquares[row] = sweep.weighted[row];
    found.cellSquares[row] = sweep.largest[row];
    found.sizeSquares[row] = sweep.sizes[row] + model.grain();
    found.distanceSquares[row] = sweep.distances[row] + model.grain();
    found.runCosts[row] = 0;
    boolean mayBeKnown =
        model.known().mayKnow(raw.memory(), precision, (long) row * raw.columnCount());
    boolean mayHaveRuns = sweep.ties[row] != 0 || !model.runs().sparesDistinctValues();
    boolean isFitted =
        (mayBeKnown || mayHaveRuns)
            && found.inspect(model, row, entries.of(raw, row), 0, mayBeKnown, mayHaveRuns);
    found.finish(model, row, y, row * stride, isFitted);
  }
}
