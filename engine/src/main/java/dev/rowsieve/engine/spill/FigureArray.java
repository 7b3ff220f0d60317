package dev.rowsieve.engine.spill;

import java.lang.foreign.Arena;

/// Figures in an array, which is shared with the caller.
public final class FigureArray implements FigureStore {
  private final double[] figures;

  public FigureArray(double[] figures) {
    this.figures = figures;
  }

  @Override
  public long rowCount() {
    return figures.length;
  }

  @Override
  public Reader newReader(Arena arena, int maxRows) {
    double[] values = new double[Math.min(maxRows, figures.length)];
    return (firstRow, count) -> {
      System.arraycopy(figures, (int) firstRow, values, 0, count);
      return values;
    };
  }

  @Override
  public Writer newWriter(Arena arena, int maxRows) {
    return (firstRow, values, count) -> System.arraycopy(values, 0, figures, (int) firstRow, count);
  }

  @Override
  public void close() {}
}
