package dev.rowsieve.formats.codec;

import java.io.IOException;

/// LZF and its descendant BloscLZ. Each element starts with a control byte.
///
/// ```text
/// 000LLLLL                           L + 1 literals follow
/// LLLddddd  [more length]  dddddddd  a match of L + 2 bytes, from d + 1 back; L = 7 takes more
/// ```
///
/// LZF has one byte of more length. BloscLZ has as many as are 255 and one more, takes the largest
/// d to say that two bytes of further distance follow, and always starts with literals.
final class FastLz {
  private static final int LONG_MATCH = 7;
  private static final int LARGEST_DISTANCE = 8191;

  /// Three bytes give at most 264.
  private static final int LZF_RATIO = 88;

  private FastLz() {}

  static void lzf(ChunkBuffer chunk) throws IOException {
    int most = (int) Math.min(chunk.limit(), (long) LZF_RATIO * chunk.length());
    chunk.advance(decode(false, chunk.bytes(), 0, chunk.length(), chunk.room(most), 0, most));
  }

  /// Decodes `in[first]` up to `in[end]` to `out[start]` on, and returns where the output ends,
  /// which is at most `limit`. Both arrays have the slack of [Lz4Block].
  static int decode(
      boolean isBlosc, byte[] in, int first, int end, byte[] out, int start, int limit)
      throws IOException {
    int from = first;
    int to = start;
    while (from < end) {
      int control = in[from] & (isBlosc && from == first ? 0x1f : 0xff);
      from++;
      int length = control >>> 5;
      if (length == 0) {
        length = control + 1;
        if (length > end - from || length > limit - to) {
          throw new IOException("a run of literals overruns");
        }
        System.arraycopy(in, from, out, to, length);
        from += length;
      } else {
        for (boolean goesOn = length == LONG_MATCH; goesOn && from < end && length <= limit; ) {
          int more = in[from++] & 0xff;
          length += more;
          goesOn = isBlosc && more == 255;
        }
        length += 2;
        int distance = (control & 0x1f) << Byte.SIZE | (in[from++] & 0xff);
        if (isBlosc && distance == LARGEST_DISTANCE) {
          distance += (in[from] & 0xff) << Byte.SIZE | (in[from + 1] & 0xff);
          from += 2;
        }
        if (from > end || distance >= to - start || length > limit - to) {
          throw new IOException("a match lies outside its block");
        }
        Lz4Block.repeat(out, to, distance + 1, length);
      }
      to += length;
    }
    return to;
  }
}
