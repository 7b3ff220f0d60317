package dev.rowsieve.engine.synthetic;

/// Where the bad rows of a [SyntheticMatrix] are.
public enum Placement {
  /// At random, all over the matrix.
  SCATTERED,
  /// Before every clean row.
  START
}
