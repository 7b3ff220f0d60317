package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.linalg.Svd;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.RowSet;
import dev.rowsieve.engine.sample.Sample;
import dev.rowsieve.engine.subspace.CoordinatePass;
import dev.rowsieve.engine.subspace.RangeFinder;
import dev.rowsieve.engine.subspace.SvdEstimate;
import java.io.IOException;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/// Makes the [ScaledFit]s of one sample.
///
/// @param steps for each column, the size of a distance from the median that is not 0
/// @param givenRank the rank that the user fixed, or 0
@SuppressWarnings("ArrayRecordComponent")
record ScaledFits(
    Workers workers,
    Sample sample,
    ColumnProfile profile,
    double[] steps,
    int givenRank,
    SplittableRandom random) {
  /// The directions of a first fit.
  static final int START_WIDTH = 30;

  /// In standardized values. It is that of float32 whatever the type, since float64 files often
  /// hold widened float32 values.
  static final double ROUNDING = 256 * 0x1p-24;

  /// A column with this chance of a tie moves in whole steps.
  private static final double TIED = 0.1;

  /// The most by which a column without such ties is lifted.
  private static final double MOST_LIFT = 20;

  /// Fits `rows` by `stepCount` range-finder steps from the directions of `before`.
  ///
  /// @param jitterShare the share of a step by which a tied column may be off
  ScaledFit fit(
      ColumnSums sums, RowSet rows, @Nullable ScaledFit before, double jitterShare, int stepCount)
      throws IOException {
    int n = sample.columnCount();
    double[] centre = new double[n];
    double[] scale = new double[n];
    double[] jitter = new double[n];
    double[] ofVarying = new double[n];
    int varying = 0;
    for (int j = 0; j < n; j++) {
      centre[j] = sums.mean(j);
      double tied = profile.ties()[j] / TIED;
      jitter[j] =
          jitterShare * Math.min(1, tied * Math.max(0.2, tied)) * Math.max(steps[j], sums.step(j));
      double rounding = 0x1p-23 * Math.abs(centre[j]);
      scale[j] = Math.max(sums.deviation(j), jitter[j]);
      scale[j] = scale[j] > rounding ? scale[j] : profile.typical()[j];
      ofVarying[varying] = scale[j];
      varying += sums.deviation(j) > rounding ? 1 : 0;
    }
    double[] among = varying == 0 ? scale : Arrays.copyOf(ofVarying, varying);
    Standardizer standardizer =
        new Standardizer(
                centre,
                ColumnProfile.lift(
                    scale, among, j -> profile.ties()[j] >= TIED ? Double.MAX_VALUE : MOST_LIFT),
                1)
            .asApplied(sample.precision());
    double total = 0;
    for (int j = 0; j < n; j++) {
      jitter[j] /= standardizer.divisor()[j];
      total += rows.size() * Math.pow(sums.deviation(j) / standardizer.divisor()[j], 2);
    }
    varying = Math.max(1, varying);
    int width = Math.max(START_WIDTH, (before == null ? givenRank : before.rank()) + 10);
    Svd svd =
        n <= GateRank.NARROW
            ? ofCovariance(rows, standardizer)
            : bySteps(rows, standardizer, start(before, standardizer), width, stepCount);
    int highest = GateRank.most(givenRank, n);
    int rank = GateRank.of(svd.values(), total, rows.size(), varying, givenRank, highest);
    if (svd.values().length < Math.min(Math.min(rows.size(), n), rank + 5)) {
      svd = bySteps(rows, standardizer, svd.right(), GatePilot.mostWidth(givenRank, n), 2);
      if (svd.values().length < Math.min(Math.min(rows.size(), n), highest + 10)) {
        // The memory budget has room for no more.
        highest = svd.values().length - 10;
      }
      rank = GateRank.of(svd.values(), total, rows.size(), varying, givenRank, highest);
    }
    return new ScaledFit(
        rows, standardizer, jitter, varying, svd.right(), svd.values(), rank, total);
  }

  ScaledFit fit(RowSet rows, ScaledFit before, double jitterShare, int stepCount)
      throws IOException {
    return fit(ColumnSums.of(workers, sample, rows, profile), rows, before, jitterShare, stepCount);
  }

  private static double[][] start(@Nullable ScaledFit before, Standardizer standardizer) {
    return before == null
        ? new double[0][]
        : standardizer.directionsFrom(before.standardizer(), before.directions());
  }

  private Svd bySteps(
      RowSet rows, Standardizer standardizer, double[][] start, int wanted, int stepCount)
      throws IOException {
    int width =
        workers.widths().grant(Math.min(wanted, Math.min(rows.size(), sample.columnCount())));
    double[][] basis =
        new Basis(sample.columnCount())
            .fillFrom(start, width)
            .fillRandomly(random, width)
            .vectors();
    SvdEstimate fit =
        new RangeFinder(sample, RowFilter.of(rows.flags()), true, false)
            .converge(workers, standardizer, basis, _ -> false, stepCount);
    return aboveRounding(fit.singularValues(), fit.directions(), rows);
  }

  /// Exact, and in doubles, since the weakest directions of narrow rows tell the most.
  private Svd ofCovariance(RowSet rows, Standardizer standardizer) throws IOException {
    int n = sample.columnCount();
    double[][] gram =
        sample.sum(
            workers,
            rows,
            n,
            n,
            () -> {
              Sample.RowLoader loader = sample.newLoader(standardizer);
              return (row, lines) -> Vectors.addOuterProduct(lines, loader.standardized(row));
            });
    Svd eigen = Svd.semidefinite(gram);
    double[] values = Arrays.copyOf(eigen.values(), n);
    Arrays.setAll(values, j -> Math.sqrt(values[j]));
    return aboveRounding(
        values, Basis.of(n, eigen.right()).fillRandomly(random, n).vectors(), rows);
  }

  private static Svd aboveRounding(double[] values, double[][] directions, RowSet rows) {
    Arrays.setAll(values, j -> Math.max(values[j], Math.sqrt(rows.size()) * ROUNDING));
    return new Svd(new double[0][], values, directions);
  }

  /// Every row's coordinates along the first `count` directions of a fit.
  double[][] coordinates(ScaledFit fit, int count) throws IOException {
    return CoordinatePass.run(workers, sample, fit.standardizer(), fit.leading(count));
  }
}
