package dev.rowsieve.engine.synthetic;

/// Chooses an exact number of rows without storing them: a row is bad if a keyed permutation of the
/// row numbers sends it below that number.
@SuppressWarnings("ArrayRecordComponent")
record BadRows(long rowCount, long count, Placement placement, int halfBits, long[] keys) {
  private static final int ROUNDS = 4;

  static BadRows of(long rowCount, long count, Placement placement, long seed) {
    int halfBits = (Long.SIZE - Long.numberOfLeadingZeros(rowCount - 1) + 1) / 2;
    long[] keys = Draws.SHUFFLE.at(seed, 0).longs(ROUNDS).toArray();
    return new BadRows(rowCount, count, placement, halfBits, keys);
  }

  boolean contains(long row) {
    if (placement == Placement.START) {
      return row < count;
    }
    // Following a cycle until it is back in range turns a permutation of a larger range into one
    // of the row numbers.
    long image = permute(row);
    while (Long.compareUnsigned(image, rowCount) >= 0) {
      image = permute(image);
    }
    return image < count;
  }

  /// A Feistel network on numbers of `2 * halfBits` bits.
  private long permute(long value) {
    long mask = (1L << halfBits) - 1;
    long high = value >>> halfBits;
    long low = value & mask;
    for (long key : keys) {
      long next = high ^ (Draws.mix(low + key) & mask);
      high = low;
      low = next;
    }
    return high << halfBits | low;
  }
}
