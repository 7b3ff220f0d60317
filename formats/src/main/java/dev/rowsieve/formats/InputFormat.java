package dev.rowsieve.formats;

/// The formats that can be read.
public enum InputFormat {
  /// Decided by the file's first bytes.
  AUTO,
  NPY,
  /// The Arrow IPC file format, also called Feather V2.
  ARROW,
  /// Bare values, row after row.
  RAW
}
