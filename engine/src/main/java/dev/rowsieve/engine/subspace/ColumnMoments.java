package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.linalg.Roundoff;
import dev.rowsieve.engine.rows.Standardizer;

/// The mean and scale of the rows that a pass summed.
///
/// The pass subtracted a nearby centre first. What is left of the mean is small, so taking it out
/// of the sums afterwards does not cancel.
final class ColumnMoments {
  /// Standardizes by the rows' own mean and scale.
  final Standardizer standardizer;

  /// The standardizer's divisors, but 1 for a constant column.
  final double[] modelScale;

  /// Each column's mean as the pass saw it; zeros without centring.
  final double[] shift;

  /// What takes a column from the pass's scale to the rows' own; 0 for a constant column.
  final double[] stretch;

  /// At the rows' own scale, each column's sum of squares as it was stored, before any centring.
  final double[] storedSquares;

  /// The same, after centring.
  final double[] squares;

  final double totalSquares;

  ColumnMoments(
      RangeSums sums, Standardizer seen, Precision precision, boolean center, boolean scale) {
    int columnCount = seen.centre().length;
    double rows = (double) sums.rowCount();
    double[] mean = new double[columnCount];
    double[] divisor = new double[columnCount];
    double unit = scale ? 1 : seen.unit();
    modelScale = new double[columnCount];
    shift = new double[columnCount];
    stretch = new double[columnCount];
    storedSquares = new double[columnCount];
    squares = new double[columnCount];
    double total = 0;
    for (int column = 0; column < columnCount; column++) {
      double factor = seen.factor(column, precision);
      shift[column] = center ? sums.columnSum(column) / rows : 0;
      double level = shift[column] - seen.offset(column, precision);
      double meanSquare = sums.columnSquares(column) / rows;
      double variance = meanSquare - shift[column] * shift[column];
      double deviation = Math.sqrt(Math.max(0, variance));
      boolean constant =
          variance <= 64 * Roundoff.of(precision) * meanSquare
              || (scale && deviation <= 2 * Roundoff.of(precision) * Math.abs(level));
      mean[column] = center ? level / factor : 0;
      // In a further pass, what rounding leaves of a huge constant must not overflow.
      double ownScale = constant ? Math.max(1, Math.abs(mean[column])) : deviation / factor;
      divisor[column] = scale ? ownScale : seen.divisor()[column];
      modelScale[column] = constant ? 1 : divisor[column];
      stretch[column] = constant ? 0 : 1 / (factor * divisor[column] * unit);
      squares[column] = rows * Math.pow(deviation * stretch[column], 2);
      storedSquares[column] = squares[column] + rows * Math.pow(level * stretch[column], 2);
      total += squares[column];
    }
    standardizer = new Standardizer(mean, divisor, unit);
    totalSquares = total;
  }
}
