package dev.rowsieve.formats.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// Restores elements that were stored in planes: the first byte or bit of all, then the second, and
/// so on. Bytes after the last whole element are stored as they are.
final class Shuffle {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final long EVEN_BYTES = 0x00ff00ff00ff00ffL;
  private static final long EVEN_PAIRS = 0x0000ffff0000ffffL;
  private static final long LOW_HALF = 0xffffffffL;

  private Shuffle() {}

  /// Writes the first `length` bytes of `in` to `out[at]` on.
  static void restoreBytes(byte[] in, int length, int elementBytes, byte[] out, int at) {
    int count = length / elementBytes;
    int done = elementBytes == Integer.BYTES ? restoreFours(in, count, out, at) : 0;
    for (int plane = 0; plane < elementBytes && done < count; plane++) {
      for (int i = done; i < count; i++) {
        out[at + i * elementBytes + plane] = in[plane * count + i];
      }
    }
    int whole = count * elementBytes;
    System.arraycopy(in, whole, out, at + whole, length - whole);
  }

  /// Takes a word from each plane, which makes eight elements. Returns how many it has restored.
  private static int restoreFours(byte[] in, int count, byte[] out, int at) {
    int end = count - count % Long.BYTES;
    for (int i = 0; i < end; i += Long.BYTES) {
      long a = (long) WORD.get(in, i);
      long b = (long) WORD.get(in, count + i);
      long c = (long) WORD.get(in, 2 * count + i);
      long d = (long) WORD.get(in, 3 * count + i);
      // The low and the high halves of elements 0, 2, 4, 6, and of 1, 3, 5, 7.
      long evenLow = (a & EVEN_BYTES) | (b & EVEN_BYTES) << 8;
      long evenHigh = (c & EVEN_BYTES) | (d & EVEN_BYTES) << 8;
      long oddLow = (a >>> 8 & EVEN_BYTES) | (b & ~EVEN_BYTES);
      long oddHigh = (c >>> 8 & EVEN_BYTES) | (d & ~EVEN_BYTES);
      long e04 = (evenLow & EVEN_PAIRS) | (evenHigh & EVEN_PAIRS) << 16;
      long e15 = (oddLow & EVEN_PAIRS) | (oddHigh & EVEN_PAIRS) << 16;
      long e26 = (evenLow >>> 16 & EVEN_PAIRS) | (evenHigh & ~EVEN_PAIRS);
      long e37 = (oddLow >>> 16 & EVEN_PAIRS) | (oddHigh & ~EVEN_PAIRS);
      int to = at + i * Integer.BYTES;
      WORD.set(out, to, (e04 & LOW_HALF) | e15 << 32);
      WORD.set(out, to + 8, (e26 & LOW_HALF) | e37 << 32);
      WORD.set(out, to + 16, e04 >>> 32 | (e15 & ~LOW_HALF));
      WORD.set(out, to + 24, e26 >>> 32 | (e37 & ~LOW_HALF));
    }
    return end;
  }

  /// As [#restoreBytes], for planes of bits. Blosc 1 makes those only of a multiple of eight
  /// elements.
  static void restoreBits(byte[] in, int length, int elementBytes, byte[] out, int at) {
    int count = length / elementBytes;
    int planeBytes = count % Byte.SIZE == 0 ? count / Byte.SIZE : 0;
    for (int place = 0; place < elementBytes; place++) {
      for (int group = 0; group < planeBytes; group++) {
        long square = 0;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
          square |=
              (in[(place * Byte.SIZE + bit) * planeBytes + group] & 0xffL) << (bit * Byte.SIZE);
        }
        square = transposed(square);
        for (int i = 0; i < Byte.SIZE; i++) {
          out[at + (group * Byte.SIZE + i) * elementBytes + place] =
              (byte) (square >>> (i * Byte.SIZE));
        }
      }
    }
    int whole = planeBytes * Byte.SIZE * elementBytes;
    System.arraycopy(in, whole, out, at + whole, length - whole);
  }

  /// Mirrors 8 × 8 bits, by exchanging the corners of squares of 2, 4 and 8.
  private static long transposed(long square) {
    long twos = exchanged(square, 0x00aa00aa00aa00aaL, 7);
    return exchanged(exchanged(twos, 0x0000cccc0000ccccL, 14), 0x00000000f0f0f0f0L, 28);
  }

  private static long exchanged(long bits, long mask, int distance) {
    long differing = (bits ^ (bits >>> distance)) & mask;
    return bits ^ differing ^ (differing << distance);
  }
}
