package dev.rowsieve.engine.spill;

import java.io.Writer;
import java.lang.foreign.Arena;

/// The figures of the rows from number `offset` on, in an array that is shared with the caller.
@SuppressWarnings("ArrayRecordComponent")
record FigureArray(double[] figures, long offset) implements FigureColumn {

  @Override
  public long rowCount() {
    return offset + figures.length;
  }

  @Override
  public Reader newReader(Arena arena, int maxRows) {
    double[] values = new double[Math.min(maxRows, figures.length)];
    return (firstRow, count) -> {
      System.arraycopy(figures, (int) (firstRow - offset), values, 0, count);
      return values;
    };
  }

  @Override
  public Writer newWriter(Arena arena, int maxRows) {
    return (firstRow, values, count) ->
        System.arraycopy(values, 0, figures, (int) (firstRow - offset), count);
  }
}
