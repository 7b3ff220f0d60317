package dev.rowsieve.formats.parquet.encoding;

/// One LZ4 block, or several in Hadoop's framing, whose sizes are big-endian int32.
///
/// ```text
/// frame      size when decompressed   (size   block)...
/// sequence   token   [more length]   literals   offset   [more length]
/// ```
///
/// A token has four bits for each length. A block's last sequence has literals only.
final class Lz4Source extends Lz77Source {
  private static final int LONG_RUN = 15;
  private static final int SHORTEST_MATCH = 4;
  private static final int NO_MATCH = -1;

  private long blockEnd;
  private long leftInFrame;

  /// The token's bits for the match that follows the current literals.
  private int nextMatch = NO_MATCH;

  /// @param mayBeFramed for the codec LZ4, which older writers took to mean a bare block
  Lz4Source(ByteCursor in, int size, boolean mayBeFramed) {
    super(in);
    blockEnd = in.offset() + (mayBeFramed && isFramed(in, size) ? 0 : in.remaining());
  }

  /// A bare block starts with literals, so its first bytes read as a size of at least 256 MiB.
  private static boolean isFramed(ByteCursor in, int size) {
    if (in.remaining() < 2 * Integer.BYTES) {
      return false;
    }
    in.need(Integer.BYTES);
    int first = Integer.reverseBytes((int) ByteCursor.INT.get(in.bytes, in.position));
    return first >= 0 && first <= size;
  }

  @Override
  int nextElement(byte[] out, int at, int to) {
    if (in.offset() >= blockEnd) {
      if (leftInFrame <= 0) {
        leftInFrame = Integer.reverseBytes(in.readInt(Integer.BYTES));
      }
      int stored = in.length(Integer.reverseBytes(in.readInt(Integer.BYTES)));
      blockEnd = in.offset() + stored;
      nextMatch = NO_MATCH;
    } else if (nextMatch == NO_MATCH) {
      int token = in.readByte();
      literals = length(token >>> 4);
      nextMatch = token & LONG_RUN;
      leftInFrame -= literals;
    } else {
      matchOffset = in.readInt(Short.BYTES);
      matchLength = Math.addExact(length(nextMatch), SHORTEST_MATCH);
      nextMatch = NO_MATCH;
      leftInFrame -= matchLength;
    }
    return at;
  }

  private int length(int inToken) {
    int length = inToken;
    for (int more = inToken == LONG_RUN ? 255 : 0; more == 255; ) {
      more = in.readByte();
      length = Math.addExact(length, more);
    }
    return length;
  }
}
