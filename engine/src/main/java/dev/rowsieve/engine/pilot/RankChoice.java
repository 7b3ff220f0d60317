package dev.rowsieve.engine.pilot;

import dev.rowsieve.engine.range.Estimate;
import java.io.IOException;
import java.util.List;

/// Reads a rank off the spectrum of some rows of a sample, widening the fit as far as that takes.
record RankChoice(SampleFits fits) {
  /// The most components that the noise floor may choose.
  private static final int MAX_AUTO_RANK = 100;

  /// A sample's spectrum falls faster than the input's, so a variance fraction needs more of it.
  private static final double VARIANCE_MARGIN = 1.3;

  /// A spectrum has an edge where one singular value is this many times the next.
  private static final double EDGE = 3;

  /// The gate's rank for a spectrum that fades away with no floor.
  private static final int FADING_GATE_RANK = 10;

  /// The components above the noise floor; may be 0.
  int aboveNoise(Estimate first, RowSet rows) throws IOException {
    return pastFloor(first, rows).rank;
  }

  /// The rank of the gate's subspace: the components above the noise floor, if there is one.
  ///
  /// Much real data has none, and the count runs on into the last few dimensions. What those leave
  /// of a row is heavy-tailed, and a gate there flags good rows by the thousand. So a high count
  /// falls back to the last edge in the spectrum, or to a small rank.
  int forGate(Estimate first, RowSet rows) throws IOException {
    Floor floor = pastFloor(first, rows);
    int rank = floor.rank;
    int third = Math.min(fits.sample().columnCount(), rows.size()) / 3;
    if (rank > third || rank == MAX_AUTO_RANK) {
      double[] values = floor.fit.singularValues();
      while (rank > Math.min(FADING_GATE_RANK, third) && values[rank - 1] < EDGE * values[rank]) {
        rank--;
      }
    }
    return Math.max(1, rank);
  }

  /// The components above the floor, and a fit that reaches beyond them.
  private record Floor(int rank, Estimate fit) {}

  private Floor pastFloor(Estimate first, RowSet rows) throws IOException {
    Estimate fit = first;
    while (true) {
      int width = fit.directions().length;
      int rank =
          NoiseFloor.rank(fit, fits.center(), Math.min(MAX_AUTO_RANK, (rows.size() - 3) / 2));
      if (rank + 5 <= width || width == fits.sample().columnCount()) {
        return new Floor(rank, fit);
      }
      fit = fits.atLeast(fit, rows, Math.min(3 * width, MAX_AUTO_RANK + 10));
    }
  }

  /// A generous guess at the components that explain this share of the input's variance.
  int explaining(double fraction, Estimate first, RowSet rows) throws IOException {
    int columnCount = fits.sample().columnCount();
    int most = Math.min(columnCount, rows.size());
    Estimate fit = first;
    while (fit.rankFor(fraction).isEmpty() && fit.directions().length < most) {
      fit = fits.atLeast(fit, rows, Math.min(most, 2 * fit.directions().length));
    }
    return (int) Math.min(columnCount, VARIANCE_MARGIN * fit.rankFor(fraction).orElse(most));
  }

  /// What the user should know if [#aboveNoise] gave this.
  static List<String> warnings(int rank) {
    if (rank == 0) {
      return List.of(
          "No component stands clearly above the noise, so the rank is 1. Give a rank if you want more.");
    }
    return rank < MAX_AUTO_RANK
        ? List.of()
        : List.of(
            "The spectrum reaches no noise floor within "
                + MAX_AUTO_RANK
                + " components, where the automatic rank stops. Give a rank or a variance fraction instead.");
  }
}
