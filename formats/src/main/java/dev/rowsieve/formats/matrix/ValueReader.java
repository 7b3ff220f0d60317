package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.io.ByteAccess;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/// Turns stored numbers into the engine's: native byte order, one precision, nulls marked. Values
/// that are stored that way go from the file to the target untouched.
final class ValueReader implements AutoCloseable {
  private final ByteAccess access;
  private final Precision precision;
  private final Scratch scratch = new Scratch();

  ValueReader(ByteAccess access, Precision precision) {
    this.access = access;
    this.precision = precision;
  }

  /// Fills all of `target` with the values of `run` from number `first` on.
  void read(ValueRun run, long first, MemorySegment target) {
    NumberType type = run.type();
    long count = target.byteSize() / precision.bytes();
    boolean converts = type != NumberType.of(precision);
    MemorySegment stored = converts ? scratch.take(count * type.bytes()) : target;
    access.read(run.position() + first * type.bytes(), stored);
    if (!run.order().equals(ByteOrder.nativeOrder()) && type.bytes() > 1) {
      toNativeOrder(stored, type, run.order());
    }
    if (converts) {
      for (long i = 0; i < count; i++) {
        precision.set(target, i, type.get(stored, i));
      }
    }
    markNulls(run.validity(), first, count, 1, target);
  }

  /// Marks `width` values of `target` as missing for each 0 among `count` bits of a bitmap.
  void markNulls(long validity, long firstBit, long count, int width, MemorySegment target) {
    if (validity == ValueRun.NO_NULLS) {
      return;
    }
    long skipped = firstBit % Byte.SIZE;
    MemorySegment bits = scratch.take(Math.ceilDiv(skipped + count, Byte.SIZE));
    access.read(validity + firstBit / Byte.SIZE, bits);
    for (long i = 0; i < count; i++) {
      long bit = skipped + i;
      if (((bits.get(ValueLayout.JAVA_BYTE, bit >>> 3) >> (bit & 7)) & 1) == 0) {
        for (int j = 0; j < width; j++) {
          precision.setMissing(target, i * width + j);
        }
      }
    }
  }

  private static void toNativeOrder(MemorySegment values, NumberType type, ByteOrder order) {
    ValueLayout word =
        switch (type.bytes()) {
          case Short.BYTES -> ValueLayout.JAVA_SHORT_UNALIGNED;
          case Integer.BYTES -> ValueLayout.JAVA_INT_UNALIGNED;
          default -> ValueLayout.JAVA_LONG_UNALIGNED;
        };
    long count = values.byteSize() / type.bytes();
    MemorySegment.copy(values, word.withOrder(order), 0, values, word, 0, count);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
