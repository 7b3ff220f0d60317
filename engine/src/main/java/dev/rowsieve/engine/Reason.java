package dev.rowsieve.engine;

/// Why a row was flagged. A row's flags hold one bit for each of its reasons.
public enum Reason {
  /// The norm is above the norm gate.
  NORM(1),
  /// The row, or one cell of it, is too far from the subspace.
  RESIDUAL(2),
  /// The row holds NaN or an infinity.
  NON_FINITE(4),
  /// The row holds a null.
  MISSING(8),
  /// The row is far smaller than the others, or its norm is below a two-sided norm gate.
  LOW_NORM(16),
  /// The score is among the share that [FitOptions.Builder#drop] names.
  DROPPED(32),
  /// The row lies far out inside the subspace, or in a small group that stands apart there.
  LEVERAGE(64),
  /// The row has a zeroed or frozen run, is a repeated stand-in, or is too plain to be real.
  PATTERN(128);

  private final int bit;

  Reason(int bit) {
    this.bit = bit;
  }

  public int bit() {
    return bit;
  }
}
