package dev.rowsieve.engine;

/// How corrupted rows are found.
public enum Method {
  /// Flags rows that are far from a robustly fitted subspace, or far too large.
  SUBSPACE,
  /// Flags rows that are too large: Algorithm 1 of A. Tiruvan, *Robust Randomized Low-Rank
  /// Approximation with Row-Wise Outlier Detection*.
  NORM,
  /// Plain randomized PCA. Flags only rows that hold NaN, an infinity or a null.
  NONE
}
