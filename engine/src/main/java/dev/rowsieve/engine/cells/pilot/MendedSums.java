package dev.rowsieve.engine.cells.pilot;

import dev.rowsieve.engine.linalg.Basis;
import dev.rowsieve.engine.linalg.Cholesky;
import dev.rowsieve.engine.linalg.Svd;
import dev.rowsieve.engine.linalg.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;

/// Sums over mended rows z, each counted from a centre in a scale. They give the covariance along a
/// basis Ω, and from that its strongest directions, by Nyström's method.
///
/// @param lines ΩZᵀZ, one line for each direction of Ω, and then the [#EXTRA_LINES]
@SuppressWarnings("ArrayRecordComponent")
record MendedSums(double[][] basis, double[][] lines) {
  /// The sums of z, of z², and of the variances that replaced values lack; and the number of rows.
  static final int EXTRA_LINES = 4;

  /// Is added to every variance, so that the covariance has an inverse.
  private static final double RIDGE = 1e-9;

  /// The strongest directions of a covariance, the variances along them, and its diagonal.
  record Spectrum(double[][] directions, double[] variances, double[] diagonal) {}

  static void add(double[][] basis, double[] row, double[] lacking, double[][] lines) {
    int width = basis.length;
    double[] along = new double[width];
    Vectors.dots(basis, row, along);
    for (int k = 0; k < width; k++) {
      Vectors.addMultiple(lines[k], along[k], row);
    }
    Vectors.addMultiple(lines[width], 1, row);
    for (int column = 0; column < row.length; column++) {
      lines[width + 1][column] += row[column] * row[column];
    }
    Vectors.addMultiple(lines[width + 2], 1, lacking);
    lines[width + 3][0]++;
  }

  MendedSums plus(MendedSums other) {
    double[][] total = new double[lines.length][];
    for (int line = 0; line < total.length; line++) {
      total[line] = lines[line].clone();
      Vectors.addMultiple(total[line], 1, other.lines[line]);
    }
    return new MendedSums(basis, total);
  }

  int rowCount() {
    return (int) lines[basis.length + 3][0];
  }

  double mean(int column) {
    return average(0, column);
  }

  double variance(int column) {
    return Math.max(0, average(1, column) - mean(column) * mean(column)) + average(2, column);
  }

  private double average(int extraLine, int column) {
    return lines[basis.length + extraLine][column] / Math.max(1, rowCount());
  }

  /// Ω times the covariance.
  private double[][] products() {
    double[] mean = new double[basis[0].length];
    Arrays.setAll(mean, this::mean);
    double[] lacking = new double[mean.length];
    Arrays.setAll(lacking, column -> average(2, column) + RIDGE);
    double[][] products = new double[basis.length][];
    for (int k = 0; k < basis.length; k++) {
      products[k] = lines[k].clone();
      Vectors.scale(products[k], 1.0 / Math.max(1, rowCount()));
      Vectors.addMultiple(products[k], -Vectors.dot(basis[k], mean), mean);
      for (int column = 0; column < mean.length; column++) {
        products[k][column] += basis[k][column] * lacking[column];
      }
    }
    return products;
  }

  /// A better Ω, for rows whose columns are multiplied by `factors`.
  double[][] nextBasis(double[] factors, SplittableRandom random) {
    return new Basis(factors.length)
        .fillFrom(times(products(), factors), basis.length)
        .fillRandomly(random, basis.length)
        .vectors();
  }

  /// Of the rows with their columns multiplied by `factors`.
  Spectrum spectrum(double[] factors) {
    double[][] roots = products();
    double[][] inner = dots(roots, basis);
    for (int k = 0; k < inner.length; k++) {
      // More than rounding can take away, even where a few rows leave most directions empty.
      inner[k][k] +=
          RIDGE
              * (inner[k][k]
                  + Math.abs(Vectors.largest(lines[basis.length + 1])) / Math.max(1, rowCount()));
    }
    Cholesky.divide(inner, roots, RIDGE);
    Svd eigen = Svd.semidefinite(dots(times(roots, factors), roots));
    double[][] directions = Vectors.combine(eigen.right(), roots);
    for (int k = 0; k < directions.length; k++) {
      Vectors.scale(directions[k], 1 / Math.max(Vectors.norm(directions[k]), Double.MIN_NORMAL));
    }
    double[] diagonal = new double[factors.length];
    Arrays.setAll(diagonal, column -> variance(column) * factors[column] * factors[column]);
    return new Spectrum(directions, eigen.values(), diagonal);
  }

  /// The products of two sets of rows, which are known to be symmetric.
  private static double[][] dots(double[][] left, double[][] right) {
    double[][] dots = new double[left.length][left.length];
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j <= i; j++) {
        dots[i][j] = Vectors.dot(left[i], right[j]);
        dots[j][i] = dots[i][j];
      }
    }
    return dots;
  }

  /// Multiplies each column in place.
  private static double[][] times(double[][] rows, double[] factors) {
    for (double[] row : rows) {
      for (int column = 0; column < row.length; column++) {
        row[column] *= factors[column];
      }
    }
    return rows;
  }
}
