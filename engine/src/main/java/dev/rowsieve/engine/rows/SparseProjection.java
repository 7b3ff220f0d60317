package dev.rowsieve.engine.rows;

import dev.rowsieve.engine.Precision;

/// Norms and coordinates of standardized sparse rows, in doubles. Immutable.
///
/// A standardized row is `x∘f + o`, which is dense. Its coordinates are `(x∘f)Ω + oΩ`, and its
/// squared norm is that of `o` with the entries' terms exchanged. So centring costs nothing a row.
public final class SparseProjection {
  /// Directions that one sweep over a row's entries keeps in registers.
  public static final int GROUP = 4;

  public final int width;

  /// The width in whole groups.
  public final int stride;

  public final double[] factors;
  public final double[] offsets;

  /// Ω with each line times its column's factor, line after line.
  private final double[] lines;

  private final double[] ofOffsets;

  // ‖o‖² as a sum and its rounding error, since an entry may take away nearly all of it.
  private final double offsetSquare;
  private final double offsetSquareError;

  public SparseProjection(Standardizer standardizer, Precision precision, double[][] basis) {
    int columnCount = standardizer.centre().length;
    width = basis.length;
    stride = Math.ceilDiv(width, GROUP) * GROUP;
    factors = new double[columnCount];
    offsets = new double[columnCount];
    lines = new double[Math.multiplyExact(columnCount, stride)];
    ofOffsets = new double[stride];
    double sum = 0;
    double error = 0;
    for (int column = 0; column < columnCount; column++) {
      factors[column] = standardizer.factor(column, precision);
      offsets[column] = standardizer.offset(column, precision);
      double square = offsets[column] * offsets[column];
      error += roundingOf(sum, square);
      sum += square;
      for (int j = 0; j < width; j++) {
        lines[column * stride + j] = factors[column] * basis[j][column];
        ofOffsets[j] += offsets[column] * basis[j][column];
      }
    }
    offsetSquare = sum;
    offsetSquareError = error;
  }

  /// What `a + b` loses (Knuth's two-sum).
  private static double roundingOf(double a, double b) {
    double sum = a + b;
    double ofB = sum - a;
    return (a - (sum - ofB)) + (b - ofB);
  }

  public double normSquare(SparseRows.Block block, int row) {
    double ofEntries = 0;
    double ofZeros = offsetSquare;
    double error = offsetSquareError;
    for (int at = block.starts()[row]; at < block.starts()[row + 1]; at++) {
      int column = block.columns()[at];
      double offset = offsets[column];
      double value = block.values()[at] * factors[column] + offset;
      ofEntries += value * value;
      error += roundingOf(ofZeros, -offset * offset);
      ofZeros -= offset * offset;
    }
    return ofEntries + Math.max(0, ofZeros + error);
  }

  /// The coordinates of all rows, row after row.
  public double[] project(SparseRows.Block block) {
    double[] padded = new double[block.rowCount() * stride];
    double[] coordinates = new double[block.rowCount() * width];
    for (int row = 0; row < block.rowCount(); row++) {
      project(block, row, padded);
      System.arraycopy(padded, row * stride, coordinates, row * width, width);
    }
    return coordinates;
  }

  /// Stores the row's coordinates from `coordinates[row · stride]` on.
  public void project(SparseRows.Block block, int row, double[] coordinates) {
    int[] columns = block.columns();
    double[] values = block.values();
    int end = block.starts()[row + 1];
    for (int j = 0; j < stride; j += GROUP) {
      double y0 = ofOffsets[j];
      double y1 = ofOffsets[j + 1];
      double y2 = ofOffsets[j + 2];
      double y3 = ofOffsets[j + 3];
      for (int at = block.starts()[row]; at < end; at++) {
        int line = columns[at] * stride + j;
        double value = values[at];
        y0 += value * lines[line];
        y1 += value * lines[line + 1];
        y2 += value * lines[line + 2];
        y3 += value * lines[line + 3];
      }
      int out = row * stride + j;
      coordinates[out] = y0;
      coordinates[out + 1] = y1;
      coordinates[out + 2] = y2;
      coordinates[out + 3] = y3;
    }
  }
}
