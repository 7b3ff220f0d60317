package dev.rowsieve.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// Reads plain decimal numbers from a [TextChunk], to the nearest double. For one thread.
public final class NumberScanner {
  /// What [#scan] returns if no number starts there.
  public static final int NONE = -1;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ZEROS = 0x3030303030303030L;

  private static final long[] TENS = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  /// This many digits always fit in 64 bits.
  private static final int MOST_DIGITS = 19;

  private static final int LARGEST_EXPONENT = 100_000;

  private double value;

  /// The value of the last number that was found.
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
    // Lengths come at random too, so digits are taken eight at a time, however many there are.
    for (int run = Long.BYTES; run == Long.BYTES; at += run) {
      long word = (long) WORD.get(bytes, at);
      run = leadingDigits(word);
      digits = digits * TENS[run] + valueOf(word, run);
    }
    int count = at - first;
    int exponent = 0;
    if (bytes[at] == mark) {
      int fraction = ++at;
      for (int run = Long.BYTES; run == Long.BYTES; at += run) {
        long word = (long) WORD.get(bytes, at);
        run = leadingDigits(word);
        digits = digits * TENS[run] + valueOf(word, run);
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
      size = slowly(bytes, first, at, mark);
    }
    value = Double.longBitsToDouble(Double.doubleToRawLongBits(size) | (long) negative << 63);
    return at;
  }

  private static double slowly(byte[] bytes, int start, int end, byte mark) {
    return Double.parseDouble(
        new String(bytes, start, end - start, ISO_8859_1).replace((char) mark, '.'));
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
  private static int leadingDigits(long word) {
    return Long.numberOfTrailingZeros(
            ((word - ZEROS) | (word + 0x4646464646464646L)) & 0x8080808080808080L)
        >>> 3;
  }

  /// Reads the first `count` bytes as digits, joining neighbours into pairs, fours and then eight.
  private static long valueOf(long word, int count) {
    // It takes two shifts, because Java treats a shift by 64 as a shift by 0.
    int half = (Long.BYTES - count) * (Byte.SIZE / 2);
    long parts = (word - ZEROS) << half << half;
    parts = (parts * 10 + (parts >>> 8)) & 0x00FF00FF00FF00FFL;
    parts = (parts * 100 + (parts >>> 16)) & 0x0000FFFF0000FFFFL;
    return (parts * 10_000 + (parts >>> 32)) & 0xFFFFFFFFL;
  }
}
