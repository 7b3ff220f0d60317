package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import dev.rowsieve.engine.kernel.RowCopier;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.linalg.Vectors;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/// Takes rows to a model's coordinates and back, for one thread. It works in doubles, since float32
/// would lose the digits that the mean takes up.
final class Projection {
  private static final int BLOCK_ROWS = Panel.ROW_MULTIPLE;

  private final double[][] components;
  private final double[] mean;
  private final double[] scale;
  private final Panel block;
  private final Panel projected;
  private final Projector projector;
  private final double[] row;
  private final long rowBytes;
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
        System.arraycopy(projected.row(i), 0, coordinates, (first + i) * rank, rank);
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
        row[column] = row[column] * scale[column] + mean[column];
      }
      copier.store(row, rows, number * rowBytes);
    }
  }
}
