package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.FitOptions;
import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.exec.RowFilter;
import dev.rowsieve.engine.rows.Standardizer;

/// One range-finder step over the input, before its rows are read.
///
/// @param number from 1, for the second pass
/// @param basis Ω, one direction a row
/// @param byCovariance whether it is a [CovarianceStep], which takes only its width from `basis`
@SuppressWarnings("ArrayRecordComponent")
public record RangePlan(
    int number, Standardizer standardizer, double[][] basis, boolean byCovariance) {
  /// The read that this step needs.
  public RangePass pass(RowFilter retained) {
    return new RangePass(retained, standardizer, byCovariance ? new double[0][] : basis);
  }

  /// The SVD that the sums of [#pass] give.
  public SvdEstimate solve(RangeSums sums, Precision precision, FitOptions options) {
    return byCovariance
        ? CovarianceStep.solve(
            sums, standardizer, basis.length, precision, options.center(), options.scale())
        : new RangeStep(precision, options.center(), options.scale())
            .solve(sums, standardizer, basis);
  }
}
