package dev.rowsieve.engine.model;

import dev.rowsieve.engine.cells.CellModel;
import dev.rowsieve.engine.cells.ColumnRanges;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.meter.GateSubspace;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.linalg.Svd;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.Standardizer;
import java.util.Arrays;
import java.util.Objects;

/// The [CellModel] that a fit implies, if it did not learn one. The rows of such a fit had no
/// filled values, so it draws none with scatter.
final class ImpliedCells {
  /// In deviations of the column.
  private static final double RANGE = 10;

  private static final double LEAST_NOISE = 1e-3;

  /// The components were not chosen to explain single cells, so their limit is this much wider.
  private static final double COMPONENT_MARGIN = 1.5;

  private ImpliedCells() {}

  static CellModel of(FittedModel model) {
    GoodRowModel goodRows = model.scoring().setup().goodRows();
    return goodRows == null ? ofComponents(model) : ofGate(goodRows, model.scoring().gate());
  }

  /// A cell is wrong about where the gate would flag its row.
  private static CellModel ofGate(GoodRowModel goodRows, Gate gate) {
    int n = goodRows.spreads().length;
    GateSubspace subspace = goodRows.subspace();
    // The spreads allow for tails, so the usual residual is only this share of them.
    double usual =
        Math.clamp(
            Objects.requireNonNull(gate.limit(Figures.RESIDUAL)).bulk().median()
                / goodRows.residualUnit()
                / Math.sqrt(n),
            0.1,
            1);
    double[] noise = goodRows.spreads().clone();
    Vectors.scale(noise, usual * Math.sqrt((double) n / Math.max(1, n - subspace.rank())));
    double[][] factors = new double[subspace.rank()][];
    for (int k = 0; k < factors.length; k++) {
      factors[k] =
          factor(subspace.directions()[k], subspace.deviations()[k], subspace.restVariance());
    }
    double limit = Objects.requireNonNull(gate.limit(Figures.CELL)).upper() / usual;
    Standardizer standardizer = goodRows.standardizer();
    return of(
        standardizer.centre(),
        standardizer.divisor(),
        factors,
        noise,
        Math.max(limit, CellModel.leastLimit(n)));
  }

  private static CellModel ofComponents(FittedModel model) {
    int n = model.columnCount();
    int rank = Math.min(Math.min(model.rank(), CellModel.MOST_RANK), 2 * n / 3);
    double[] deviations = model.deviations();
    // All is counted in the first component's deviation, whose square could overflow.
    double unit = deviations[0] > 0 ? deviations[0] : 1;
    double rest = 1;
    for (int k = 0; k < rank; k++) {
      rest -= model.shares()[k];
    }
    double variance =
        Math.max(
            model.shares()[0] > 0 ? rest / model.shares()[0] / (n - rank) : 0,
            LEAST_NOISE * LEAST_NOISE / n);
    double[][] factors = new double[rank][];
    Arrays.setAll(factors, k -> factor(model.components()[k], deviations[k] / unit, variance));
    double[] noise = new double[n];
    Arrays.fill(noise, Math.sqrt(variance));
    double[] scale = model.scale();
    Vectors.scale(scale, unit);
    return of(model.mean(), scale, factors, noise, COMPONENT_MARGIN * CellModel.leastLimit(n));
  }

  private static double[] factor(double[] direction, double deviation, double noiseVariance) {
    double[] factor = direction.clone();
    Vectors.scale(factor, Math.sqrt(Math.max(0, deviation * deviation - noiseVariance)));
    return factor;
  }

  /// `factors` and `noise` are in units of `scale`, and are changed.
  private static CellModel of(
      double[] centre, double[] scale, double[][] factors, double[] noise, double limit) {
    int n = centre.length;
    ColumnRanges ranges = ColumnRanges.zeros(n);
    for (int column = 0; column < n; column++) {
      double variance = noise[column] * noise[column];
      for (double[] factor : factors) {
        variance += factor[column] * factor[column];
        factor[column] /= noise[column];
      }
      double reach = RANGE * Math.sqrt(variance) * scale[column];
      ranges.low()[column] = Vectors.saturated(centre[column] - reach);
      ranges.high()[column] = Vectors.saturated(centre[column] + reach);
      noise[column] = Math.clamp(noise[column] * scale[column], 0x1p-1000, Double.MAX_VALUE);
    }
    Svd svd = Svd.of(factors);
    double[][] loadings = new double[svd.values().length][];
    Arrays.setAll(
        loadings, k -> CellModel.loading(svd.right()[k], 1 + svd.values()[k] * svd.values()[k]));
    double[] limits = new double[n];
    Arrays.fill(limits, limit);
    return new CellModel(centre, noise, loadings, new double[n], limits, ranges);
  }
}
