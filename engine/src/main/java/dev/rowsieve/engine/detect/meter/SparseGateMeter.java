package dev.rowsieve.engine.detect.meter;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.SparseProjection;
import dev.rowsieve.engine.rows.SparseRows;
import java.util.Arrays;

/// Measures sparse rows against a [GoodRowModel], in time proportional to their entries. Immutable.
///
/// A standardized row is o + e, where o is the same for all rows and e has the entries. With
/// directions V and coordinates y, its residual is (o − Vy) + e. The weighted square of the first
/// part is a quadratic form in y, and each entry exchanges one of its terms. The largest single
/// residual is sought among the entries alone.
final class SparseGateMeter {
  private final GoodRowModel model;
  private final SparseProjection projection;
  private final int rank;

  /// V, one line for each column.
  private final double[][] lines;

  /// The quadratic form: oᵀW²o − 2·linear·y + yᵀ·quadratic·y.
  private final double constant;

  private final double[] linear;
  private final double[][] quadratic;

  SparseGateMeter(GoodRowModel model, Precision precision) {
    this.model = model;
    double[][] directions = model.subspace().directions();
    projection = new SparseProjection(model.standardizer(), precision, directions);
    rank = model.subspace().rank();
    int columnCount = model.spreads().length;
    lines = new double[columnCount][rank];
    linear = new double[rank];
    quadratic = new double[rank][rank];
    double sum = 0;
    for (int column = 0; column < columnCount; column++) {
      double[] line = lines[column];
      for (int j = 0; j < rank; j++) {
        line[j] = directions[j][column];
      }
      double weight = 1 / (model.spreads()[column] * model.spreads()[column]);
      double offset = projection.offsets[column];
      sum += weight * offset * offset;
      Vectors.addMultiple(linear, weight * offset, line);
      for (int j = 0; j < rank; j++) {
        Vectors.addMultiple(quadratic[j], weight * line[j], line);
      }
    }
    constant = sum;
  }

  /// Room for the coordinates of a block, which one thread passes to [#measure].
  double[] newCoordinates(int maxRows) {
    return new double[maxRows * projection.stride];
  }

  /// Measures row `at` of `block`, into row `row` of `found`.
  void measure(SparseRows.Block block, int at, double[] coordinates, RowGeometry found, int row) {
    projection.project(block, at, coordinates);
    int first = at * projection.stride;
    double[] y = Arrays.copyOfRange(coordinates, first, first + rank);
    double weighted = constant - 2 * Vectors.dot(linear, y);
    for (int j = 0; j < rank; j++) {
      weighted += y[j] * Vectors.dot(quadratic[j], y);
    }
    double largest = 0;
    double size = 0;
    for (int entry = block.starts()[at]; entry < block.starts()[at + 1]; entry++) {
      int column = block.columns()[entry];
      double scaled = block.values()[entry] * projection.factors[column];
      double spread = model.spreads()[column];
      double without = (projection.offsets[column] - Vectors.dot(lines[column], y)) / spread;
      double with = without + scaled / spread;
      weighted += with * with - without * without;
      largest = scaled == 0 ? largest : Math.max(largest, with * with);
      size += scaled * scaled;
    }
    double distance = projection.normSquare(block, at);
    found.residualSquares[row] = Math.max(0, weighted);
    found.cellSquares[row] = largest;
    found.sizeSquares[row] = size + model.grain();
    found.distanceSquares[row] = distance + model.grain();
    found.finish(model, row, coordinates, first, found.inspect(model, row, block, at, true, true));
  }
}
