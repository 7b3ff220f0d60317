package dev.rowsieve.engine.model;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.PackedBasis;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.Projector;
import dev.rowsieve.engine.kernel.WarmUp;
import dev.rowsieve.engine.linalg.Vectors;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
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
  private final float[] floats;

  Projection(FittedModel model, Arena arena) {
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
    floats = new float[mean.length];
  }

  /// Row after row.
  double[] coordinates(MemorySegment rows, Precision precision, int count) {
    int rank = components.length;
    double[] coordinates = new double[count * rank];
    for (int first = 0; first < count; first += BLOCK_ROWS) {
      int inBlock = Math.min(BLOCK_ROWS, count - first);
      for (int i = 0; i < inBlock; i++) {
        load(rows, precision, first + i);
        block.setRow(i, row);
      }
      projector.project(block, inBlock, projected);
      for (int i = 0; i < inBlock; i++) {
        System.arraycopy(projected.row(i), 0, coordinates, (first + i) * rank, rank);
      }
    }
    return coordinates;
  }

  private void load(MemorySegment rows, Precision precision, int number) {
    long offset = (long) number * row.length * precision.bytes();
    if (precision == Precision.FLOAT64) {
      MemorySegment.copy(rows, ValueLayout.JAVA_DOUBLE_UNALIGNED, offset, row, 0, row.length);
    } else {
      MemorySegment.copy(rows, ValueLayout.JAVA_FLOAT_UNALIGNED, offset, floats, 0, row.length);
      for (int column = 0; column < row.length; column++) {
        row[column] = floats[column];
      }
    }
    for (int column = 0; column < row.length; column++) {
      row[column] = (row[column] - mean[column]) / scale[column];
    }
  }

  /// Fills `rows` with the points that have these coordinates.
  void reconstruct(double[] coordinates, MemorySegment rows, Precision precision) {
    int rank = components.length;
    for (int number = 0; number < coordinates.length / rank; number++) {
      Arrays.fill(row, 0);
      for (int j = 0; j < rank; j++) {
        Vectors.addMultiple(row, coordinates[number * rank + j], components[j]);
      }
      for (int column = 0; column < row.length; column++) {
        row[column] = row[column] * scale[column] + mean[column];
        floats[column] = (float) row[column];
      }
      MemorySegment values =
          precision == Precision.FLOAT64
              ? MemorySegment.ofArray(row)
              : MemorySegment.ofArray(floats);
      MemorySegment.copy(values, 0, rows, number * values.byteSize(), values.byteSize());
    }
  }
}
