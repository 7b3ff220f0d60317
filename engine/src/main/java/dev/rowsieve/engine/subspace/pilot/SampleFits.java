package dev.rowsieve.engine.subspace.pilot;

import dev.rowsieve.engine.detect.Margins;
import dev.rowsieve.engine.detect.MeasurePass;
import dev.rowsieve.engine.detect.meter.MeasuringSetup;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.subspace.RangeFinder;
import dev.rowsieve.engine.subspace.SvdEstimate;
import java.io.IOException;
import java.util.SplittableRandom;

/// The fits and measurements that a pilot makes of its sample, on the same kernels as the passes.
record SampleFits(Workers workers, Sample sample, boolean center, SplittableRandom random) {
  private static final int COLD_STEPS = 3;

  /// A start needs no more exact directions than this.
  private static final double TOLERANCE = 1e-4;

  /// The SVD of `rows`, by at most `maxSteps` range-finder steps from `basis`. The standardizer's
  /// divisors stay as they are.
  SvdEstimate fit(RowSet rows, Standardizer standardizer, double[][] basis, int rank, int maxSteps)
      throws IOException {
    return finder(rows)
        .converge(workers, standardizer, basis, fit -> fit.isWithin(TOLERANCE, rank), maxSteps);
  }

  /// The SVD of `rows`, starting from `known` and enough Gaussian directions to make `width`.
  SvdEstimate widen(RowSet rows, Standardizer standardizer, double[][] known, int width)
      throws IOException {
    double[][] basis =
        Basis.of(sample.columnCount(), known).fillRandomly(random, grant(width)).vectors();
    return fit(rows, standardizer, basis, basis.length, COLD_STEPS);
  }

  /// As many of `width` directions as the columns and the memory budget allow.
  int grant(int width) {
    return workers.widths().grant(Math.min(width, sample.columnCount()));
  }

  /// A fit to `rows`, with at least `width` directions if [#grant] allows that many.
  SvdEstimate atLeast(SvdEstimate fit, RowSet rows, int width) throws IOException {
    boolean wideEnough = fit.directions().length >= grant(width);
    return wideEnough ? fit : widen(rows, fit.standardizer(), fit.directions(), width);
  }

  private RangeFinder finder(RowSet rows) {
    return new RangeFinder(sample, RowFilter.of(rows.flags()), center, false);
  }

  /// Of every row.
  double[] norms(Standardizer standardizer) throws IOException {
    return MeasurePass.norms(workers, sample, MeasuringSetup.exact(standardizer, null));
  }

  Margins margins(SvdEstimate fit) {
    double deviation =
        fit.singularValues()[0] / Math.sqrt((double) fit.rowCount()) * fit.standardizer().unit();
    return new Margins(sample.precision(), fit.standardizer().centreNorm(), 0, deviation);
  }
}
