package dev.rowsieve.engine.synthetic;

import dev.rowsieve.engine.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.LongStream;

/// The noise-free matrix B = UV, with standard normal U and V. Only V is stored.
final class LowRankRows {
  private static final int MEDIAN_SAMPLE = 4095;
  private static final int SCAN_ROWS = 1 << 16;

  private final long seed;
  private final double[][] basis;

  LowRankRows(int rank, int columnCount, long seed) {
    this.seed = seed;
    basis = Draws.BASIS.normalMatrix(seed, rank, columnCount);
  }

  double[][] copyOfBasis() {
    double[][] copy = new double[basis.length][];
    Arrays.setAll(copy, i -> basis[i].clone());
    return copy;
  }

  /// Fills `coordinates` with a row of U, and `values` with that row of B.
  void row(long row, double[] coordinates, double[] values) {
    Draws.fillNormal(Draws.COORDINATES.at(seed, row), coordinates);
    combine(coordinates, basis, values);
  }

  /// The median norm of the first few thousand rows.
  double medianNorm(long rowCount) {
    double[][] gram = gram();
    double[] coordinates = new double[basis.length];
    double[] norms = new double[(int) Math.min(rowCount, MEDIAN_SAMPLE)];
    Arrays.setAll(norms, row -> normOfRow(row, gram, coordinates));
    Arrays.sort(norms);
    return norms[norms.length / 2];
  }

  /// The largest norm of a row that is not bad, from a scan of U alone.
  double largestCleanNorm(long rowCount, BadRows badRows) {
    double[][] gram = gram();
    return LongStream.range(0, Math.ceilDiv(rowCount, SCAN_ROWS))
        .parallel()
        .mapToDouble(
            chunk -> {
              double[] coordinates = new double[basis.length];
              double largest = 0;
              long end = Math.min(rowCount, (chunk + 1) * SCAN_ROWS);
              for (long row = chunk * SCAN_ROWS; row < end; row++) {
                double norm = normOfRow(row, gram, coordinates);
                if (norm > largest && !badRows.contains(row)) {
                  largest = norm;
                }
              }
              return largest;
            })
        .max()
        .orElse(0);
  }

  /// ‖uV‖ = √(u·VVᵀ·uᵀ).
  private double normOfRow(long row, double[][] gram, double[] u) {
    Draws.fillNormal(Draws.COORDINATES.at(seed, row), u);
    double square = 0;
    for (int i = 0; i < u.length; i++) {
      square += u[i] * dot(gram[i], u);
    }
    return Math.sqrt(Math.max(square, 0));
  }

  private double[][] gram() {
    double[][] gram = new double[basis.length][basis.length];
    for (int i = 0; i < basis.length; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = dot(basis[i], basis[j]);
        gram[j][i] = gram[i][j];
      }
    }
    return gram;
  }

  /// Sets `values` to `weights` · `rows`.
  static void combine(double[] weights, double[][] rows, double[] values) {
    Arrays.fill(values, 0);
    for (int i = 0; i < weights.length; i++) {
      Vectors.addMultiple(values, weights[i], rows[i]);
    }
  }

  /// One sum from left to right, so that a seed's matrix stays as it is if [Vectors#dot] is tuned.
  static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
