package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.rows.SparseProjection;
import dev.rowsieve.engine.rows.SparseRows;
import java.util.Arrays;

/// One thread's running [RangeSums] of sparse rows. Only the entries are added row by row. What the
/// standardizer's offsets contribute follows from the sums of Y, once for each chunk.
public final class SparseSums {
  /// After a column's products come the sum, the sum of squares and the count of its entries.
  private static final int MOMENTS = 3;

  private final SparseProjection projection;
  private final int stride;
  private final double[] byColumn;
  private final double[] gram;
  private final double[] coordinateSums;
  private long rowCount;

  public SparseSums(SparseProjection projection) {
    this.projection = projection;
    stride = projection.stride;
    byColumn = new double[Math.multiplyExact(projection.factors.length, stride + MOMENTS)];
    gram = new double[stride * stride];
    coordinateSums = new double[stride];
  }

  /// `coordinates` are as [SparseProjection#project] left them.
  public void add(SparseRows.Block block, int row, double[] coordinates) {
    int first = row * stride;
    int[] columns = block.columns();
    double[] values = block.values();
    int start = block.starts()[row];
    int end = block.starts()[row + 1];
    for (int at = start; at < end; at++) {
      int column = columns[at];
      int moments = column * (stride + MOMENTS) + stride;
      double standardized = values[at] * projection.factors[column] + projection.offsets[column];
      byColumn[moments] += standardized;
      byColumn[moments + 1] += standardized * standardized;
      byColumn[moments + 2]++;
    }
    for (int j = 0; j < stride; j += SparseProjection.GROUP) {
      addGroup(columns, values, start, end, coordinates, first + j, j);
    }
    for (int j = 0; j < projection.width; j++) {
      addMultiple(gram, j * stride, coordinates[first + j], coordinates, first, j + 1);
      coordinateSums[j] += coordinates[first + j];
    }
    rowCount++;
  }

  /// Adds the entries times four coordinates, which stay in registers. The columns' factors follow
  /// in [#drain].
  private void addGroup(
      int[] columns, double[] values, int start, int end, double[] coordinates, int from, int j) {
    double[] sums = byColumn;
    int gap = stride + MOMENTS;
    double y0 = coordinates[from];
    double y1 = coordinates[from + 1];
    double y2 = coordinates[from + 2];
    double y3 = coordinates[from + 3];
    for (int at = start; at < end; at++) {
      int line = columns[at] * gap + j;
      double value = values[at];
      sums[line] += value * y0;
      sums[line + 1] += value * y1;
      sums[line + 2] += value * y2;
      sums[line + 3] += value * y3;
    }
  }

  /// Works in whole groups, so it may go past `count`.
  private static void addMultiple(
      double[] x, int at, double factor, double[] y, int from, int count) {
    for (int j = 0; j < count; j += SparseProjection.GROUP) {
      x[at + j] += factor * y[from + j];
      x[at + j + 1] += factor * y[from + j + 1];
      x[at + j + 2] += factor * y[from + j + 2];
      x[at + j + 3] += factor * y[from + j + 3];
    }
  }

  /// The sums since the last call.
  public RangeSums drain() {
    int width = projection.width;
    int columnCount = projection.factors.length;
    double[][] lines = new double[width + 2][columnCount + width];
    for (int column = 0; column < columnCount; column++) {
      int line = column * (stride + MOMENTS);
      double offset = projection.offsets[column];
      double zeros = (double) rowCount - byColumn[line + stride + 2];
      for (int j = 0; j < width; j++) {
        lines[j][column] =
            byColumn[line + j] * projection.factors[column] + coordinateSums[j] * offset;
      }
      lines[width][column] = byColumn[line + stride] + zeros * offset;
      lines[width + 1][column] = byColumn[line + stride + 1] + zeros * offset * offset;
    }
    for (int i = 0; i < width; i++) {
      for (int j = 0; j < width; j++) {
        lines[i][columnCount + j] = gram[Math.max(i, j) * stride + Math.min(i, j)];
      }
      lines[width][columnCount + i] = coordinateSums[i];
      lines[width + 1][columnCount + i] = gram[i * stride + i];
    }
    RangeSums sums = new RangeSums(columnCount, lines, rowCount);
    Arrays.fill(byColumn, 0);
    Arrays.fill(gram, 0);
    Arrays.fill(coordinateSums, 0);
    rowCount = 0;
    return sums;
  }
}
