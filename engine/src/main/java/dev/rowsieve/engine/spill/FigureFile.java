package dev.rowsieve.engine.spill;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// Figures in a file: one little-endian float64 a row, with no header.
record FigureFile(ScratchFile file, long rowCount) implements FigureStore {
  private static final ValueLayout.OfDouble FIGURE =
      ValueLayout.JAVA_DOUBLE.withOrder(ByteOrder.LITTLE_ENDIAN);

  @Override
  public Reader newReader(Arena arena, int maxRows) {
    MemorySegment memory = arena.allocate(FIGURE, maxRows);
    ByteBuffer buffer = memory.asByteBuffer();
    double[] values = new double[maxRows];
    return (firstRow, count) -> {
      file.read(firstRow * Double.BYTES, buffer.clear().limit(count * Double.BYTES));
      MemorySegment.copy(memory, FIGURE, 0, values, 0, count);
      return values;
    };
  }

  @Override
  public Writer newWriter(Arena arena, int maxRows) {
    MemorySegment memory = arena.allocate(FIGURE, maxRows);
    ByteBuffer buffer = memory.asByteBuffer();
    return (firstRow, values, count) -> {
      MemorySegment.copy(values, 0, memory, FIGURE, 0, count);
      file.write(firstRow * Double.BYTES, buffer.clear().limit(count * Double.BYTES));
    };
  }

  @Override
  public void sync() {
    file.sync();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
