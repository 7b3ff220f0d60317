package dev.rowsieve.formats.matrix;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.MemorySegment;

/// Transposes a block of values, bit for bit.
public final class Transpose {
  private Transpose() {}

  /// Sets value j of line i of `target` to value i of line j of `source`, which has `lines` lines
  /// of `length` values. Strides are in bytes.
  public static void copy(
      Precision precision,
      MemorySegment source,
      long sourceStride,
      MemorySegment target,
      long targetStride,
      int lines,
      int length) {
    for (long j = 0; j < lines; j++) {
      for (long i = 0; i < length; i++) {
        if (precision == Precision.FLOAT32) {
          int value = source.get(JAVA_INT_UNALIGNED, j * sourceStride + i * Integer.BYTES);
          target.set(JAVA_INT_UNALIGNED, i * targetStride + j * Integer.BYTES, value);
        } else {
          long value = source.get(JAVA_LONG_UNALIGNED, j * sourceStride + i * Long.BYTES);
          target.set(JAVA_LONG_UNALIGNED, i * targetStride + j * Long.BYTES, value);
        }
      }
    }
  }
}
