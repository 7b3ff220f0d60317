package dev.rowsieve.formats.parquet.write;

import java.util.Arrays;
import org.apache.parquet.format.Statistics;

/// The bounds of little-endian integers or floats. Each value is turned into a key, a signed
/// integer that has the same order, and in which NaN lies beyond the infinities.
final class NumberBounds extends ValueBounds {
  private final int width;
  private final boolean isFloat;

  /// The bits that are flipped in every value, and those that are flipped in a negative one.
  private final long flipped;

  private final long flippedIfNegative;

  /// The key of positive infinity. That of negative infinity is its complement.
  private final long infinity;

  private long least = Long.MAX_VALUE;
  private long greatest = Long.MIN_VALUE;
  private long nanCount;

  NumberBounds(int width, boolean isSigned, boolean isFloat) {
    this.width = width;
    this.isFloat = isFloat;
    long magnitude = -1L >>> (Long.SIZE - width * Byte.SIZE + 1);
    flipped = isSigned ? 0 : ~magnitude;
    flippedIfNegative = isFloat ? magnitude : 0;
    infinity =
        switch (isFloat ? width : 0) {
          case Short.BYTES -> Float.floatToFloat16(Float.POSITIVE_INFINITY);
          case Float.BYTES -> Float.floatToRawIntBits(Float.POSITIVE_INFINITY);
          case Double.BYTES -> Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
          default -> Long.MAX_VALUE;
        };
  }

  @Override
  void add(byte[] values, int from, int to) {
    if (width == Integer.BYTES && from < to) {
      addInts(values, from, to);
      if (greatest <= infinity && least >= ~infinity) {
        return;
      }
    }
    int unused = Long.SIZE - width * Byte.SIZE;
    for (int at = from; at < to; at += width) {
      long key = flip((long) ByteSink.LONG.get(values, at) << unused >> unused);
      least = Math.min(least, key);
      greatest = Math.max(greatest, key);
      nanCount += key > infinity || key < ~infinity ? 1 : 0;
    }
  }

  /// Counts no NaN, so that the compiler makes vector code of it.
  private void addInts(byte[] values, int from, int to) {
    int always = (int) flipped;
    int ifNegative = (int) flippedIfNegative;
    int low = Integer.MAX_VALUE;
    int high = Integer.MIN_VALUE;
    for (int at = from; at < to; at += Integer.BYTES) {
      int bits = (int) ByteSink.INT.get(values, at);
      int key = bits ^ always ^ (bits >> (Integer.SIZE - 1) & ifNegative);
      low = Math.min(low, key);
      high = Math.max(high, key);
    }
    least = Math.min(least, low);
    greatest = Math.max(greatest, high);
  }

  /// From a value's bits, with the sign extended, to its key; and back.
  private long flip(long bits) {
    return bits ^ flipped ^ (bits >> (Long.SIZE - 1) & flippedIfNegative);
  }

  @Override
  void merge(ValueBounds other) {
    NumberBounds part = (NumberBounds) other;
    least = Math.min(least, part.least);
    greatest = Math.max(greatest, part.greatest);
    nanCount += part.nanCount;
  }

  /// A chunk with a NaN gets no bounds, since readers that sort NaN last would skip it wrongly.
  @Override
  void describe(Statistics statistics) {
    if (isFloat) {
      statistics.setNan_count(nanCount);
    }
    if (least <= greatest && nanCount == 0) {
      // The format wants a bound of zero to cover both zeros, whose keys are -1 and 0.
      setBounds(
          statistics,
          value(isFloat && least == 0 ? -1 : least),
          value(isFloat && greatest == -1 ? 0 : greatest));
    }
  }

  private byte[] value(long key) {
    byte[] bytes = new byte[Long.BYTES];
    ByteSink.LONG.set(bytes, 0, flip(key));
    return Arrays.copyOf(bytes, width);
  }
}
