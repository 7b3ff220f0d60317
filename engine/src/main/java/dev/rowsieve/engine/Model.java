package dev.rowsieve.engine;

import dev.rowsieve.engine.model.FittedModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/// The low-rank model of the retained rows. A row `a` has the coordinates `((a − mean) / scale) ·
/// componentsᵀ`. Immutable: every array is a copy. Only rowsieve implements it.
public interface Model {
  int rank();

  int columnCount();

  /// The type in which the rows were fitted, and new ones are judged.
  Precision precision();

  /// One unit-length component, of `columnCount` values. Its largest entry in magnitude is
  /// positive, and it is orthogonal to the others.
  double[] component(int index);

  /// `rank` values, descending; of the retained rows after centring and scaling.
  double[] singularValues();

  /// Each coordinate's standard deviation among the retained rows: its singular value over the root
  /// of their count less one. Dividing by it whitens.
  double[] deviations();

  /// Each component's share of the retained rows' sum of squares, after centring and scaling.
  double[] explainedVarianceRatio();

  /// The retained rows' mean, or zeros without centring.
  double[] mean();

  /// Each column's divisor, or ones without scaling.
  double[] scale();

  /// A judge of new rows by the fit's thresholds. Close it when done.
  RowJudge newJudge();

  /// The same model with another rule for the gaps in new rows, whichever it was fitted with.
  Model withMissing(Missing rule);

  /// Writes the whole model, in a versioned and checksummed form that every later release reads.
  /// Leaves `out` open.
  void writeTo(OutputStream out) throws IOException;

  /// Reads what [#writeTo] wrote, and no byte more.
  ///
  /// @throws RowsieveException if it is damaged, or from a newer release
  static Model readFrom(InputStream in) throws IOException {
    return FittedModel.readFrom(in);
  }
}
