package dev.rowsieve.engine.subspace;

import java.io.Serializable;

/// The directions of the first pass's range-finder step. In a model of format version 1, it is the
/// subspace from which misfits are measured.
///
/// A fit is least certain far from the centre of its rows, so a squared residual is divided by 1
/// plus the row's leverage.
///
/// @param directions orthonormal; the first `singularValues.length` span the subspace, and the rest
///   only take part in a range-finder step
/// @param singularValues of the fitted rows, in the standardizer's unit; 0 adds no leverage
/// @param centreLeverage one over the number of fitted rows, or 0 without centring

@SuppressWarnings("ArrayRecordComponent")
public record Subspace(double[][] directions, double[] singularValues, double centreLeverage)
    implements Serializable {
  /// Beyond this a row's size must not excuse its residual.
  private static final double MAX_LEVERAGE = 3;

  public static final Subspace NONE = stepping(new double[0][]);

  /// Of rank 0, for a range-finder step with this Ω.
  public static Subspace stepping(double[][] basis) {
    return new Subspace(basis, new double[0], 0);
  }

  public int rank() {
    return singularValues.length;
  }

  /// A residual to the power 2/3.
  public static double misfit(double residual) {
    double root = Math.cbrt(residual);
    return root * root;
  }

  /// What to divide a squared residual by. `distance` is Σ (coordinate / singular value)².
  public double inflation(double distance) {
    double leverage = centreLeverage + distance;
    return 1 + (leverage < MAX_LEVERAGE ? leverage : MAX_LEVERAGE);
  }
}
