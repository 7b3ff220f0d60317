package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.kernel.ColumnProducts;
import dev.rowsieve.engine.kernel.Kernels;
import dev.rowsieve.engine.kernel.Panel;
import java.lang.foreign.Arena;

/// The sums for Ω = I. Then Y is Â itself, and half of ÂᵀÂ is all that has to be formed.
final class GramBlock implements SumBlock {
  private final Panel rows;
  private final Panel gram;
  private final Panel moments;
  private long rowsAdded;

  GramBlock(Kernels kernels, Arena arena, int blockRows, int columnCount) {
    rows = Panel.zeros(kernels, arena, blockRows, columnCount);
    gram = Panel.zeros(kernels, arena, columnCount, columnCount);
    moments = Panel.zeros(kernels, arena, 2, columnCount);
  }

  @Override
  public Panel rows() {
    return rows;
  }

  @Override
  public void add(int count) {
    ColumnProducts.addGram(rows, count, gram);
    ColumnProducts.addMoments(rows, count, moments);
    rowsAdded += count;
  }

  @Override
  public RangeSums drain() {
    double[][] lines = RangeSums.drainLines(gram, moments, rows.columnCount(), 0);
    for (int i = 0; i < gram.rowCount(); i++) {
      for (int j = 0; j < i; j++) {
        lines[i][j] = lines[j][i];
      }
    }
    RangeSums sums = new RangeSums(rows.columnCount(), lines, rowsAdded);
    rowsAdded = 0;
    return sums;
  }
}
