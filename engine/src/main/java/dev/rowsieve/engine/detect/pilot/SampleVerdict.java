package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Method;
import dev.rowsieve.engine.detect.Cut;
import dev.rowsieve.engine.detect.Figure;
import dev.rowsieve.engine.detect.Figures;
import dev.rowsieve.engine.detect.Gate;
import dev.rowsieve.engine.detect.GateRule;
import dev.rowsieve.engine.detect.Margins;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.GoodRowModel;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.spill.FigureBlock;
import dev.rowsieve.engine.spill.FigureTable;
import dev.rowsieve.engine.stats.Bulk;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/// What a [GoodRowModel] says of some rows of the sample, by their own cuts at the default options.
///
/// @param misfits the larger of each row's robust z-values for its residual and its leverage
@SuppressWarnings("ArrayRecordComponent")
record SampleVerdict(RowSet rows, List<Cut> cuts, byte[] flags, double[] misfits) {
  /// The least robust deviation of a level.
  private static final double LEAST_SPREAD = 0.1;

  private static final double WORST_MISFIT = 1e6;

  static SampleVerdict of(ScaledFits fits, RowSet rows, GoodRowModel model, double stretch)
      throws IOException {
    List<Figure> figures = Figures.of(Method.SUBSPACE);
    FigureBlock found =
        MeasurePass.inMemory(
            fits.workers(),
            fits.sample(),
            figures,
            MeasuringSetup.exact(model.standardizer(), model));
    byte[] flags = rows.flags();
    for (double[] column : found.columns()) {
      for (int row = 0; row < flags.length; row++) {
        column[row] = flags[row] == 0 ? column[row] : Double.NaN;
      }
    }
    // The norm is the model's, and is not known yet.
    List<Cut> cuts =
        new GateRule(
                fits.workers(),
                FitOptions.builder().build(),
                new Margins(fits.sample().precision(), 0, 0, 0),
                model)
            .cuts(
                Shard.of(FigureTable.of(found, 0)),
                figures.subList(1, figures.size()),
                null,
                stretch,
                rows.size());
    Gate.of(cuts).flag(found, 0, flags.length, flags);
    double[] misfits = new double[flags.length];
    Arrays.fill(misfits, Double.NEGATIVE_INFINITY);
    raise(misfits, rows, Figures.RESIDUAL, found, model.residualUnit());
    raise(misfits, rows, Figures.LEVERAGE, found, 1);
    return new SampleVerdict(rows, cuts, flags, misfits);
  }

  private static void raise(
      double[] misfits, RowSet rows, Figure figure, FigureBlock found, double unit) {
    double[] levels = figure.of(found).clone();
    for (int row : rows.rows()) {
      levels[row] = figure.level(levels[row] / unit);
    }
    Bulk bulk = rows.bulk(levels).atLeast(LEAST_SPREAD);
    for (int row : rows.rows()) {
      misfits[row] =
          Math.max(misfits[row], Math.min(bulk.deviationsAbove(levels[row]), WORST_MISFIT));
    }
  }

  RowSet passed(RowSet candidates) {
    return candidates.filter(row -> flags[row] == 0);
  }

  /// The `count` rows that fit best, where those of `first` come before all others.
  RowSet best(RowSet first, int count) {
    byte[] isLater = first.flags();
    double[] order = misfits.clone();
    for (int row : rows.rows()) {
      order[row] += 10 * WORST_MISFIT * isLater[row];
    }
    return rows.smallest(order, count);
  }
}
