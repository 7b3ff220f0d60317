package dev.rowsieve.engine.spill;

import dev.rowsieve.engine.Precision;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/// Figures in a file: one little-endian number a row, with no header.
record FigureFile(ScratchFile file, long rowCount, Precision precision) implements FigureColumn {
  private static final ValueLayout.OfDouble DOUBLE =
      ValueLayout.JAVA_DOUBLE.withOrder(ByteOrder.LITTLE_ENDIAN);
  private static final ValueLayout.OfFloat FLOAT =
      ValueLayout.JAVA_FLOAT.withOrder(ByteOrder.LITTLE_ENDIAN);

  @Override
  public Reader newReader(Arena arena, int maxRows) {
    MemorySegment memory = arena.allocate((long) maxRows * precision.bytes(), Double.BYTES);
    ByteBuffer buffer = memory.asByteBuffer();
    double[] values = new double[maxRows];
    float[] floats = new float[precision == Precision.FLOAT32 ? maxRows : 0];
    return (firstRow, count) -> {
      file.read(firstRow * precision.bytes(), buffer.clear().limit(count * precision.bytes()));
      if (precision == Precision.FLOAT64) {
        MemorySegment.copy(memory, DOUBLE, 0, values, 0, count);
        return values;
      }
      MemorySegment.copy(memory, FLOAT, 0, floats, 0, count);
      for (int row = 0; row < count; row++) {
        values[row] = floats[row];
      }
      return values;
    };
  }

  @Override
  public Writer newWriter(Arena arena, int maxRows) {
    MemorySegment memory = arena.allocate((long) maxRows * precision.bytes(), Double.BYTES);
    ByteBuffer buffer = memory.asByteBuffer();
    float[] floats = new float[precision == Precision.FLOAT32 ? maxRows : 0];
    return (firstRow, values, count) -> {
      if (precision == Precision.FLOAT64) {
        MemorySegment.copy(values, 0, memory, DOUBLE, 0, count);
      } else {
        for (int row = 0; row < count; row++) {
          floats[row] = (float) values[row];
        }
        MemorySegment.copy(floats, 0, memory, FLOAT, 0, count);
      }
      file.write(firstRow * precision.bytes(), buffer.clear().limit(count * precision.bytes()));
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
