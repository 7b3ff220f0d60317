package dev.rowsieve.engine.kernel;

import dev.rowsieve.engine.Precision;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;

/// Transposes blocks of values in native memory, bit for bit. For one thread, and never for a file
/// mapping; see [Lanes].
public final class Transposer {
  /// Lines that are taken together, so that a cache line of the target is filled in one visit.
  private static final int STRIP_LINES = 32;

  private final CrossLanes lanes;
  private final int side;
  private final long valueBytes;

  /// Lines of values that start `stride` bytes apart.
  public record Lines(MemorySegment memory, long stride) {}

  public Transposer(Precision precision) {
    Lanes best = Kernels.best(precision).lanes;
    lanes = best.cross();
    side = best.count();
    valueBytes = precision.bytes();
  }

  /// Sets value j of line i of `target` to value i of line j of `source`, which has `lineCount`
  /// lines of `length` values. They must not overlap.
  public void copy(Lines source, Lines target, int lineCount, int length) {
    if (side == 1 || lineCount < side || length < side) {
      copyValues(source, target, lineCount, length);
      return;
    }
    long in = checkedAddress(source, lineCount, length);
    long out = checkedAddress(target, length, lineCount);

    // The last tile in each direction overlaps the one before it.
    for (int strip = 0; strip < lineCount; strip += STRIP_LINES) {
      int stripEnd = Math.min(strip + STRIP_LINES, lineCount);
      for (int nextValue = 0; nextValue < length; nextValue += side) {
        long value = Math.min(nextValue, length - side);
        for (int nextLine = strip; nextLine < stripEnd; nextLine += side) {
          long line = Math.min(nextLine, lineCount - side);
          lanes.transpose(
              in + line * source.stride + value * valueBytes,
              source.stride,
              out + value * target.stride + line * valueBytes,
              target.stride);
        }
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
