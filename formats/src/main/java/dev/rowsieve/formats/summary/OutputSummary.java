package dev.rowsieve.formats.summary;

/// What a result stores of each row, and in which format.
public record OutputSummary(boolean coordinates, String format, boolean whiten) {}
