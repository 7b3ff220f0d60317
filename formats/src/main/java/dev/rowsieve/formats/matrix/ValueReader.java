package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.formats.io.ByteAccess;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/// Turns stored numbers into the engine's: native byte order, one precision, nulls marked. Values
/// that are stored that way go from the file to the target untouched.
public final class ValueReader implements AutoCloseable {
  private final ByteAccess access;
  private final NumberType delivered;
  private final Precision precision;
  private final Scratch scratch = new Scratch();

  /// `delivered` is a float type, or the 64-bit integer type of all the values.
  public ValueReader(ByteAccess access, NumberType delivered) {
    this.access = access;
    this.delivered = delivered;
    precision = delivered.precision();
  }

  /// Fills all of `target` with the values of `run` from number `first` on.
  void read(ValueRun run, long first, MemorySegment target) {
    MemorySegment stored = storage(run.type(), target);
    access.read(run.position() + first * run.type().bytes(), stored);
    decode(run, stored, target);
    markNulls(run.validity(), first, target.byteSize() / precision.bytes(), 1, target);
  }

  /// Where to put as many values of `type` as `target` takes, before they are decoded.
  public MemorySegment storage(NumberType type, MemorySegment target) {
    return type == delivered
        ? target
        : scratch.take(target.byteSize() / precision.bytes() * type.bytes());
  }

  /// Takes all of `stored`, which is from [#storage], to the start of `target`.
  public void decode(ValueRun run, MemorySegment stored, MemorySegment target) {
    NumberType type = run.type();
    if (!run.order().equals(ByteOrder.nativeOrder()) && type.bytes() > 1) {
      toNativeOrder(stored, type, run.order());
    }
    long count = type == delivered ? 0 : stored.byteSize() / type.bytes();
    for (long i = 0; i < count; i++) {
      precision.set(target, i, type.get(stored, i));
    }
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
