package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.linalg.Roundoff;
import dev.rowsieve.engine.linalg.Svd;
import dev.rowsieve.engine.rows.Standardizer;
import java.util.Arrays;

/// The exact SVD of narrow rows, from ÂᵀÂ. That takes n²/2 multiplications a row, against 2·n·l for
/// a range-finder step. But it squares the condition number, so it suits only a spectrum whose
/// wanted part is nearly level.
public final class CovarianceStep {
  /// Beyond this, the dense decomposition costs more than the pass saves.
  private static final int MOST_COLUMNS = 128;

  /// How much steeper than its sample's the input's spectrum may turn out, in squares.
  private static final double SAMPLING_MARGIN = 4;

  private CovarianceStep() {}

  /// Whether it is faster than a step of `width` directions, and as exact, for rows like those of
  /// `sample`.
  public static boolean suits(SvdEstimate sample, int rank, int width, Precision precision) {
    int columnCount = sample.directions()[0].length;
    double[] values = sample.singularValues();
    return columnCount <= Math.min(MOST_COLUMNS, 4L * width)
        && rank <= values.length
        && error(values, rank - 1, precision) <= allowedError(precision);
  }

  /// Whether the first `rank` values that [#solve] gave need no range-finder step.
  public static boolean resolves(SvdEstimate estimate, int rank, Precision precision) {
    return estimate.error(rank) <= SAMPLING_MARGIN * allowedError(precision);
  }

  /// The first `width` directions, from the sums for Ω = I.
  public static SvdEstimate solve(
      RangeSums sums,
      Standardizer standardizer,
      int width,
      Precision precision,
      boolean center,
      boolean scale) {
    ColumnMoments columns = new ColumnMoments(sums, standardizer, precision, center, scale);
    int columnCount = sums.width();
    double[][] scatter = new double[columnCount][columnCount];
    double[][] axes = new double[columnCount][columnCount];
    for (int i = 0; i < columnCount; i++) {
      axes[i][i] = 1;
      for (int j = 0; j < columnCount; j++) {
        scatter[i][j] =
            (sums.gram(i, j) - sums.columnSum(i) * columns.shift[j])
                * columns.stretch[i]
                * columns.stretch[j];
      }
    }
    Svd eigen = Svd.semidefinite(scatter);
    double[] values = Arrays.copyOf(eigen.values(), width);

    for (int j = 0; j < width; j++) {
      values[j] = Math.sqrt(values[j]);
    }
    double[][] directions =
        new Basis(columnCount).fillFrom(eigen.right(), width).fillFrom(axes, width).vectors();
    return new SvdEstimate(
        columns.standardizer,
        columns.modelScale,
        sums.rowCount(),
        directions,
        values,
        j -> error(values, j, precision),
        columns.totalSquares,
        true);
  }

  private static double error(double[] values, int index, Precision precision) {
    return values[index] == 0
        ? 1
        : Math.min(1, Roundoff.of(precision) * Math.pow(values[0] / values[index], 2));
  }

  private static double allowedError(Precision precision) {
    return Math.max(32 * Roundoff.of(precision), 1e-11);
  }
}
