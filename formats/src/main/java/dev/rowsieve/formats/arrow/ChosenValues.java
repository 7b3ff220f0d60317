package dev.rowsieve.formats.arrow;

import java.util.List;

/// The columns that make the matrix: number columns, or one of vectors.
///
/// @param spans of vectors, as in [VectorBatch]; empty for number columns
@SuppressWarnings("ArrayRecordComponent")
record ChosenValues(List<ArrowColumn> columns, int width, int[] spans) {
  boolean areVectors() {
    return spans.length > 0;
  }

  /// Whether a vector can have the wrong length.
  boolean mayVary() {
    return columns.getFirst().path().stream().anyMatch(ArrowColumn.Level::varies);
  }

  /// The least that a row takes in a batch that is not compressed.
  long leastRowBytes() {
    return mayVary() ? Integer.BYTES : width;
  }
}
