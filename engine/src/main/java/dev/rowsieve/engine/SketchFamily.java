package dev.rowsieve.engine;

/// How the first pass measures the norm of a row.
public enum SketchFamily {
  /// `EXACT` when the sketch would be at least as wide as the data, otherwise `SPARSE`.
  AUTO,
  EXACT,
  /// Independent normal entries. By far the slowest.
  GAUSSIAN,
  /// A fixed number of random signs for each input column.
  SPARSE,
  /// The subsampled randomized Hadamard transform.
  SRHT
}
