package dev.rowsieve.engine.cells;

import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.stats.Normal;
import java.io.Serializable;

/// What a row's other cells say of each cell: a normal distribution with a few common factors, and
/// noise of its own in each column. With values counted in noise deviations from the centre, the
/// inverse of its covariance is I − UᵀU.
///
/// @param noise each column's own standard deviation, which is above 0
/// @param loadings U, one row for each factor
/// @param scatter how much of `noise` the column's cells really show, from 0 to 1. A value that is
///   drawn for the gate gets this much
/// @param limits the score beyond which a cell is wrong
@SuppressWarnings("ArrayRecordComponent")
public record CellModel(
    double[] centre,
    double[] noise,
    double[][] loadings,
    double[] scatter,
    double[] limits,
    ColumnRanges ranges)
    implements Serializable {
  /// The most factors.
  public static final int MOST_RANK = 64;

  /// The chance that a row of normal data has a cell beyond [#leastLimit].
  private static final double FALSE_ROWS = 3e-4;

  /// The limit for normal noise.
  public static double leastLimit(int columnCount) {
    return Normal.exceededWith(FALSE_ROWS / 2 / Math.max(columnCount, 32));
  }

  /// A row of U. `variance` lies along the unit vector `direction`, in noise variances and with the
  /// noise included.
  public static double[] loading(double[] direction, double variance) {
    double[] loading = direction.clone();
    Vectors.scale(loading, Math.sqrt(Math.max(0, 1 - 1 / variance)));
    return loading;
  }

  public int columnCount() {
    return centre.length;
  }

  /// A row with fewer values than this cannot be judged.
  public int fewestCells() {
    return Math.max(columnCount() > 2 ? 2 : 1, Math.ceilDiv(columnCount(), 4));
  }

  public CellModel with(double[] otherScatter, double[] otherLimits) {
    return new CellModel(centre, noise, loadings, otherScatter, otherLimits, ranges);
  }

  /// Whether it was learnt from the cells, and not just implied by a model of whole rows.
  public boolean isLearnt() {
    return Vectors.largest(scatter) > 0;
  }
}
