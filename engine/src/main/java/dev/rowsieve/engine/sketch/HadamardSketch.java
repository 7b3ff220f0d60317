package dev.rowsieve.engine.sketch;

import dev.rowsieve.engine.kernel.AffineMap;
import dev.rowsieve.engine.kernel.Hadamard;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import dev.rowsieve.engine.kernel.RowSquares;
import dev.rowsieve.engine.kernel.WarmUp;
import java.lang.foreign.Arena;
import java.util.SplittableRandom;

/// The subsampled randomized Hadamard transform: random signs, a Walsh-Hadamard transform of the
/// row padded to a power of two, and s of its outputs.
///
/// Outputs are drawn without replacement, starting over when all are taken, so s may exceed their
/// number. An output that is drawn several times is computed once and weighted.
final class HadamardSketch implements NormSketch {
  private final Kernels kernels;
  private final int columnCount;
  private final int length;
  private final AffineMap signs;
  private final AffineMap weights;

  HadamardSketch(Kernels kernels, Arena arena, int columnCount, int size, SplittableRandom random) {
    WarmUp.ofHadamard(kernels);
    this.kernels = kernels;
    this.columnCount = columnCount;
    length =
        Math.max(
            Hadamard.MIN_LENGTH, Math.multiplyExact(Integer.highestOneBit(columnCount - 1), 2));
    double[] sign = new double[columnCount];
    for (int column = 0; column < columnCount; column++) {
      sign[column] = random.nextBoolean() ? 1 : -1;
    }
    double[] weight = new double[length];
    int undrawn = size % length;
    for (int output = 0; output < length; output++) {
      int draws = size / length;
      if (random.nextInt(length - output) < undrawn) {
        draws++;
        undrawn--;
      }
      weight[output] = Math.sqrt((double) draws / size);
    }
    signs = new AffineMap(kernels, arena, sign, new double[columnCount]);
    weights = new AffineMap(kernels, arena, weight, new double[length]);
  }

  @Override
  public Meter newMeter(Arena arena, int maxRows) {
    Panel transformed = Panel.zeros(kernels, arena, Panel.ROW_MULTIPLE, length);
    Panel unpadded = transformed.columns(0, columnCount);
    RowSquares rowSquares = new RowSquares(kernels, arena, Panel.ROW_MULTIPLE);
    double[] stripSquares = new double[Panel.ROW_MULTIPLE];
    return (rows, count, squares, at) -> {
      for (int first = 0; first < count; first += Panel.ROW_MULTIPLE) {
        int strip = Math.min(Panel.ROW_MULTIPLE, count - first);
        for (int row = 0; row < strip; row++) {
          signs.apply(rows, first + row, 1, unpadded, row);
          if (columnCount < length) {
            transformed.clearRow(row, columnCount);
          }
          Hadamard.transform(transformed, row);
        }
        rowSquares.map(weights, transformed, strip, transformed, stripSquares);
        for (int row = 0; row < strip; row++) {
          squares[at + first + row] += stripSquares[row];
        }
      }
    };
  }
}
