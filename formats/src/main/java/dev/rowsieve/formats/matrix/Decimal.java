package dev.rowsieve.formats.matrix;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;

/// A decimal type: a two's complement integer of `bytes` bytes, divided by 10 to the `scale`.
public record Decimal(int bytes, int scale) {
  /// This scale is beyond the range of a double, yet small enough to print in full.
  public static final int LARGEST_SCALE = 400;

  /// The powers of ten that a double holds exactly.
  private static final int EXACT_POWERS = 22;

  public BigDecimal exact(byte[] stored, int offset, ByteOrder order) {
    byte[] bigEndian = new byte[bytes];
    for (int i = 0; i < bytes; i++) {
      bigEndian[i] = stored[offset + (order.equals(ByteOrder.BIG_ENDIAN) ? i : bytes - 1 - i)];
    }
    return new BigDecimal(bytes == 0 ? BigInteger.ZERO : new BigInteger(bigEndian), scale);
  }

  /// The nearest double.
  public double nearest(byte[] stored, int offset, ByteOrder order) {
    boolean big = order.equals(ByteOrder.BIG_ENDIAN);
    long unscaled = 0;
    for (int i = 0; i < bytes; i++) {
      byte next = stored[offset + (big ? i : bytes - 1 - i)];
      if (Math.abs(unscaled) >= 1L << 54) {
        return exact(stored, offset, order).doubleValue();
      }
      unscaled = i == 0 ? next : unscaled << Byte.SIZE | (next & 0xff);
    }
    return nearest(unscaled);
  }

  public double nearest(long unscaled) {
    return unscaled > -(1L << 53) && unscaled < 1L << 53 && scale >= 0 && scale <= EXACT_POWERS
        ? (double) unscaled / Math.pow(10, scale)
        : BigDecimal.valueOf(unscaled, scale).doubleValue();
  }
}
