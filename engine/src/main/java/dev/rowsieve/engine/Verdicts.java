package dev.rowsieve.engine;

/// What the gate found for a run of rows. The arrays are the caller's, with one entry a row. A row
/// that is [Reason#NON_FINITE] or [Reason#MISSING] has NaN for its norm and residual, and the score
/// `Double.MAX_VALUE`.
public interface Verdicts {
  /// 0 for a retained row, otherwise one [Reason#bit] for each reason.
  byte[] flags();

  double[] norms();

  /// Distances from the gate's subspace. Empty unless the method is [Method#SUBSPACE].
  double[] residuals();

  /// Robust deviations from the typical row. Higher is more suspect.
  double[] scores();
}
