package dev.rowsieve.formats.matrix;

/// The matrix in one file or pipe, opened: its metadata is checked, and none of its rows is read.
/// It holds nothing that must be closed.
public sealed interface StoredMatrix permits FileMatrix, SequentialMatrix, SparseMatrix {
  Description description();
}
