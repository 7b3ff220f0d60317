package dev.rowsieve.engine;

/// What becomes of a value that is a null or NaN. A row with an infinity is flagged, unless it is
/// mended.
public enum Missing {
  /// Its row is flagged, and takes no part in any statistic.
  FLAG,
  /// It is read as its column's centre, and its row is then judged like any other. A row that has
  /// no value at all is flagged.
  MEAN,
  /// The fit is refused.
  ERROR,
  /// Its row is judged on the values that it has, and counts in the fit with its gaps filled from
  /// those. A row that has under a quarter of its values is flagged [Reason#MISSING].
  MODEL
}
