package dev.rowsieve.engine.model;

/// The cells that get the values that a model expects.
public enum Repair {
  GAPS,
  /// Gaps and wrong cells.
  ALL
}
