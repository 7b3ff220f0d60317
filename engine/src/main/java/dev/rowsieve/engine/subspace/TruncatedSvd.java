package dev.rowsieve.engine.subspace;

/// The first `rank` components of the last range-finder step.
///
/// @param error an estimate of the largest relative error of a singular value
public record TruncatedSvd(SvdEstimate estimate, int rank, double error) {
  /// The components whose singular value is not 0.
  public int numericalRank() {
    int count = 0;
    while (count < rank && estimate.singularValues()[count] > 0) {
      count++;
    }
    return count;
  }
}
