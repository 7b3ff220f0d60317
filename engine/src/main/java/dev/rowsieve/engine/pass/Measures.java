package dev.rowsieve.engine.pass;

/// The figures of one chunk of rows, one entry a row.
///
/// @param norms NaN for a row that cannot be used; see [#MISSING]
/// @param misfits each residual to the power 2/3, which makes a chi variable nearly normal (Wilson
///   and Hilferty); empty if there is no subspace
@SuppressWarnings("ArrayRecordComponent")
public record Measures(double[] norms, double[] misfits) {
  private static final long MISSING_BITS = 0x7ff8_0000_0000_0001L;

  /// The norm of a row that holds a null. Any other NaN means that it holds NaN or an infinity.
  public static final double MISSING = Double.longBitsToDouble(MISSING_BITS);

  public static boolean isMissing(double norm) {
    return Double.doubleToRawLongBits(norm) == MISSING_BITS;
  }

  /// Copies the first `count` rows' figures to `target`, from index `at` on.
  public void copyTo(Measures target, int at, int count) {
    System.arraycopy(norms, 0, target.norms, at, count);
    if (misfits.length > 0) {
      System.arraycopy(misfits, 0, target.misfits, at, count);
    }
  }

  /// A checksum of `count` rows' figures and places. Those of adjacent runs add up, wherever the
  /// runs are cut, and a change to any one figure changes the sum.
  long digest(long firstRow, int count) {
    return digest(norms, firstRow, count)
        + (misfits.length > 0 ? 3 * digest(misfits, firstRow, count) : 0);
  }

  private static long digest(double[] figures, long firstRow, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long bits = Double.doubleToRawLongBits(figures[i]);
      sum += (bits ^ bits >>> 31) * (2 * (firstRow + i) + 1);
    }
    return sum;
  }

  public static double misfit(double residual) {
    double root = Math.cbrt(residual);
    return root * root;
  }

  /// The misfit of a residual with this square.
  static double misfitOfSquare(double square) {
    return Math.cbrt(square);
  }

  public static double residual(double misfit) {
    return misfit * Math.sqrt(misfit);
  }
}
