package dev.rowsieve.engine.subspace;

/// Counts the components that stand above the noise.
///
/// The test is Gavish and Donoho's optimal hard threshold (2014), with the noise level taken from
/// all the weaker components. The count ends where the spectrum first levels off after a component
/// has passed.
public final class NoiseFloor {
  private NoiseFloor() {}

  /// At most `maxRank`; 0 if the spectrum is all noise.
  public static int rank(SvdEstimate fit, boolean center, int maxRank) {
    double[] values = fit.singularValues();
    double rows = (double) fit.rowCount() - (center ? 1 : 0);
    double columns = fit.directions()[0].length;

    int rank = 0;
    for (int r = 1;
        r <= Math.min(maxRank, values.length) && r < Math.min(rows, columns) && values[r - 1] > 0;
        r++) {
      if (standsOut(
          values[r - 1], r, weakerSquares(fit, r, Math.min(rows, columns)), rows, columns)) {
        rank = r;
      } else if (rank > 0) {
        break;
      }
    }
    return rank;
  }

  /// Whether the singular value of this `rank` stands above the noise, of which all weaker
  /// components have this sum of squares.
  public static boolean standsOut(
      double value, int rank, double weakerSquares, double rows, double columns) {
    double ratio = Math.min(rows, columns) / Math.max(rows, columns);
    double factorSquared =
        2 * (ratio + 1) + 8 * ratio / (ratio + 1 + Math.sqrt(ratio * ratio + 14 * ratio + 1));
    double variance = weakerSquares / ((rows - rank) * (columns - rank));
    return value * value > factorSquared * Math.max(rows, columns) * variance;
  }

  /// The sum of squares beyond the first `rank` components.
  private static double weakerSquares(SvdEstimate fit, int rank, double componentCount) {
    double[] values = fit.singularValues();
    double known = 0;
    double weaker = 0;
    for (int j = 0; j < values.length; j++) {
      known += values[j] * values[j];
      weaker += j >= rank ? values[j] * values[j] : 0;
    }
    // What the fit did not resolve is a difference, which can be all rounding. But none of those
    // components is much stronger than the last one known, nor is noise far weaker on average.
    double last = values[values.length - 1];
    double most = Math.max(0, componentCount - values.length) * last * last;
    double unresolved = fit.totalSquares() - known;
    return weaker + (unresolved < 1e-5 * fit.totalSquares() ? most / 2 : unresolved);
  }
}
