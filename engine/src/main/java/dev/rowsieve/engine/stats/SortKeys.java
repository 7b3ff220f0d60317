package dev.rowsieve.engine.stats;

/// Doubles as longs that are in the same order.
final class SortKeys {
  /// The keys between these are exactly those of the doubles that are not NaN.
  static final long LOWEST = of(Double.NEGATIVE_INFINITY);

  static final long HIGHEST = of(Double.POSITIVE_INFINITY);

  private SortKeys() {}

  static long of(double value) {
    return flip(Double.doubleToRawLongBits(value));
  }

  static double value(long key) {
    return Double.longBitsToDouble(flip(key));
  }

  private static long flip(long bits) {
    return bits ^ (bits >> 63 >>> 1);
  }
}
