package dev.rowsieve.engine;

/// Why a row was flagged. A row's flags hold one bit for each of its reasons.
public enum Reason {
  /// The norm is above the norm gate.
  NORM(1),
  /// The distance from the subspace is above the residual gate.
  RESIDUAL(2),
  /// The row holds NaN or an infinity.
  NON_FINITE(4),
  /// The row holds a null.
  MISSING(8),
  /// The norm is below a two-sided norm gate.
  LOW_NORM(16),
  /// The score is among the share that [FitOptions.Builder#drop] names.
  DROPPED(32);

  private final int bit;

  Reason(int bit) {
    this.bit = bit;
  }

  public int bit() {
    return bit;
  }
}
