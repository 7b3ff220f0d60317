package dev.rowsieve.formats.matrix;

/// A matrix whose values all lie side by side, row after row.
public record Layout(Description description, ValueRun values) {}
