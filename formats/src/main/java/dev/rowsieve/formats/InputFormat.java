package dev.rowsieve.formats;

/// The formats that can be read.
public enum InputFormat {
  /// Decided by the first bytes.
  AUTO,
  NPY,
  /// An archive of .npy arrays, or SciPy's sparse matrix.
  NPZ,
  /// The Arrow IPC file format, also called Feather V2, or the stream format.
  ARROW,
  PARQUET,
  /// Text with any delimiter.
  CSV,
  /// Matrix Market.
  MTX,
  LIBSVM,
  SAFETENSORS,
  /// .fvecs, .bvecs and .ivecs.
  VECS,
  /// Bare values, row after row.
  RAW
}
