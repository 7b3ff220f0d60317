package dev.rowsieve.engine;

/// The low-rank model of the retained rows. A row `a` has the coordinates `((a − mean) / scale) ·
/// componentsᵀ`. Immutable: every array is a copy.
public interface Model {
  int rank();

  int columnCount();

  /// One unit-length component, of `columnCount` values. Its largest entry in magnitude is
  /// positive, and it is orthogonal to the others.
  double[] component(int index);

  /// `rank` values, descending; of the retained rows after centring and scaling.
  double[] singularValues();

  /// Each component's share of the retained rows' sum of squares, after centring and scaling.
  double[] explainedVarianceRatio();

  /// The retained rows' mean, or zeros without centring.
  double[] mean();

  /// Each column's divisor, or ones without scaling.
  double[] scale();
}
