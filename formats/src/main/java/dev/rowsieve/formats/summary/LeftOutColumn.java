package dev.rowsieve.formats.summary;

/// A column or an array that is not part of the matrix.
public record LeftOutColumn(String name, String type) {}
