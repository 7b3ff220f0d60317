package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.subspace.NoiseFloor;

/// Chooses the rank of the gate's subspace, which does not depend on the model's.
final class GateRank {
  private static final int MOST = 64;

  /// Beyond this many columns, a user who fixes the rank is not charged for a gate that is far
  /// wider.
  private static final int WIDE = 4096;

  private static final int LEAST_WHEN_WIDE = 20;

  /// Up to this many columns, the whole spectrum is known, and a floor of noise is not to be
  /// expected.
  static final int NARROW = 128;

  /// A spectrum has an edge where one singular value is this many times the next.
  private static final double EDGE = 3;

  private GateRank() {}

  /// The highest rank that the gate takes by itself. `given` is the rank that the user fixed, or 0.
  static int most(int given, int columnCount) {
    return given == 0 ? MOST : Math.clamp((long) MOST * WIDE / columnCount, LEAST_WHEN_WIDE, MOST);
  }

  /// The last edge above a level stretch of the spectrum, or else where a floor of noise begins.
  /// Much real data has neither. The rank is then as high as leaves rows and columns enough for
  /// residuals.
  ///
  /// @param total the sum of squares of the `rows`
  /// @param columns those that are not constant
  /// @param given the rank that the user fixed, or 0. An edge is sought that far too
  /// @param highest see [#most]
  static int of(double[] values, double total, int rows, int columns, int given, int highest) {
    int full = Math.min(columns, rows - 1);
    int known = Math.min(values.length, Math.max(1, full));
    for (int r =
            Math.min(
                Math.min(Math.max(highest, given), (rows - 3) / 2),
                known - (known == full ? 1 : 6));
        r > 0;
        r--) {
      if (values[r - 1] >= EDGE * values[r]
          && values[r] <= 2 * values[Math.min(r + 5, (r + full) / 2)]) {
        return r;
      }
    }
    int most = Math.max(1, Math.min(Math.min(highest, 2 * columns / 3), rows / 16));
    if (columns <= NARROW || rows <= 3) {
      return most;
    }
    int rank = 0;
    double rest = total;
    for (int r = 1; r <= Math.min(most, known - 1); r++) {
      rest -= values[r - 1] * values[r - 1];
      rank = NoiseFloor.standsOut(values[r - 1], r, rest, rows, columns) ? r : rank;
    }
    return rank == 0 || (rank + 5 <= known && values[rank - 1] >= 1.3 * values[rank])
        ? Math.max(rank, 1)
        : most;
  }
}
