package dev.rowsieve.engine.linalg;

/// The factor L of a small positive definite matrix LLᵀ.
public final class Cholesky {
  private Cholesky() {}

  /// Turns `rows` into L⁻¹·`rows`, and the lower triangle of `matrix` into L. A pivot is at least
  /// `leastPivot`, so a matrix that rounding has made singular is no failure.
  public static void divide(double[][] matrix, double[][] rows, double leastPivot) {
    for (int i = 0; i < matrix.length; i++) {
      double[] line = matrix[i];
      for (int j = 0; j <= i; j++) {
        double rest = line[j];
        for (int k = 0; k < j; k++) {
          rest -= line[k] * matrix[j][k];
        }
        line[j] = j < i ? rest / matrix[j][j] : Math.sqrt(Math.max(rest, leastPivot));
      }
      for (int j = 0; j < i; j++) {
        Vectors.addMultiple(rows[i], -line[j], rows[j]);
      }
      Vectors.scale(rows[i], 1 / line[i]);
    }
  }
}
