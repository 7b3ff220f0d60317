package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.detect.meter.GateSubspace;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.KnownRows;
import dev.rowsieve.engine.detect.meter.RunCosts;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.stats.Quickselect;
import java.io.IOException;
import java.util.Arrays;

/// Turns a [ScaledFit] into a [GoodRowModel], by measuring how the fitted rows scatter about it.
///
/// @param survey the fit in whose columns the `groups` were found
/// @param known with the filter of the whole sample
/// @param scales whether the model's units are those of scaled columns
record Calibration(
    ScaledFits fits,
    SampleRows rows,
    ScaledFit survey,
    SeparateGroups groups,
    KnownRows known,
    boolean byEntries,
    boolean scales) {
  /// A column's spread is at least this share of the size of its large residuals, so that a column
  /// which is mostly quiet, such as a rare pixel, is not judged by its quiet rows.
  private static final double TAIL_SPREAD = 0.8;

  /// The lines of the residuals' sums, which follow those of [RunCosts#count].
  private static final int SQUARES = RunCosts.LINES;

  private static final int FOURTH_POWERS = SQUARES + 1;

  GoodRowModel model(ScaledFit fit) throws IOException {
    Sample sample = fits.sample();
    int n = sample.columnCount();
    int rowCount = fit.rows().size();
    Residuals residuals = Residuals.of(fits, fit);
    double[][] sums = sumResiduals(residuals);
    double[] spreads = new double[n];
    double[] floors = new double[n];
    for (int j = 0; j < n; j++) {
      double squares = sums[SQUARES][j];
      spreads[j] =
          squares == 0
              ? 0
              : Math.max(
                  Math.sqrt(squares / rowCount),
                  TAIL_SPREAD * Math.sqrt(sums[FOURTH_POWERS][j] / squares));
      double offset = Math.abs(fit.standardizer().centre()[j]) / fit.standardizer().divisor()[j];
      floors[j] = Math.max(fit.jitter()[j], ScaledFits.ROUNDING + 4 * 0x1p-24 * offset);
    }
    // A column that the subspace happens to fit well is not held to a stricter standard than most.
    double usual = Quickselect.lowMedian(spreads.clone(), n);
    double[] inModelUnits = new double[n];
    for (int j = 0; j < n; j++) {
      spreads[j] = Math.max(Math.max(spreads[j], usual), floors[j]);
      inModelUnits[j] = spreads[j] / Math.sqrt(n) * (scales ? 1 : fit.standardizer().divisor()[j]);
    }
    return new GoodRowModel(
        fit.standardizer(),
        subspace(fit, floors),
        spreads,
        residuals.widestSpread(spreads),
        Math.clamp(Vectors.norm(inModelUnits), 0x1p-1020, 0x1p1020),
        rows.repeats() ? 1 : 0,
        byEntries,
        RunCosts.of(rowCount, sums),
        known.with(rows.hashesOf(fit.rows()), rows.standIns()));
  }

  /// The sums for each column.
  private double[][] sumResiduals(Residuals residuals) throws IOException {
    Sample sample = fits.sample();
    ScaledFit fit = residuals.fit();
    return sample.sum(
        fits.workers(),
        fit.rows(),
        FOURTH_POWERS + 1,
        sample.columnCount(),
        () -> {
          Sample.RowLoader loader = sample.newLoader(fit.standardizer());
          return (row, sums) -> {
            double[] residual = loader.standardized(row);
            residuals.subtractFit(row, residual);
            addPowers(residual, sums[SQUARES], sums[FOURTH_POWERS]);
            RunCosts.count(loader.raw(), sums);
          };
        });
  }

  private static void addPowers(double[] values, double[] squares, double[] fourthPowers) {
    for (int j = 0; j < values.length; j++) {
      double square = values[j] * values[j];
      squares[j] += square;
      fourthPowers[j] += square * square;
    }
  }

  /// `floors` are the least deviations of the columns.
  private GateSubspace subspace(ScaledFit fit, double[] floors) {
    int rank = fit.rank();
    int rowCount = fit.rows().size();
    double[] values = Arrays.copyOf(fit.values(), rank);
    double[] deviations = new double[rank];
    double[] floored = new double[floors.length];
    for (int j = 0; j < rank; j++) {
      for (int column = 0; column < floors.length; column++) {
        floored[column] = fit.directions()[j][column] * floors[column];
      }
      deviations[j] = Math.max(values[j] / Math.sqrt(rowCount), Vectors.norm(floored));
    }
    Standardizer from = survey.standardizer();
    Standardizer to = fit.standardizer();
    double[] offsets = new double[groups.origins().length];
    double[][] directions = fit.leading(rank + offsets.length);
    for (int g = 0; g < offsets.length; g++) {
      directions[rank + g] = new double[floors.length];
      offsets[g] = -groups.origins()[g];
      for (int column = 0; column < floors.length; column++) {
        double weight = groups.directions()[g][column] / from.divisor()[column];
        directions[rank + g][column] = weight * to.divisor()[column];
        offsets[g] += weight * (to.centre()[column] - from.centre()[column]);
      }
    }
    int restCount = Math.max(0, fit.varying() - rank);
    double rest =
        Math.max(0, fit.total() - Vectors.dot(values, values)) / rowCount / Math.max(1, restCount);
    return new GateSubspace(directions, values, deviations, offsets, rowCount, rest, restCount);
  }
}
