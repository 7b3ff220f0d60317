package dev.rowsieve.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// Reads plain decimal numbers from a [Chunk], to the nearest double. For one thread.
public final class NumberScanner {
  /// From [#scan], if no number starts there.
  public static final int NONE = -1;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ZEROS = 0x3030303030303030L;

  /// So many always fit in 64 bits.
  private static final int MOST_DIGITS = 19;

  private static final int LARGEST_EXPONENT = 100_000;

  private double value;

  /// Of the last number that was found.
  public double value() {
    return value;
  }

  /// Reads `[sign] digits [mark digits] [e [sign] digits]`, and returns the position after it.
  public int scan(byte[] bytes, int start, byte mark) {
    // Signs come at random, so they are taken with no branch.
    int negative = bytes[start] == '-' ? 1 : 0;
    int first = start + (negative | (bytes[start] == '+' ? 1 : 0));
    int at = first;
    long digits = 0;
    for (; isDigit(bytes[at]); at++) {
      digits = 10 * digits + (bytes[at] - '0');
    }
    int count = at - first;
    int exponent = 0;
    if (bytes[at] == mark) {
      int fraction = ++at;
      for (; areDigits((long) WORD.get(bytes, at)); at += Long.BYTES) {
        digits = 100_000_000 * digits + eightDigits((long) WORD.get(bytes, at));
      }
      for (; isDigit(bytes[at]); at++) {
        digits = 10 * digits + (bytes[at] - '0');
      }
      exponent = fraction - at;
      count -= exponent;
    }
    if (count == 0) {
      return NONE;
    }
    if ((bytes[at] | 0x20) == 'e') {
      int sign = ',' - bytes[at + 1];
      int next = sign == 1 || sign == -1 ? at + 2 : at + 1;
      if (!isDigit(bytes[next])) {
        return NONE;
      }
      int power = 0;
      for (at = next; isDigit(bytes[at]); at++) {
        power = Math.min(10 * power + (bytes[at] - '0'), LARGEST_EXPONENT);
      }
      exponent += sign == -1 ? -power : power;
    }
    double size =
        count <= MOST_DIGITS || count - leadingZeros(bytes, first, mark) <= MOST_DIGITS
            ? PowersOfTen.times(digits, exponent)
            : Double.NaN;
    if (Double.isNaN(size)) {
      size =
          Double.parseDouble(
              new String(bytes, first, at - first, ISO_8859_1).replace((char) mark, '.'));
    }
    value = Double.longBitsToDouble(Double.doubleToRawLongBits(size) | (long) negative << 63);
    return at;
  }

  private static int leadingZeros(byte[] bytes, int start, byte mark) {
    int zeros = 0;
    for (int at = start; bytes[at] == '0' || (bytes[at] == mark && at - start == zeros); at++) {
      zeros += bytes[at] == '0' ? 1 : 0;
    }
    return zeros;
  }

  public static boolean isDigit(byte next) {
    return (char) (next - '0') < 10;
  }

  /// A byte below '0' borrows, and one above '9' carries, into its top bit.
  private static boolean areDigits(long word) {
    return (((word - ZEROS) | (word + 0x4646464646464646L)) & 0x8080808080808080L) == 0;
  }

  /// Joins neighbours into pairs, fours and then all eight.
  private static long eightDigits(long word) {
    long parts = word - ZEROS;
    parts = (parts * 10 + (parts >>> 8)) & 0x00FF00FF00FF00FFL;
    parts = (parts * 100 + (parts >>> 16)) & 0x0000FFFF0000FFFFL;
    return (parts * 10_000 + (parts >>> 32)) & 0xFFFFFFFFL;
  }
}
