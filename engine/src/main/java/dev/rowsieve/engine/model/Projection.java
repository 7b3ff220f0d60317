package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.linalg.Vectors;
import dev.rowsieve.engine.rows.SparseProjection;
import dev.rowsieve.engine.rows.SparseRows;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/// Takes rows to a model's coordinates and back, for one thread. It works in doubles, since float32
/// would lose the digits that the mean takes up. A result beyond the range of its type stops at the
/// largest value.
final class Projection {
  private static final int BLOCK_ROWS = Panel.ROW_MULTIPLE;

  /// Brings the largest values far enough down that no sum of them overflows.
  private static final double SHRINK = 0x1p-600;

  private final double[][] components;
  private final double[] mean;
  private final double[] scale;
  private final Panel block;
  private final Panel projected;
  private final Projector projector;
  private final double[] row;
  private final long rowBytes;
  private final double largest;
  private final RowCopier copier;

  /// For rows in this `precision`.
  Projection(FittedModel model, Precision precision, Arena arena) {
    components = model.components();
    mean = model.mean();
    scale = model.scale();
    Kernels kernels = Kernels.best(Precision.FLOAT64);
    WarmUp.ensure(Precision.FLOAT64);
    block = Panel.zeros(kernels, arena, BLOCK_ROWS, mean.length);
    projected = Panel.zeros(kernels, arena, BLOCK_ROWS, components.length);
    projector =
        new Projector(kernels, arena, BLOCK_ROWS, new PackedBasis(kernels, arena, components));
    row = new double[mean.length];
    rowBytes = (long) mean.length * precision.bytes();
    largest = precision == Precision.FLOAT32 ? Float.MAX_VALUE : Double.MAX_VALUE;
    copier = new RowCopier(precision, mean.length);
  }

  /// Row after row.
  double[] coordinates(MemorySegment rows, int count) {
    int rank = components.length;
    double[] coordinates = new double[count * rank];
    for (int first = 0; first < count; first += BLOCK_ROWS) {
      int inBlock = Math.min(BLOCK_ROWS, count - first);
      for (int i = 0; i < inBlock; i++) {
        load(rows, first + i);
        block.setRow(i, row);
      }
      projector.project(block, inBlock, projected);
      for (int i = 0; i < inBlock; i++) {
        double[] found = projected.row(i);
        if (!Vectors.isFinite(found)) {
          rescue(rows, first + i, found);
        }
        System.arraycopy(found, 0, coordinates, (first + i) * rank, rank);
      }
    }
    return coordinates;
  }

  /// Works out coordinates that overflowed from the row made smaller. An unusable row has none.
  private void rescue(MemorySegment rows, int number, double[] found) {
    copier.load(rows, number * rowBytes, row);
    if (!Vectors.isFinite(row)) {
      Arrays.fill(found, Double.NaN);
      return;
    }
    for (int column = 0; column < row.length; column++) {
      row[column] = (row[column] * SHRINK - mean[column] * SHRINK) / scale[column];
    }
    Arrays.setAll(found, j -> Vectors.saturated(Vectors.dot(row, components[j]) / SHRINK));
  }

  /// The coordinates of sparse rows, which stop at the largest double too. It may change `block`.
  static double[] ofEntries(SparseProjection projection, SparseRows.Block block) {
    double[] coordinates = projection.project(block);
    double[] small = null;
    for (int i = 0; i < coordinates.length; i++) {
      if (!Double.isFinite(coordinates[i])) {
        if (small == null) {
          Vectors.scale(block.values(), SHRINK);
          small = projection.project(block);
        }
        coordinates[i] =
            Double.isFinite(small[i]) ? Vectors.saturated(small[i] / SHRINK) : Double.NaN;
      }
    }
    return coordinates;
  }

  private void load(MemorySegment rows, int number) {
    copier.load(rows, number * rowBytes, row);
    for (int column = 0; column < row.length; column++) {
      row[column] = (row[column] - mean[column]) / scale[column];
    }
  }

  /// Fills `rows` with the points that have these coordinates.
  void reconstruct(double[] coordinates, MemorySegment rows) {
    int rank = components.length;
    for (int number = 0; number < coordinates.length / rank; number++) {
      Arrays.fill(row, 0);
      for (int j = 0; j < rank; j++) {
        Vectors.addMultiple(row, coordinates[number * rank + j], components[j]);
      }
      for (int column = 0; column < row.length; column++) {
        double value = row[column] * scale[column] + mean[column];
        row[column] = Math.abs(value) > largest ? Math.copySign(largest, value) : value;
      }
      copier.store(row, rows, number * rowBytes);
    }
  }
}
