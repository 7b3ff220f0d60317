package dev.rowsieve.engine.detect.pilot;

import dev.rowsieve.engine.rows.Standardizer;
import dev.rowsieve.engine.sample.RowSet;
import java.util.Arrays;

/// The principal components of some rows of a sample, in the scaling that those rows give.
///
/// @param jitter how far each standardized column may be off for no fault. A column of a few
///   values, such as an indicator, moves in steps, and one step must not look like a wrong cell
/// @param varying the number of columns that are not constant
/// @param directions orthonormal, of which the first `rank` span the gate's subspace
/// @param values their singular values, and at least what rounding causes
/// @param total the sum of squares of the standardized rows
@SuppressWarnings("ArrayRecordComponent")
record ScaledFit(
    RowSet rows,
    Standardizer standardizer,
    double[] jitter,
    int varying,
    double[][] directions,
    double[] values,
    int rank,
    double total) {
  /// The first `count` directions.
  double[][] leading(int count) {
    return Arrays.copyOf(directions, count);
  }
}
