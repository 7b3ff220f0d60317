package dev.rowsieve.formats.text;

import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicLongArray;

/// Multiplies an integer by a power of ten with one correct rounding, wherever 64 bits of the power
/// settle it (Lemire, *Number Parsing at a Gigabyte per Second*, 2021).
final class PowersOfTen {
  /// Within this range, every product is a normal double.
  private static final int LARGEST = 280;

  private static final double[] EXACT = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
    1e18, 1e19, 1e20, 1e21, 1e22
  };

  /// The leading 64 bits of each power, rounded down; 0 until it is first needed. Threads that race
  /// store the same value.
  private static final AtomicLongArray LEADING = new AtomicLongArray(2 * LARGEST + 1);

  private PowersOfTen() {}

  /// `digits` is unsigned. Returns NaN if the product is too near halfway between two doubles.
  static double times(long digits, int power) {
    if (digits >>> 53 == 0 && Math.abs(power) < EXACT.length) {
      return power < 0 ? (double) digits / EXACT[-power] : (double) digits * EXACT[power];
    }
    if (digits == 0 || Math.abs(power) > LARGEST) {
      return digits == 0 ? 0 : Double.NaN;
    }
    long leading = LEADING.getOpaque(power + LARGEST);
    if (leading == 0) {
      leading = leadingBits(power);
    }
    int zeros = Long.numberOfLeadingZeros(digits);
    long high = Math.unsignedMultiplyHigh(digits << zeros, leading);
    // The true product is up to 1 more in `high`. Keep 53 bits, and one to round by.
    int shift = 9 + (int) (high >>> 63);
    long lowBits = (2L << shift) - 1;
    if ((((high & lowBits) + 1) >>> 1) == 1L << (shift - 1)) {
      return Double.NaN;
    }
    long mantissa = ((high >>> shift) + 1) >>> 1;
    long exponent = log2(power) + shift + 2L - zeros;
    // Adding the leading 1, or a mantissa that was rounded up to 2⁵³, carries into the exponent.
    return Double.longBitsToDouble(((exponent + 52 + Double.MAX_EXPONENT - 1) << 52) + mantissa);
  }

  /// ⌊log₂ 10^power⌋.
  private static int log2(int power) {
    return (217_706 * power) >> 16;
  }

  private static long leadingBits(int power) {
    BigInteger size = BigInteger.TEN.pow(Math.abs(power));
    int shift = 63 - log2(power);
    long leading =
        (power < 0 ? BigInteger.ONE.shiftLeft(shift).divide(size) : size.shiftLeft(shift))
            .longValue();
    LEADING.setOpaque(power + LARGEST, leading);
    return leading;
  }
}
