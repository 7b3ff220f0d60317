package dev.rowsieve.formats.parquet.encoding;

/// Integers stored as DELTA_BINARY_PACKED. The sums wrap around, so the low half of a result is
/// right for int32 too.
///
/// ```text
/// header   values in a block   miniblocks in a block   count   first value
/// block    least delta   a bit width for each miniblock   miniblocks of delta - least, bit-packed
/// ```
final class DeltaSequence implements AutoCloseable {
  private static final int MOST_MINIBLOCKS = 1 << 16;

  private final ByteCursor in = new ByteCursor();
  private byte[] bitWidths = new byte[0];
  private int miniblockValues;
  private int miniblock;
  private int leftInMiniblock;
  private int bitWidth;

  /// Of the next delta, from the cursor's byte.
  private int bit;

  private long leastDelta;
  private long last;
  private long left;
  private boolean isFirst;

  /// `most` bounds the count.
  void start(PageBytes page, long offset, int most) {
    page.open(in, offset);
    long blockValues = in.readVarint();
    long miniblocks = in.readVarint();
    left = in.readVarint();
    last = in.readZigzag();
    MalformedParquet.require(
        blockValues > 0
            && blockValues <= Integer.MAX_VALUE
            && miniblocks > 0
            && miniblocks <= MOST_MINIBLOCKS
            && blockValues % (miniblocks * Byte.SIZE) == 0
            && left >= 0
            && left <= most,
        "a page of deltas has a wrong header");
    bitWidths = bitWidths.length == miniblocks ? bitWidths : new byte[(int) miniblocks];
    miniblockValues = (int) (blockValues / miniblocks);
    miniblock = bitWidths.length;
    leftInMiniblock = 0;
    bit = 0;
    isFirst = true;
  }

  long next() {
    MalformedParquet.require(left-- > 0, "a page has fewer values than it claims");
    if (isFirst) {
      isFirst = false;
      return last;
    }
    if (leftInMiniblock == 0) {
      startMiniblock();
    }
    leftInMiniblock--;
    int endBit = bit + bitWidth;
    in.need(Math.ceilDiv(endBit, Byte.SIZE));
    long delta = (long) ByteCursor.LONG.get(in.bytes, in.position) >>> bit;
    if (endBit > Long.SIZE) {
      delta |= (long) in.bytes[in.position + Long.BYTES] << (Long.SIZE - bit);
    }
    in.position += endBit / Byte.SIZE;
    bit = endBit % Byte.SIZE;
    last += leastDelta + (bitWidth == Long.SIZE ? delta : delta & ((1L << bitWidth) - 1));
    return last;
  }

  private void startMiniblock() {
    if (miniblock == bitWidths.length) {
      leastDelta = in.readZigzag();
      in.read(bitWidths, 0, bitWidths.length);
      miniblock = 0;
    }
    bitWidth = bitWidths[miniblock++] & 0xff;
    MalformedParquet.require(bitWidth <= Long.SIZE, "a delta is too wide");
    leftInMiniblock = miniblockValues;
  }

  /// As [#start], and returns the offset of what follows the sequence.
  long startAndMeasure(PageBytes page, long offset, int most) {
    start(page, offset, most);
    while (left > 0) {
      long _ = next();
    }
    long end = in.offset() + (bit + (long) leftInMiniblock * bitWidth) / Byte.SIZE;
    start(page, offset, most);
    return Math.min(end, page.size());
  }

  @Override
  public void close() {
    in.close();
  }
}
