package dev.rowsieve.formats.matrix;

import java.util.function.BiFunction;

/// A sparse matrix, as its entries in any order. Those in one place add up.
///
/// @param emitter reads them all
public record SparseMatrix(
    Description description, BiFunction<ReadContext, EntrySink, Extent> emitter)
    implements StoredMatrix {
  /// Takes one entry after another.
  @FunctionalInterface
  public interface EntrySink {
    void add(long row, int column, double value);
  }

  /// What is known once all entries are read.
  ///
  /// @param columnEnd one more than the number of the last column
  /// @param firstColumn the number of the first column: 0, or 1 if the file may count from 1
  public record Extent(long rowCount, int columnEnd, int firstColumn) {}
}
