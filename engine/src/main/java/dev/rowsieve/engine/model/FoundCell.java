package dev.rowsieve.engine.model;

/// A gap or a wrong cell.
///
/// @param value NaN for a gap
/// @param score the deviations that `value` lies above `expected`; NaN for a gap
public record FoundCell(long row, int column, double value, double expected, double score) {}
