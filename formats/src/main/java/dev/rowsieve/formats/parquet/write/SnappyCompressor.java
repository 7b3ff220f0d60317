package dev.rowsieve.formats.parquet.write;

import java.util.Arrays;

/// Writes Snappy's raw format, which `SnappySource` draws. Matches are found greedily through a
/// hash of four bytes, within blocks of 64 KiB. The search takes longer strides while it finds
/// none, so that floats pass at nearly the speed of a copy.
final class SnappyCompressor {
  private static final int BLOCK = 64 << 10;
  private static final int HASH_BITS = 14;
  private static final int SHORTEST_MATCH = 4;
  private static final int LONGEST_MATCH = 64;
  private static final int LONGEST_IN_TAG = 60;

  /// The stride grows by one after two to this power of misses.
  private static final int PATIENCE_BITS = 5;

  /// Where in the block each hash was last seen.
  private final char[] seen = new char[1 << HASH_BITS];

  void compress(ByteSink in, ByteSink out) {
    out.writeVarint(in.size);
    for (int from = 0, count; from < in.size; from += count) {
      count = Math.min(BLOCK, in.size - from);
      compressBlock(in.bytes, from, from + count, out);
    }
  }

  private void compressBlock(byte[] in, int from, int to, ByteSink out) {
    Arrays.fill(seen, (char) 0);
    int written = from;
    int misses = 1 << PATIENCE_BITS;
    for (int at = from + 1; at <= to - SHORTEST_MATCH; ) {
      int word = (int) ByteSink.INT.get(in, at);
      int earlier = from + seen[hash(word)];
      seen[hash(word)] = (char) (at - from);
      if (word != (int) ByteSink.INT.get(in, earlier)) {
        int stride = misses >>> PATIENCE_BITS;
        at += stride;
        misses += stride;
        continue;
      }
      int length = matchLength(in, earlier, at, to - at);
      writeLiterals(in, written, at - written, out);
      writeMatch(at - earlier, length, out);
      at += length;
      written = at;
      misses = 1 << PATIENCE_BITS;
      seen[hash((int) ByteSink.INT.get(in, at - 1))] = (char) (at - 1 - from);
    }
    writeLiterals(in, written, to - written, out);
  }

  private static int hash(int word) {
    return (word * 0x9e3779b1) >>> (Integer.SIZE - HASH_BITS);
  }

  private static int matchLength(byte[] in, int earlier, int at, int most) {
    for (int length = SHORTEST_MATCH; length < most; length += Long.BYTES) {
      long difference =
          (long) ByteSink.LONG.get(in, earlier + length)
              ^ (long) ByteSink.LONG.get(in, at + length);
      if (difference != 0) {
        return Math.min(most, length + Long.numberOfTrailingZeros(difference) / Byte.SIZE);
      }
    }
    return most;
  }

  private static void writeLiterals(byte[] in, int from, int count, ByteSink out) {
    if (count > LONGEST_IN_TAG) {
      out.writeInt((LONGEST_IN_TAG + 1) << 2 | (count - 1) << Byte.SIZE, 3);
    } else if (count > 0) {
      out.write((count - 1) << 2);
    }
    out.write(in, from, count);
  }

  private static void writeMatch(int offset, int length, ByteSink out) {
    for (int left = length, count; left > 0; left -= count) {
      count = Math.min(left, LONGEST_MATCH);
      if (count >= SHORTEST_MATCH && count < SHORTEST_MATCH + 8 && offset < 1 << 11) {
        int tag = 1 | (count - SHORTEST_MATCH) << 2 | offset >>> Byte.SIZE << 5;
        out.writeInt(tag | offset << Byte.SIZE, 2);
      } else {
        out.writeInt(2 | (count - 1) << 2 | offset << Byte.SIZE, 3);
      }
    }
  }
}
