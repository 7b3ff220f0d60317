package dev.rowsieve.engine.cells.pilot;

import dev.rowsieve.engine.cells.CellModel;

/// The factors and the noise of one covariance, in the scaling in which it was taken.
///
/// @param noise the standard deviation that is left in every column
/// @param unexplained each column's own variance beside the factors
@SuppressWarnings("ArrayRecordComponent")
record FactorFit(double[][] loadings, double noise, double[] unexplained) {
  /// Data without noise is held to a thousandth of a deviation.
  private static final double LEAST_VARIANCE = 1e-6;

  /// A direction counts if it is this many times as strong as pure noise would make it.
  private static final double ABOVE_NOISE = 1.3;

  private static final int ROWS_PER_FACTOR = 8;

  /// Takes every direction that stands above the noise, while that leaves a third of the `varying`
  /// columns to check the others.
  static FactorFit of(MendedSums.Spectrum spectrum, int rowCount, int varying) {
    double[] variances = spectrum.variances();
    int most =
        Math.min(
            Math.min(CellModel.MOST_RANK, variances.length),
            Math.min(2 * varying / 3, rowCount / ROWS_PER_FACTOR));
    double edge =
        ABOVE_NOISE * Math.pow(1 + Math.sqrt((double) varying / Math.max(1, rowCount)), 2);
    double rest = 0;
    for (double variance : spectrum.diagonal()) {
      rest += variance;
    }
    int rank = 0;
    while (rank < most && variances[rank] > edge * noise(rest, varying - rank)) {
      rest -= variances[rank++];
    }
    double noise = noise(rest, varying - rank);
    double[] unexplained = spectrum.diagonal().clone();
    double[][] loadings = new double[rank][];
    for (int k = 0; k < rank; k++) {
      double[] direction = spectrum.directions()[k];
      loadings[k] = CellModel.loading(direction, variances[k] / noise);
      for (int column = 0; column < direction.length; column++) {
        unexplained[column] -= direction[column] * direction[column] * (variances[k] - noise);
      }
    }
    return new FactorFit(loadings, Math.sqrt(noise), unexplained);
  }

  private static double noise(double rest, int directions) {
    return Math.max(rest / Math.max(1, directions), LEAST_VARIANCE);
  }
}
