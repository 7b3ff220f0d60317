package dev.rowsieve.engine.synthetic;

/// What is wrong with the bad rows of a [SyntheticMatrix].
public enum Corruption {
  /// The paper's outliers: the noise is scaled until its norm is the outlier scale times the
  /// largest noise-free norm of a clean row.
  GROSS,
  /// The row keeps its norm and points in a random direction.
  DIRECTION,
  /// The row, noise included, is multiplied by the outlier scale. It stays near the subspace.
  GAIN,
  /// A run of 5% of the columns, at a random place in each row, is zero.
  BLOCK,
  /// Every bad row is the same point, of the median norm, plus ordinary noise.
  CLUSTER,
  /// The row keeps its norm and lies in a second subspace, of rank 3, plus ordinary noise.
  GROUP
}
