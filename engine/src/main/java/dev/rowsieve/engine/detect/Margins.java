package dev.rowsieve.engine.detect;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.linalg.Roundoff;

/// How much clean rows may differ for reasons that their medians cannot show.
///
/// @param centreNorm the norm of what was subtracted from each row; rounding grows with it
/// @param distortion the relative change of a norm that the sketch may cause
/// @param strongestDeviation the rows' standard deviation along their strongest direction, or 0
public record Margins(
    Precision precision, double centreNorm, double distortion, double strongestDeviation) {
  /// In float32 roundoffs, whatever the type: float64 files often hold widened float32 values.
  private static final double NORM_ROUNDING = 8 * Roundoff.of(Precision.FLOAT32);

  public Margins withDistortion(double distortion) {
    return new Margins(precision, centreNorm, distortion, strongestDeviation);
  }

  /// The least spread of norms that means anything, for a threshold `cutoff` spreads out.
  double normFloor(double median, double cutoff) {
    return median * Math.max(NORM_ROUNDING, distortion / cutoff)
        + Roundoff.of(precision) * centreNorm;
  }
}
