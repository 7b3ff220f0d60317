package dev.rowsieve.engine.pass;

import java.io.Serializable;

/// The fitted subspace from which residuals are measured.
///
/// A fit bends towards its own rows, and is least certain far from their centre. With leverage h, a
/// fitted row's squared residual is too small by the factor 1 − h, and any other row's is too large
/// by 1 + h. On wide data that outweighs the noise, so every residual is corrected for it.
///
/// @param directions orthonormal; the first `singularValues.length` span the subspace, and the rest
///   only take part in a range-finder step
/// @param singularValues of the fitted rows, in the frame's unit; 0 adds no leverage
/// @param centreLeverage one over the number of fitted rows, or 0 without centring
/// @param fittedRows ascending row numbers
@SuppressWarnings("ArrayRecordComponent")
public record Subspace(
    double[][] directions, double[] singularValues, double centreLeverage, long[] fittedRows)
    implements Serializable {
  /// Beyond this a row's size must not excuse its residual.
  private static final double MAX_LEVERAGE = 3;

  private static final double LEAST_FREEDOM = 0.01;

  /// Of rank 0.
  public static final Subspace NONE = uncorrected(new double[0][]);

  /// The span of `directions`, with residuals as they are.
  public static Subspace uncorrected(double[][] directions) {
    return new Subspace(directions, new double[directions.length], 0, new long[0]);
  }

  public int rank() {
    return singularValues.length;
  }

  public Subspace withDirections(double[][] directions) {
    return new Subspace(directions, singularValues, centreLeverage, fittedRows);
  }

  /// What to divide a squared residual by. `distance` is Σ (coordinate / singular value)².
  double inflation(double distance, boolean fitted) {
    double leverage = centreLeverage + distance;
    return fitted
        ? Math.max(1 - leverage, LEAST_FREEDOM)
        : 1 + (leverage < MAX_LEVERAGE ? leverage : MAX_LEVERAGE);
  }
}
