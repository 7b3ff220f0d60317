package dev.rowsieve.formats.codec;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/// Decodes one LZ4 block, whose matches may reach into the output that precedes it.
///
/// ```text
/// token   [more length]   literals   offset   [more length]      ... the last has literals only
/// 4+4 bits                           uint16
/// ```
final class Lz4Block {
  /// Both arrays have this many bytes to spare after their ends, since copies go by whole words.
  static final int SLACK = 32;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle HALF_WORD =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int SHORT_MATCH = 32;
  private static final int LONG_RUN = 15;
  private static final int SHORTEST_MATCH = 4;

  private Lz4Block() {}

  /// Writes from `out[start]` on, and returns where the output ends, which is at most `limit`.
  /// Matches may reach back to `out[0]`.
  static int decode(byte[] in, int length, byte[] out, int start, int limit) throws IOException {
    return decode(in, 0, length, out, start, limit);
  }

  /// The same for the block from `in[first]` up to `in[end]`.
  static int decode(byte[] in, int first, int end, byte[] out, int start, int limit)
      throws IOException {
    int from = first;
    int to = start;
    while (true) {
      int token = in[from++] & 0xff;
      int literals = token >>> 4;
      for (int more = literals == LONG_RUN ? 255 : 0; more == 255 && from < end; literals += more) {
        more = in[from++] & 0xff;
      }
      if (literals > end - from || literals > limit - to) {
        throw new IOException("an LZ4 block overruns");
      }
      if (literals <= 2 * Long.BYTES) {
        WORD.set(out, to, (long) WORD.get(in, from));
        WORD.set(out, to + Long.BYTES, (long) WORD.get(in, from + Long.BYTES));
      } else {
        System.arraycopy(in, from, out, to, literals);
      }
      from += literals;
      to += literals;
      if (from == end) {
        return to;
      }
      int offset = (in[from] & 0xff) | (in[from + 1] & 0xff) << 8;
      from += 2;
      int match = token & LONG_RUN;
      for (int more = match == LONG_RUN ? 255 : 0; more == 255 && from < end; match += more) {
        more = in[from++] & 0xff;
      }
      match += SHORTEST_MATCH;
      if (offset == 0 || offset > to || match > limit - to || from >= end) {
        throw new IOException("an LZ4 match lies outside its block");
      }
      repeat(out, to, offset, match);
      to += match;
    }
  }

  /// Copies a match, and may write into the slack after it.
  static void repeat(byte[] out, int to, int offset, int length) {
    if (offset >= Long.BYTES && length <= 2 * Long.BYTES) {
      WORD.set(out, to, (long) WORD.get(out, to - offset));
      WORD.set(out, to + Long.BYTES, (long) WORD.get(out, to - offset + Long.BYTES));
      return;
    }
    if (offset >= Integer.BYTES && length <= SHORT_MATCH) {
      // Floats repeat at such distances.
      for (int at = to; at < to + length; at += Integer.BYTES) {
        HALF_WORD.set(out, at, (int) HALF_WORD.get(out, at - offset));
      }
      return;
    }
    // A match may overlap its own output, so each copy doubles what there is to copy from.
    for (int done = 0; done < length; ) {
      int count = Math.min(offset + done, length - done);
      System.arraycopy(out, to - offset, out, to + done, count);
      done += count;
    }
  }
}
