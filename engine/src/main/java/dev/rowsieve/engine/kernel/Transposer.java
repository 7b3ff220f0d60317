package dev.rowsieve.engine.kernel;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/// Transposes blocks of values in native memory, bit for bit. For one thread, and never for a file
/// mapping; see [Lanes].
public final class Transposer {
  /// Two square tiles of the widest vectors.
  public static final int SCRATCH_BYTES = 2 * 16 * 64;

  private final Lanes lanes;
  private final long valueBytes;
  private final MemorySegment scratch;

  /// Lines of values that start `stride` bytes apart.
  public record Lines(MemorySegment memory, long stride) {}

  /// `scratch` is native memory of [#SCRATCH_BYTES].
  public Transposer(Precision precision, MemorySegment scratch) {
    this.scratch = scratch.asSlice(0, SCRATCH_BYTES);
    lanes = Kernels.best(precision).lanes;
    valueBytes = precision.bytes();
  }

  /// Sets value j of line i of `target` to value i of line j of `source`, which has `lineCount`
  /// lines of `length` values.
  public void copy(Lines source, Lines target, int lineCount, int length) {
    int side = lanes.count();
    if (side == 1 || lineCount < side || length < side) {
      copyValues(source, target, lineCount, length);
      return;
    }
    long in = checkedAddress(source, lineCount, length);
    long out = checkedAddress(target, length, lineCount);
    long work = checkedAddress(new Lines(scratch, 0), 1, 1);
    // The last tile in each direction overlaps the one before it.
    for (int nextLine = 0; nextLine < lineCount; nextLine += side) {
      long line = Math.min(nextLine, lineCount - side);
      for (int nextValue = 0; nextValue < length; nextValue += side) {
        long value = Math.min(nextValue, length - side);
        lanes.transpose(
            in + line * source.stride + value * valueBytes,
            source.stride,
            out + value * target.stride + line * valueBytes,
            target.stride,
            work);
      }
    }
  }

  private long checkedAddress(Lines lines, int lineCount, int length) {
    MemorySegment memory = lines.memory;
    if (!memory.isNative() || memory.isMapped() || !memory.scope().isAlive() || lines.stride < 0) {
      throw new IllegalArgumentException("needs live native memory that is no file mapping");
    }
    Objects.checkFromIndexSize(
        Math.multiplyExact(lines.stride, lineCount - 1), length * valueBytes, memory.byteSize());
    return memory.address();
  }

  private void copyValues(Lines source, Lines target, int lineCount, int length) {
    for (long line = 0; line < lineCount; line++) {
      for (long value = 0; value < length; value++) {
        long from = line * source.stride + value * valueBytes;
        long to = value * target.stride + line * valueBytes;
        if (valueBytes == Float.BYTES) {
          target.memory.set(
              ValueLayout.JAVA_INT_UNALIGNED,
              to,
              source.memory.get(ValueLayout.JAVA_INT_UNALIGNED, from));
        } else {
          target.memory.set(
              ValueLayout.JAVA_LONG_UNALIGNED,
              to,
              source.memory.get(ValueLayout.JAVA_LONG_UNALIGNED, from));
        }
      }
    }
  }
}
